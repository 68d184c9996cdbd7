/** One model as the judge of tests, with the cycles in which a single body is tried against it. */
import type { AxiomaticModel } from "../../check/model.ts";
import { deriveModel } from "../../check/models/derived.ts";
import { axiomsOf, catOf } from "../../check/models/index.ts";
import { isReachable } from "../../check/outcomes.ts";
import { meaningOf } from "../../check/run.ts";
import type { DialectName } from "../../isa/dialect.ts";
import type { Instruction } from "../../isa/instruction.ts";
import type { Processor } from "../../isa/processor.ts";
import type { LitmusTest } from "../../litmus/test.ts";
import type { Model, Side } from "../../model/model.ts";
import { defines } from "../../processors/axioms.ts";
import { processorWithDialect, TARGETS } from "../../processors/dialects.ts";
import { lower } from "../../translate/lower.ts";
import { PLAIN_PAIR } from "./accesses.ts";
import { type Body, exitOf } from "./body.ts";
import { sourceCode, testOf } from "./code.ts";
import { type Forms, formsIn } from "./forms.ts";
import { FENCED, idealFence, type Partners, partnersFor } from "./partners.ts";
import { type Plan, type PlannedThread, planCycle, ringOf } from "./plan.ts";

/** The dialect whose conventions add nothing: an atomic is a read and a write, each with its whole annotation. */
const NEUTRAL = TARGETS.map(({ dialect }) => dialect).find(
  ({ conventions }) => conventions.annotatesBothHalves && !conventions.amoIsOneEvent,
)?.name as DialectName;

export class Judge {
  readonly model: Model;
  /** Present if tests are lowered to a processor's dialect, for a cat file that speaks of its instructions. */
  readonly processor: Processor | undefined;
  readonly dialect: DialectName;
  readonly meaning: AxiomaticModel;
  /** It has no cat file, so its tables say what it means. */
  readonly byTables: boolean;
  readonly forms: Forms;
  readonly partners: Partners;
  /** How many tests it has judged. */
  judged = 0;
  private readonly side: Side;

  constructor(model: Model, side: Side) {
    // `meaningOf` refuses a model that names a cat file which has not been loaded.
    const axioms = model.cat === undefined ? axiomsOf(model) : meaningOf(model);
    const ideal = axioms ? undefined : idealFence(model);
    const lent = { ...model, fences: model.fences.concat(ideal ?? []) };
    this.model = model;
    this.side = side;
    this.byTables = !axioms;
    this.meaning = axioms ?? deriveModel(lent, side === "upstream" ? "most" : "least");
    this.processor = axioms && processorWithDialect(model);
    this.dialect = this.processor?.target?.dialect.name ?? NEUTRAL;
    this.forms = formsIn(model, catOf(model));
    this.partners = partnersFor(model, this.forms, ideal, (plan) => this.forbids(this.written(plan)));
  }

  /**
   * The test that is run. Translated code is lowered to the processor. So is a source with an access that is a retry
   * loop, such as a compare-and-swap on Power.
   */
  runnable(test: LitmusTest): LitmusTest {
    const scope = this.processor?.axioms;
    if (!scope) return { ...test, dialect: NEUTRAL };
    const isLoop = (instruction: Instruction): boolean =>
      "form" in instruction && this.model.accesses.some(({ name, loop }) => loop && name === instruction.form);
    const isNative = (instruction: Instruction): boolean =>
      instruction.kind === "fence" || (defines(scope, instruction) && !isLoop(instruction));
    const asItIs = this.side === "upstream" && test.threads.every((code) => code.every(isNative));
    return asItIs ? test : lower(test, this.dialect, true);
  }

  /** A try of a store-exclusive that fails adds no outcome, so loops run once. */
  forbids(test: LitmusTest): boolean {
    this.judged++;
    return !isReachable(this.runnable(test), { model: this.meaning, unroll: 0 });
  }

  /** A thread in this model's own operations. */
  code(thread: PlannedThread, at: number): Instruction[] {
    return sourceCode(thread, at, this.forms);
  }

  /** A plan in this model's own operations. */
  written(plan: Plan): LitmusTest {
    return testOf(
      plan,
      plan.threads.map((thread, at) => this.code(thread, at)),
      this.dialect,
    );
  }

  /** Whether the cycle of a body with this partner can tell anything that those with the others do not. */
  private isTelling(body: Body, other: Body): boolean {
    if (this.partners.oneIsEnough) return other.entry !== exitOf(body) && exitOf(other) !== body.entry;
    // Exclusives are ordered only against the order of writes.
    return other.items[0].access !== PLAIN_PAIR || (body.entry === "W" && exitOf(body) === "W");
  }

  /** One bit for each partner thread: whether their cycle is forbidden. Only the body goes through `codeOf`. */
  signature(body: Body, dialect: DialectName, codeOf: (thread: PlannedThread) => Instruction[]): number {
    let bits = 0;
    for (const [index, other] of this.partners.bodies.entries()) {
      if (!this.isTelling(body, other)) continue;
      const plan = planCycle(ringOf(body, other));
      const code = plan.threads.map((thread, at) => (at === 0 ? codeOf(thread) : this.code(thread, at)));
      if (this.forbids(testOf(plan, code, dialect))) bits |= this.partners.oneIsEnough ? FENCED : 1 << index;
    }
    return bits;
  }
}
