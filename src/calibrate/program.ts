/**
 * The C program that measures a cost profile.
 *
 * A fence alone in a loop has nothing to wait for, so each operation is timed inside a kernel of loads, stores and
 * arithmetic. Kernels that differ only in one operation make a group, and a cost is the difference in time from the
 * group's reference, for each use. On AArch64 the group of stores is `str` (the reference) and `stlr`: if an iteration,
 * with its two stores, takes 5 ns with `str` and 9 ns with `stlr`, then `st.rel` costs 2.
 *
 * The kernels take turns in short rounds, and a difference is taken within a round, so that a change of clock speed or
 * another program spoils few samples. The cost is their median, and the spread the distance between their quartiles.
 */
import { render } from "../emit/render.ts";
import type { Processor } from "../isa/processor.ts";
import { getModel } from "../model/catalogue.ts";
import { type Access, type AccessOperation, type Model, OPERATIONS, servesAs } from "../model/model.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { PROCESSORS } from "../processors/index.ts";
import { getProfile } from "../synth/costs.ts";
import template from "./program.hbs";

export const DEFAULT_SECONDS = 5;
export const MAX_SECONDS = 25;

/** A C statement for each place in the kernel. */
type Statements = Readonly<Record<"load" | "store" | "fence" | "atomic", string>>;

interface Kernel extends Statements {
  readonly name: string;
  readonly group: AccessOperation | "fence";
  readonly isReference: boolean;
}

const PLAIN: Statements = { load: "PLAIN_LOAD", store: "PLAIN_STORE", fence: "", atomic: "" };
const PLACES = { ld: "load", st: "store", rmw: "atomic", cas: "atomic" } as const;

function fenceKernel(name: string, asm: string): Kernel {
  return { ...PLAIN, name, group: "fence", isReference: false, fence: `FENCE(${JSON.stringify(asm)})` };
}

function accessStatement({ calibration }: Processor, { name, asm = "" }: Access): string {
  const { withOperands, directives = [] } = calibration;
  if (!withOperands) throw new Error(`calibration has no operands for ${name}`);
  const instructions = asm.split(";").map((mnemonic) => withOperands(mnemonic.trim()));
  return `ACCESS(${JSON.stringify([...directives, "1:", ...instructions, "2:"].join("\n"))})`;
}

/** An operation with one form has nothing to choose from, and costs nothing beyond itself. */
function accessKernels(processor: Processor, model: Model, operation: AccessOperation): Kernel[] {
  const formsOf = (wanted: AccessOperation): Access[] =>
    model.accesses.filter((access) => access.operation === wanted && servesAs("downstream")(access));
  const forms = formsOf(operation);
  if (forms.length < 2) return [];
  // Code that has acquire loads has release stores too, and an RCsc load waits for them.
  const release = operation === "ld" ? formsOf("st")[1] : undefined;
  const around = release ? { ...PLAIN, store: accessStatement(processor, release) } : PLAIN;
  return forms.map((form) => ({
    ...around,
    name: form.name,
    group: operation,
    isReference: PLAIN_KINDS.has(form.name),
    [PLACES[operation]]: accessStatement(processor, form),
  }));
}

function kernelsOf(processor: Processor): Kernel[] {
  const model = getModel(processor.models[0]);
  const fences = model.fences.filter(servesAs("downstream"));
  return [
    { ...PLAIN, name: "no fence", group: "fence", isReference: true },
    ...fences.map(({ name, asm = "" }) => fenceKernel(name, asm)),
    ...Object.entries(processor.calibration.substitutes ?? {}).map(([name, asm]) => fenceKernel(name, asm)),
    ...OPERATIONS.flatMap((operation) => accessKernels(processor, model, operation)),
  ];
}

/** One C file for every processor. It prints the profile of the one that it is compiled for. */
export function calibrationProgram(): string {
  const mix = Object.entries(getProfile().mix).map(([input, share]) => `${input}: ${share}`);
  return render(template, {
    defaultSeconds: DEFAULT_SECONDS,
    maxSeconds: MAX_SECONDS,
    mix: mix.join(", "),
    processorNames: PROCESSORS.map(({ name }) => name).join(", "),
    processors: PROCESSORS.map((processor) => ({
      name: processor.name,
      condition: processor.calibration.condition,
      models: processor.models,
      kernels: kernelsOf(processor).map((kernel) => ({ ...kernel, group: kernel.group.toUpperCase() })),
    })),
  });
}
