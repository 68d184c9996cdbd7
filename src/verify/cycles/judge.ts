/** One model as the judge of tests, with the cycles in which a single body is tried against it. */
import type { AxiomaticModel } from "../../check/model.ts";
import { deriveModel } from "../../check/models/derived.ts";
import { NATIVE_MODELS, WRITTEN_MODELS } from "../../check/models/index.ts";
import { isReachable } from "../../check/outcomes.ts";
import type { Instruction } from "../../litmus/instruction.ts";
import type { DialectName, LitmusTest } from "../../litmus/test.ts";
import { lookUpModel } from "../../model/catalogue.ts";
import type { Fence, Model, Side } from "../../model/model.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { lower } from "../../translate/lower.ts";
import type { TargetDialect } from "../../translate/targets.ts";
import { PROCESSORS } from "../../translate/translate.ts";
import { readTable } from "../monitor/cells.ts";
import { PLAIN_LOAD, PLAIN_PAIR, PLAIN_STORE, type TestAccess } from "./accesses.ts";
import { type Body, exitOf, IN, type Item, OUT } from "./body.ts";
import { sourceCode, testOf } from "./code.ts";
import { type PlannedThread, planCycle, relayChoices } from "./plan.ts";

/** The dialect whose conventions add nothing to the shared instruction form. */
const NEUTRAL: DialectName = "X86_64";

/** The fence that does all that the others do, or else all of them. */
function fullFence({ fences }: Model): string[] {
  const [plain, usable] = [[LOAD, STORE], fences.filter(({ only }) => only === undefined)];
  const given = ({ table }: Fence): number[] => {
    const read = readTable(table, "least");
    return plain.flatMap((first) => plain.map((second) => read(first, second, "different")));
  };
  const all = usable.map(given);
  const full = all.findIndex((own) => all.every((other) => other.every((cell, at) => !(cell & ~own[at]))));
  return (full < 0 ? usable : [usable[full]]).map(({ name }) => name);
}

function partner(first: TestAccess, second: TestAccess, link: Partial<Item>): Body {
  const items = [
    { access: first, variable: IN },
    { access: second, variable: OUT, ...link },
  ];
  return { items, entry: first.writes ? "W" : "R", promises: false };
}

export class Judge {
  /** Absent for a model that is no processor's. */
  readonly processor: TargetDialect | undefined;
  readonly dialect: DialectName;
  readonly meaning: AxiomaticModel;
  readonly isDerived: boolean;
  /** How many tests it has judged. */
  judged = 0;
  private readonly side: Side;
  /** Threads of two accesses that close a cycle with a body. */
  readonly partners: readonly Body[];
  private readonly onePartner: boolean;

  constructor(model: Model, side: Side) {
    const shipped = lookUpModel(model.name) === model;
    const written = shipped ? WRITTEN_MODELS.get(model.name) : undefined;
    this.isDerived = !written || !model.fences.every(({ name }) => written.defines({ kind: "fence", name }));
    this.meaning = written && !this.isDerived ? written : deriveModel(model, side === "upstream" ? "most" : "least");
    this.processor = shipped ? PROCESSORS.get(model.name) : undefined;
    this.dialect = this.processor ?? NEUTRAL;
    this.side = side;

    const plain = [PLAIN_LOAD, PLAIN_STORE];
    const before = fullFence(model);
    const fenced = plain.flatMap((first) => plain.map((second) => partner(first, second, { before })));
    // Where stores are atomic a body either orders its ends or does not, and one fenced partner shows which.
    this.onePartner = model.stores !== "non-atomic" && (before.length > 0 || model.stores === "single-copy");
    const dependent = plain.map((second) => partner(PLAIN_LOAD, second, { dependency: { kind: "addr", on: "value" } }));
    const exclusive = model.accesses.some(({ conditional }) => conditional)
      ? [partner(PLAIN_PAIR, PLAIN_PAIR, {})]
      : [];
    this.partners = this.onePartner ? fenced : [...fenced, ...dependent, ...exclusive];
  }

  /**
   * The test that is run. Translated code is lowered to the processor. So is a source that the processor has no
   * instruction for, such as a compare-and-swap on Power.
   */
  runnable(test: LitmusTest): LitmusTest {
    if (!this.processor) return { ...test, dialect: NEUTRAL };
    const isNative = (instruction: Instruction): boolean =>
      !("address" in instruction) || NATIVE_MODELS[this.dialect].defines(instruction);
    const asItIs = this.side === "upstream" && test.threads.every((code) => code.every(isNative));
    return asItIs ? test : lower(test, this.processor, true);
  }

  /** A try of a store-exclusive that fails adds no outcome, so loops run once. */
  forbids(test: LitmusTest): boolean {
    this.judged++;
    return !isReachable(this.runnable(test), { model: this.meaning, unroll: 0 });
  }

  /** Whether the cycle of a body with this partner can tell anything that those with the others do not. */
  private isTelling(body: Body, other: Body): boolean {
    if (this.onePartner) return other.entry !== exitOf(body) && exitOf(other) !== body.entry;
    // Exclusives are ordered only against the order of writes.
    return other.items[0].access !== PLAIN_PAIR || (body.entry === "W" && exitOf(body) === "W");
  }

  /** One bit for each partner thread: whether their cycle is forbidden. Only the body goes through `codeOf`. */
  signature(body: Body, dialect: DialectName, codeOf: (thread: PlannedThread) => Instruction[]): number {
    let bits = 0;
    for (const [index, other] of this.partners.entries()) {
      if (!this.isTelling(body, other)) continue;
      const plan = planCycle([
        { body, relay: relayChoices(body, other)[0] },
        { body: other, relay: relayChoices(other, body)[0] },
      ]);
      const code = plan.threads.map((thread, at) => (at === 0 ? codeOf(thread) : sourceCode(thread, at)));
      if (this.forbids(testOf(plan, code, dialect))) bits |= 1 << index;
    }
    return bits;
  }
}
