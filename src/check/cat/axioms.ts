/** A cat model as the judge of candidate executions. */
import { Elaboration } from "../../cat/elaborate.ts";
import type { CatModel } from "../../cat/model.ts";
import { OF_REGISTERS } from "../../cat/primitives.ts";
import { alternatives, type Check, reachable, type Term } from "../../cat/term.ts";
import { tokenise } from "../../cat/tokens.ts";
import { cached } from "../../text/cached.ts";
import { InputError } from "../../text/errors.ts";
import type { Candidate } from "../candidate.ts";
import type { AxiomaticModel, CandidateJudge, Pruning, Violation } from "../model.ts";
import { blame } from "./blame.ts";
import { Circuit, type Gate, NOTHING } from "./circuit.ts";
import { Compiler } from "./compile.ts";
import { inputOf } from "./inputs.ts";
import { Layout } from "./layout.ts";
import { pruningOf } from "./pruning.ts";

/** herd7's name for what a failed `undefined_unless` raises. */
export const UNDEFINED = "*undef*";

interface CompiledCheck {
  readonly check: Check;
  readonly witnesses: Gate<Layout>;
}

/** Gives whether the execution may go on to the next check, and adds any flag that it raises. */
function passes({ role, negated, name, at }: Check, hasWitness: boolean, flags: string[]): boolean {
  const holds = hasWitness === negated;
  if (role === "axiom") return holds;
  if (role === "assert" && !holds) throw new InputError(`the assertion ${name} fails`, at);
  if (role === "flag" ? holds : !holds) flags.push(role === "flag" ? name : UNDEFINED);
  return true;
}

function usesRegisters({ checks, higherOrder, source }: CatModel): boolean {
  const isOfRegisters = (name: string): boolean => (OF_REGISTERS as ReadonlySet<string>).has(name);
  if (higherOrder)
    return source.files.some(({ text, file }) => tokenise(text, file).some((token) => isOfRegisters(token.text)));
  return reachable(checks.map(({ term }) => term)).some(
    (term) => term.op === "primitive" && isOfRegisters(term.primitive),
  );
}

/** Whether a check asks for no more than coherence, which the search's pruning may have seen to. */
function isCoherence({ role, test, negated, term }: Check): boolean {
  const isPart = (part: Term): boolean => part.op === "primitive" && /^(po-loc|amo|rf|co|fr)$/.test(part.primitive);
  return role === "axiom" && test === "acyclic" && !negated && alternatives(term).every(isPart);
}

/** Evaluates terms that were not compiled beforehand, on the present candidate. */
function freshCircuit(layout: Layout) {
  const [compiler, circuit] = [new Compiler(inputOf), new Circuit<Layout>()];
  circuit.startProgram(layout, layout.size);
  return {
    members: (term: Term): number[][] => circuit.members(compiler.gateOf(term)),
    hasWitness: (check: Check): boolean => circuit.evaluate(compiler.witnesses(check)) !== NOTHING,
  };
}

class CatJudge implements CandidateJudge {
  readonly flags: string[] = [];
  private readonly model: CatModel;
  private readonly compiled: readonly CompiledCheck[];
  private readonly circuit: Circuit<Layout>;
  private readonly layout: Layout;

  constructor(model: CatModel, compiled: readonly CompiledCheck[], circuit: Circuit<Layout>, layout: Layout) {
    this.model = model;
    this.compiled = compiled;
    this.circuit = circuit;
    this.layout = layout;
    circuit.startProgram(layout, layout.size);
  }

  allowed(): number {
    const { compiled, circuit, flags } = this;
    if (flags.length > 0) flags.length = 0;
    circuit.startCandidate();
    for (let index = 0; index < compiled.length; index++) {
      const { check, witnesses } = compiled[index];
      if (!passes(check, circuit.evaluate(witnesses) !== NOTHING, flags)) return 0;
    }
    return this.model.higherOrder ? this.interpret().ways : 1;
  }

  /** Runs the file itself on the candidate, once for each choice that its `with` statements have. */
  private interpret(): { ways: number; failed: Check | undefined } {
    const { members, hasWitness } = freshCircuit(this.layout);
    const witnessed = new Map<Check, boolean>();
    let failed: Check | undefined;
    const accepts = (check: Check): boolean => {
      if (
        passes(
          check,
          cached(witnessed, check, () => hasWitness(check)),
          [],
        )
      )
        return true;
      failed ??= check;
      return false;
    };
    let ways = 0;
    new Elaboration(this.model.source, { members, accepts }).run((checks) => {
      ways++;
      for (const check of checks)
        if (check.role !== "axiom") passes(check, witnessed.get(check) as boolean, this.flags);
    });
    return { ways, failed };
  }

  violation(): Violation {
    const { members, hasWitness } = freshCircuit(this.layout);
    const failed =
      this.model.checks.find((check) => !passes(check, hasWitness(check), [])) ?? (this.interpret().failed as Check);
    return { axiom: failed.name, cycle: blame(failed, this.layout, members) };
  }
}

/** `defines` is for a model that is known to give some instructions no meaning. */
export function catAxioms(model: CatModel, defines: AxiomaticModel["defines"] = () => true): AxiomaticModel {
  const [compiler, circuit] = [new Compiler(inputOf), new Circuit<Layout>()];
  const withRegisters = usesRegisters(model);
  const prepared = new Map<boolean, { readonly pruning: Pruning; readonly compiled: readonly CompiledCheck[] }>();
  const prepare = (amoIsOneEvent: boolean) =>
    cached(prepared, amoIsOneEvent, () => {
      const pruning = pruningOf(model.checks, amoIsOneEvent);
      // For an AMO that is one event, atomicity is a part of coherence.
      const assured = pruning.loadsInOrder && pruning.halvesInOrder && !(amoIsOneEvent && pruning.atomicity === "none");
      const needed = model.checks.filter((check) => !(assured && isCoherence(check)));
      return { pruning, compiled: needed.map((check) => ({ check, witnesses: compiler.witnesses(check) })) };
    });
  return {
    name: model.name,
    architecture: model.architecture,
    defines,
    pruning: ({ amoIsOneEvent }) => prepare(amoIsOneEvent).pruning,
    judge: (candidate: Candidate) =>
      new CatJudge(
        model,
        prepare(candidate.conventions.amoIsOneEvent).compiled,
        circuit,
        new Layout(candidate, withRegisters),
      ),
  };
}
