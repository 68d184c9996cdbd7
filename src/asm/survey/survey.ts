import { getModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import type { Convention } from "../../place/index.ts";
import { assumptionsOf } from "../../synth/synthesise.ts";
import type { CodeNode } from "../code.ts";
import { READ_ONLY_ASSUMPTION } from "../exemptions.ts";
import type { AccessCounts, LoweredBlock } from "../lower.ts";
import { SURVEYED } from "../target.ts";
import type { Disassembly } from "./disassembly.ts";
import type { BinaryFunction } from "./functions.ts";
import { BinaryLowering, type LoweringOptions } from "./lowering.ts";
import { type Scheme, type SchemeOptions, schemesFor } from "./schemes.ts";
import { addTo, emptyTally, type Tally } from "./tally.ts";

/** Of the code, and with a profile of what its run executed. */
type SchemeTally = Tally & { executed?: Tally };

interface FunctionSurvey extends AccessCounts {
  readonly name: string;
  readonly address: string;
  /** Ours, fences only. */
  readonly fences: number;
  readonly schemes: Readonly<Record<string, SchemeTally>>;
}

interface SchemeSurvey extends Partial<SchemeTally> {
  readonly name: string;
  readonly note: string | undefined;
  readonly convention?: Convention | undefined;
}

export interface Survey extends AccessCounts {
  readonly upstream: string;
  readonly downstream: string;
  readonly costs: string;
  readonly objective: string;
  readonly instructions: number;
  /** Ours, fences only. */
  readonly fences: number;
  /** How often each unknown mnemonic occurs. */
  readonly unknown: Readonly<Record<string, number>>;
  readonly convention: string;
  readonly assumptions: readonly string[];
  /** One that does not exist for the target has no tally. */
  readonly schemes: readonly SchemeSurvey[];
  /** Those with any access or fence, in order of address. */
  readonly functions: readonly FunctionSurvey[];
}

const CONVENTION =
  "The whole process is translated. Calls lead to the starts of functions, and returns to the code after a call. Each " +
  "of our schemes chooses by cost which orderings may be pending across the two. Indirect jumps and system calls " +
  "leave none pending. The translator enters a signal handler through a full fence.";

/** Blocks placed in one go. Those that are alike share the work. */
const BATCH = 500;

/** A function, whose blocks have the indexes `from` up to `to` in their batch. */
interface Member {
  readonly own: BinaryFunction;
  readonly counts: AccessCounts;
  readonly from: number;
  readonly to: number;
}

function surveyBatch(
  blocks: readonly LoweredBlock<CodeNode>[],
  members: readonly Member[],
  schemes: readonly Scheme[],
  isProfiled: boolean,
): FunctionSurvey[] {
  const counters = schemes.flatMap(({ name, count }) => (count ? [{ name, add: count(blocks) }] : []));
  return members.map(({ own, counts, from, to }) => {
    const tallies: Record<string, SchemeTally> = {};
    for (const { name, add } of counters) {
      const [tally, executed] = [emptyTally(), emptyTally()];
      for (let index = from; index < to; index++) {
        add(index, tally);
        if (!blocks[index].count) continue;
        const once = emptyTally();
        add(index, once);
        addTo(executed, once, blocks[index].count);
      }
      tallies[name] = isProfiled ? { ...tally, executed } : tally;
    }
    const { fences } = tallies[schemes[0].name];
    return { name: own.name, address: `0x${own.address.toString(16)}`, ...counts, fences, schemes: tallies };
  });
}

function totalOf(
  { name, note, count, convention }: Scheme,
  functions: readonly FunctionSurvey[],
  isProfiled: boolean,
): SchemeSurvey {
  if (!count) return { name, note };
  const [total, executed] = [emptyTally(), emptyTally()];
  for (const { schemes } of functions) {
    const own = schemes[name];
    addTo(total, own);
    if (own.executed) addTo(executed, own.executed);
  }
  return { name, ...total, ...(isProfiled && { executed }), note, convention };
}

/** Counts what each scheme would emit on `downstream` for the instructions of a binary. */
export function survey(
  code: Disassembly,
  downstream: Model,
  options: LoweringOptions & SchemeOptions,
  onProgress?: (done: number, total: number) => void,
): Survey {
  const upstream = getModel(SURVEYED.models[0]);
  const lowering = new BinaryLowering(code, options);
  const schemes = schemesFor(upstream, downstream, options, lowering.sample());
  const isProfiled = options.profile !== undefined;
  const functions: FunctionSurvey[] = [];
  const waiting = lowering.functions;
  for (let done = 0; done < waiting.length; ) {
    const blocks: LoweredBlock<CodeNode>[] = [];
    const members: Member[] = [];
    for (; done < waiting.length && blocks.length < BATCH; done++) {
      const from = blocks.length;
      members.push({ own: waiting[done], counts: lowering.lower(waiting[done], blocks), from, to: blocks.length });
    }
    for (const own of surveyBatch(blocks, members, schemes, isProfiled)) {
      if (own.accesses > 0 || Object.values(own.schemes).some(({ fences }) => fences > 0)) functions.push(own);
    }
    onProgress?.(done, waiting.length);
  }
  const sumOf = (key: keyof AccessCounts | "fences"): number => functions.reduce((sum, own) => sum + own[key], 0);
  return {
    upstream: upstream.name,
    downstream: downstream.name,
    costs: options.costs.name,
    objective: options.objective ?? "time",
    instructions: code.instructions,
    accesses: sumOf("accesses"),
    exempt: sumOf("exempt"),
    readOnly: sumOf("readOnly"),
    fences: sumOf("fences"),
    unknown: Object.fromEntries(code.unknown),
    convention: CONVENTION,
    assumptions: [
      ...assumptionsOf(upstream, downstream, { level: options.level, keepFences: true }),
      ...(sumOf("readOnly") > 0 ? [READ_ONLY_ASSUMPTION] : []),
      ...lowering.exemptions.assumptions,
    ],
    schemes: schemes.map((scheme) => totalOf(scheme, functions, isProfiled)),
    functions,
  };
}
