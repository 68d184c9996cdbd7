import type { SourceNode } from "../graph.ts";
import type { Listing } from "../listing.ts";
import { type Profile, type Sample, samplesOf } from "./callgrind.ts";
import { countNodes, staleProfile } from "./counts.ts";

const ADVICE = "compile without -g, then assemble this very file with -g, so that the profile counts its lines";

/** Gives the instructions of assembly their counts, from a profile of the program that it was assembled into. */
export function countLines(
  nodes: readonly SourceNode[],
  { file, instructions }: Listing,
  profile: Profile,
  paths: readonly string[],
): void {
  const samples = samplesOf(profile, profile.sources, paths, ADVICE);
  // An instruction's count is at the line of its first prefix, and instructions on one line share theirs.
  const sharers = new Map<number, number>();
  for (const { firstLine } of instructions) sharers.set(firstLine, (sharers.get(firstLine) ?? 0) + 1);
  for (const [line, sample] of samples) {
    if (sample.instructions === 0 || sharers.has(line)) continue;
    throw staleProfile(profile, `it counts line ${line} of ${file}, where no instruction starts`);
  }
  const sampleOf = ({ instruction: { firstLine, data, previous } }: SourceNode): Sample | undefined => {
    const sample = samples.get(firstLine);
    // Data has no line in the assembler's table, so it counts with the instruction before.
    if (data && !sample) return previous && samples.get(previous.firstLine);
    return sample && { ...sample, instructions: sample.instructions / (sharers.get(firstLine) as number) };
  };
  countNodes(nodes, profile, sampleOf, ({ instruction }) => `line ${instruction.line}`);
}
