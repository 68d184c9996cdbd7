import { getModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import { type CostProfile, costOf } from "../../synth/costs.ts";
import { type ExemptionOptions, exemptionsOf, wholeFunction } from "../exemptions.ts";
import { CONVENTION, type Lowered, lower, type OpenBlock } from "./convention.ts";
import type { Disassembly } from "./disassembly.ts";
import { type BinaryFunction, findFunctions } from "./functions.ts";
import { type Rival, schemesFor } from "./schemes.ts";

interface SurveyOptions extends ExemptionOptions {
  readonly costs: CostProfile;
  readonly level?: string | undefined;
  readonly rivals: readonly Rival[];
}

interface Tally {
  fences: number;
  /** Accesses that carry an ordering of their own. */
  ordered: number;
  cost: number;
}

interface FunctionSurvey {
  readonly name: string;
  readonly address: string;
  readonly accesses: number;
  readonly exempt: number;
  /** Ours, fences only. */
  readonly fences: number;
  readonly schemes: Readonly<Record<string, Tally>>;
}

export interface Survey {
  readonly upstream: string;
  readonly downstream: string;
  readonly costs: string;
  readonly instructions: number;
  readonly accesses: number;
  readonly exempt: number;
  /** Ours, fences only. */
  readonly fences: number;
  /** How often each unknown mnemonic occurs. */
  readonly unknown: Readonly<Record<string, number>>;
  readonly convention: string;
  readonly assumptions: readonly string[];
  /** One that does not exist for the target has no tally. */
  readonly schemes: readonly ({ readonly name: string; readonly note: string | undefined } & Partial<Tally>)[];
  /** Those with any access or fence, in order of address. */
  readonly functions: readonly FunctionSurvey[];
}

/** Blocks placed in one go. Those that are alike share the work. */
const BATCH = 500;

function tallier(downstream: Model, profile: CostProfile): (tally: Tally, operations: readonly string[]) => void {
  const prices = new Map<string, Tally>();
  const priceOf = (operation: string): Tally => {
    const isFence = downstream.fences.some(({ name }) => name === operation);
    const ordered = Number(!isFence && /\.(?:acq|rel)/.test(operation));
    const price = { fences: Number(isFence), ordered, cost: costOf(profile, downstream, operation) };
    prices.set(operation, price);
    return price;
  };
  return (tally, operations) => {
    // Many of the lists are frozen, and iterating those is slow.
    for (let i = 0; i < operations.length; i++) addTo(tally, prices.get(operations[i]) ?? priceOf(operations[i]));
  };
}

function addTo(sum: Tally, { fences, ordered, cost }: Tally): void {
  sum.fences += fences;
  sum.ordered += ordered;
  sum.cost += cost;
}

function nothing(): Tally {
  return { fences: 0, ordered: 0, cost: 0 };
}

/** Counts, once for each instruction in the binary, what each scheme would emit for it on `downstream`. */
export function survey(
  code: Disassembly,
  unwound: readonly number[],
  downstream: Model,
  options: SurveyOptions,
  onProgress?: (done: number, total: number) => void,
): Survey {
  const upstream = getModel("x86");
  const program = findFunctions(code, unwound);
  const names = new Set(program.functions.flatMap(({ name }) => [name, wholeFunction(name)]));
  const exemptions = exemptionsOf(options, names, [program.functions[0].address, code.end]);
  const { schemes, callee, assumptions } = schemesFor(
    upstream,
    downstream,
    options.costs,
    options.level,
    options.rivals,
  );
  const count = tallier(downstream, options.costs);
  const totals = schemes.map(nothing);
  const functions: FunctionSurvey[] = [];
  const waiting = program.functions.filter(({ from, to }) => from < to);
  for (let done = 0; done < waiting.length; ) {
    const blocks: OpenBlock[] = [];
    const batch: [BinaryFunction, Lowered][] = [];
    for (; done < waiting.length && blocks.length < BATCH; done++) {
      batch.push([waiting[done], lower(program, waiting[done], exemptions, callee, blocks)]);
    }
    const emitters = schemes.map(({ run }) => run?.(blocks));
    for (const [{ name, address }, { from, to, accesses, exempt }] of batch) {
      const tallies: Record<string, Tally> = {};
      for (const [i, emitter] of emitters.entries()) {
        if (!emitter) continue;
        const tally = nothing();
        const emit = (operations: readonly string[]): void => count(tally, operations);
        for (let index = from; index < to; index++) emitter(index, emit);
        addTo(totals[i], tally);
        tallies[schemes[i].name] = tally;
      }
      if (accesses === 0 && Object.values(tallies).every(({ fences }) => fences === 0)) continue;
      const { fences } = tallies[schemes[0].name];
      functions.push({ name, address: `0x${address.toString(16)}`, accesses, exempt, fences, schemes: tallies });
    }
    onProgress?.(done, waiting.length);
  }
  return {
    upstream: upstream.name,
    downstream: downstream.name,
    costs: options.costs.name,
    instructions: code.instructions,
    accesses: functions.reduce((sum, { accesses }) => sum + accesses, 0),
    exempt: functions.reduce((sum, { exempt }) => sum + exempt, 0),
    fences: totals[0].fences,
    unknown: Object.fromEntries(code.unknown),
    convention: CONVENTION,
    assumptions: [...assumptions, ...exemptions.assumptions],
    schemes: schemes.map(({ name, note, run }, index) => ({ name, ...(run && totals[index]), note })),
    functions,
  };
}
