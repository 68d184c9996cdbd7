/** An LLVM pass around the C placer, as one C++ file. Only the part `pair` depends on the models. */
import type { LlvmBackEnd } from "../../isa/llvm.ts";
import type { Processor } from "../../isa/processor.ts";
import { type AccessOperation, type Model, OPERATIONS } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";
import { PLAIN_KINDS } from "../../most/kinds.ts";
import { PROCESSORS, processorOf } from "../../processors/index.ts";
import { type CostProfile, costOf, getProfile } from "../../synth/costs.ts";
import { InputError } from "../../text/errors.ts";
import { cLiteral } from "../c-view.ts";
import type { PlacerSource } from "../placer/emit.ts";
import type { PlacerOptions } from "../placer/tables.ts";
import type { PlacerView } from "../placer/view.ts";
import { render } from "../render.ts";
import calls from "../templates/llvm/calls.hbs";
import count from "../templates/llvm/count.hbs";
import effects from "../templates/llvm/effects.hbs";
import graph from "../templates/llvm/graph.hbs";
import pair from "../templates/llvm/pair.hbs";
import passes from "../templates/llvm/passes.hbs";
import pin from "../templates/llvm/pin.hbs";
import privacy from "../templates/llvm/privacy.hbs";
import registration from "../templates/llvm/registration.hbs";
import rewrite from "../templates/llvm/rewrite.hbs";
import template from "../templates/llvm.hbs";
import { accessesByOrdering, fullFenceOf, needsFlushBeforeForeignCode } from "./upstream.ts";

/** In C++'s order of declaration. */
const PARTS = [pair, privacy, effects, pin, calls, graph, count, rewrite, passes];

const INPUT_TABLES: Readonly<Record<AccessOperation, string>> = {
  ld: "LoadInputs",
  st: "StoreInputs",
  rmw: "UpdateInputs",
  cas: "SwapInputs",
};

/** `$` starts an operand in LLVM's inline assembly, and `;` starts a comment for some assemblers. */
function inlineAssembly(text: string): string {
  return cLiteral(text.replaceAll("$", "$$$$").replace(/\s*;\s*/g, "\n"));
}

function outputView(name: string, downstream: Model, { forms, fences = {} }: LlvmBackEnd): object {
  const fence = downstream.fences.find((known) => known.name === name);
  if (fence && !fence.asm) throw new InputError(`the LLVM pass needs an \`asm\` for ${name} of ${downstream.name}`);
  const form = Object.hasOwn(forms, name) ? forms[name] : undefined;
  return {
    assembly: fence?.asm ? inlineAssembly(fence.asm) : "nullptr",
    available: form !== undefined || PLAIN_KINDS.has(name),
    ordering: form?.ordering ?? (Object.hasOwn(fences, name) ? fences[name] : "NotAtomic"),
    feature: form?.feature ?? "",
  };
}

function hostOf(downstream: Model): Processor {
  const processor = processorOf(downstream);
  if (processor && downstream.fences.some(({ name }) => name === processor.fullFence)) return processor;
  const hosts = PROCESSORS.flatMap(({ models }) => models).join(", ");
  throw new InputError(`the LLVM pass needs a processor as its host, not ${downstream.name}; choose from: ${hosts}`);
}

/** Prices a fence that needs inline assembly above the full fence. A profile that the user chose is left as it is. */
function costsFor(given: CostProfile, downstream: Model): CostProfile {
  const { llvm, fullFence } = hostOf(downstream);
  if (!llvm.prefersOwnFences || given.name !== getProfile().name) return given;
  const dearest = costOf(given, downstream, fullFence) + 1;
  const avoided = downstream.fences.filter(({ name }) => !llvm.fences?.[name]).map(({ name }) => [name, dearest]);
  const model = downstream.name.toLowerCase();
  return { ...given, costs: { ...given.costs, [model]: { ...given.costs?.[model], ...Object.fromEntries(avoided) } } };
}

/** LLVM does not preserve dependencies. */
export function llvmOptions(given: PlacerOptions, _upstream: Model, downstream: Model): PlacerOptions {
  const { forms } = hostOf(downstream).llvm;
  const offered = given.fencesOnly
    ? []
    : [...formsOf(downstream, "ld", given.level), ...formsOf(downstream, "st", given.level)];
  const missing = offered.find(({ name }) => !PLAIN_KINDS.has(name) && !Object.hasOwn(forms, name));
  if (missing) {
    throw new InputError(
      `LLVM cannot emit ${missing.name} of ${downstream.name}; use --fences-only, or another --level`,
    );
  }
  return { ...given, dependencies: false, costs: costsFor(getProfile(given.costs), downstream) };
}

export function llvmPass(view: PlacerView, { upstream, downstream, header }: PlacerSource): string {
  const processor = hostOf(downstream);
  const constantOf = (operations: PlacerView["fences"]): string | undefined =>
    operations.find(({ name }) => name === processor.fullFence)?.constant;
  const inputOf = (name: string | undefined): string | undefined => {
    const input = view.inputs.find((known) => known.name === name);
    return input && `ARMOR_CONSTANT(IN_${input.constant})`;
  };
  const data = {
    ...view,
    ...processor.llvm,
    needsResultsUsed: processor.llvm.needsResultsUsed ?? false,
    cheapFullFence: processor.llvm.cheapFullFence ? inlineAssembly(processor.llvm.cheapFullFence) : "nullptr",
    fullFence: constantOf(view.outputs),
    hasFullFence: constantOf(view.fences),
    llvmOutputs: view.outputs.map(({ name, text }) => ({ text, ...outputView(name, downstream, processor.llvm) })),
    atomicInputs: OPERATIONS.map((operation) => ({
      table: INPUT_TABLES[operation],
      inputs: accessesByOrdering(upstream, operation).map((name) => inputOf(name) ?? "HasFullFence"),
    })),
    upstreamFullFence: inputOf(fullFenceOf(upstream)?.name) ?? "std::nullopt",
    flushesBeforeForeignCode: needsFlushBeforeForeignCode(upstream),
  };
  return render(template, {
    ...view,
    namespace: view.id.replace(/_placer$/, ""),
    placer: header,
    parts: PARTS.map((part) => render(part, data)),
    registration: render(registration, data),
  });
}
