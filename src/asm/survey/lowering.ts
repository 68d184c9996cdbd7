/** A binary's functions as the placer's blocks. */
import type { CodeNode } from "../code.ts";
import { type ExemptionOptions, type Exemptions, exemptionsOf, wholeFunction } from "../exemptions.ts";
import { CLOSED } from "../linkage.ts";
import { type AccessCounts, type LoweredBlock, lower, type Rules } from "../lower.ts";
import type { Profile, Sample } from "../profile/callgrind.ts";
import { countNodes, staleProfile } from "../profile/counts.ts";
import type { Disassembly } from "./disassembly.ts";
import { type BinaryFunction, type BinaryProgram, findFunctions, nodesOf } from "./functions.ts";

/** A profile, and its samples of the binary by address. */
export interface BinaryProfile {
  readonly profile: Profile;
  readonly samples: ReadonlyMap<number, Sample>;
}

export interface LoweringOptions extends ExemptionOptions {
  readonly profile?: BinaryProfile | undefined;
  /** Without a profile, every block counts once. Set this to have the placer estimate weights from the loops. */
  readonly estimateWeights?: boolean | undefined;
}

/** A convention is chosen on about this many instructions. */
const SAMPLE_SIZE = 2000;

const hex = (address = 0): string => `0x${address.toString(16)}`;

export class BinaryLowering {
  /** Those with any instruction that bears on ordering. */
  readonly functions: readonly BinaryFunction[];
  readonly exemptions: Exemptions;
  readonly #program: BinaryProgram;
  readonly #rules: Rules;
  readonly #profile: BinaryProfile | undefined;

  constructor(code: Disassembly, options: LoweringOptions) {
    this.#program = findFunctions(code);
    this.#profile = options.profile;
    const { functions } = this.#program;
    const names = new Set(functions.flatMap(({ name }) => [name, wholeFunction(name)]));
    this.functions = functions.filter(({ from, to }) => from < to);
    this.exemptions = exemptionsOf(options, names, [functions[0].address, code.end]);
    this.#rules = {
      linkage: CLOSED,
      exemptions: this.exemptions,
      isNative: false,
      fencesWeak: false,
      fenceOf: (name) => name,
      weight: options.estimateWeights ? undefined : 1,
    };
    const [stray] = code.unseen ?? [];
    if (options.profile && stray !== undefined) {
      throw staleProfile(options.profile.profile, `it counts ${hex(stray)}, where no instruction starts`);
    }
  }

  /** Adds the blocks of one function to `blocks`. */
  lower(own: BinaryFunction, blocks: LoweredBlock<CodeNode>[]): AccessCounts {
    const nodes = nodesOf(this.#program, own);
    if (this.#profile) {
      const { profile, samples } = this.#profile;
      countNodes(
        nodes,
        profile,
        ({ address = 0 }) => samples.get(address),
        ({ address }) => hex(address),
      );
    }
    return lower(nodes, this.#rules, blocks);
  }

  /** Typical code: the functions that ran most by the profile, or else some from all over the binary. */
  sample(): LoweredBlock<CodeNode>[] {
    const { addresses } = this.#program.code;
    const samples = this.#profile?.samples;
    const heat = ({ from, to }: BinaryFunction): number =>
      addresses.slice(from, to).reduce((sum, address) => sum + (samples?.get(address)?.instructions ?? 0), 0);
    const stride = Math.ceil(addresses.length / SAMPLE_SIZE);
    const candidates = samples
      ? this.functions
          .map((own) => ({ own, heat: heat(own) }))
          .sort((a, b) => b.heat - a.heat)
          .map(({ own }) => own)
      : this.functions.filter((_, index) => index % stride === 0);
    const blocks: LoweredBlock<CodeNode>[] = [];
    let size = 0;
    for (const own of candidates) {
      if (size > 2 * SAMPLE_SIZE) break;
      size += own.to - own.from;
      this.lower(own, blocks);
    }
    return blocks;
  }
}
