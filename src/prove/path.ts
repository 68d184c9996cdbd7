/** A gap in the proof, as a thread from which a litmus test can be built. */
import { SAME_SUFFIX } from "../model/model.ts";
import type { Trail } from "./inclusion.ts";
import { type Dependency, dependencyOf, SAME_ADDRESS } from "./links.ts";
import type { Entry } from "./provided.ts";

export interface PathStep {
  readonly input: string;
  /** Its index among the transducer's moves for the input. */
  readonly move: number;
  /** It is a compare-and-swap or a store-exclusive that fails. */
  readonly fails?: boolean;
  /** It is not translated: an access in its plain form, or a fence for which nothing is emitted. */
  readonly foreign?: boolean;
  /** Accesses with one number have one address. */
  readonly variable?: number;
  readonly dependency?: { readonly kind: Dependency; readonly from: number; readonly on: "value" | "status" };
}

/** Upstream orders the step numbered `first`, at its read or its write, before the last step. */
export interface Path {
  readonly steps: readonly PathStep[];
  readonly first: number;
  readonly entry: Entry;
}

export function pathOf(end: Trail): Path {
  const trails: Trail[] = [];
  for (let trail: Trail | undefined = end; trail; trail = trail.before) trails.unshift(trail);
  const variables = trails.map((_, at) => at);
  const unite = (a: number, b: number): void => {
    const [from, to] = [variables[a], variables[b]];
    for (const [at, variable] of variables.entries()) if (variable === from) variables[at] = to;
  };
  const isAccess = (at: number): boolean => trails[at].arc.translation.upstream.some(({ role }) => role !== "fence");
  const dependencies = trails.map(({ arc, leaving }, at): PathStep["dependency"] => {
    const previous = trails.findLastIndex((_, other) => other < at && isAccess(other));
    if (arc.translation.input.endsWith(SAME_SUFFIX) && previous >= 0) unite(at, previous);
    const from = trails.findLastIndex((trail, other) => other < at && trail.leaving);
    const link = leaving || at === trails.length - 1 ? trails[from]?.leaving : undefined;
    if (link && SAME_ADDRESS.includes(link)) unite(at, from);
    const kind = link && dependencyOf(link);
    return kind && { kind, from, on: trails[from].arc.translation.upstream[0].role === "write" ? "status" : "value" };
  });
  const steps = trails.map(({ arc: { translation, move } }, at) => ({
    input: translation.input,
    move,
    ...(translation.fails && { fails: true }),
    ...(translation.foreign && { foreign: true }),
    ...(isAccess(at) && { variable: variables[at] }),
    ...(dependencies[at] && { dependency: dependencies[at] }),
  }));
  const first = trails.findIndex(({ entry }) => entry);
  return { steps, first, entry: trails[first].entry as Entry };
}

/** As in `st x; mfence; ld y`, from the step at which upstream's ordering begins. */
export function describePath({ steps, first }: Path): string {
  const segment = steps.slice(first);
  const variables = [...new Set(segment.flatMap(({ variable }) => variable ?? []))];
  const words = segment.flatMap(({ input, fails, foreign, variable, dependency }) => {
    const index = variables.indexOf(variable ?? -1);
    const name = index < 0 ? "" : ` ${"xyzabcdefgh"[index] ?? `v${index}`}`;
    return [
      ...(dependency ? [dependency.kind] : []),
      `${foreign ? "foreign " : ""}${fails ? "failed " : ""}${input}${name}`,
    ];
  });
  return words.join("; ");
}
