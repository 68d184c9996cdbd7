/** Bodies that get the same verdicts upstream, and the same downstream once translated, form a class. */
import { type Body, exitOf } from "./body.ts";
import { relayChoices, type Stage } from "./plan.ts";

export interface Signature {
  /** The partners with which it is forbidden, as written and as translated. */
  readonly upstream: number;
  readonly downstream: number;
}

export interface BodyClass extends Signature {
  /** Its shortest body, and where that stands in the list of all. */
  readonly body: Body;
  readonly index: number;
}

export const portsOf = (body: Body): string => body.entry + exitOf(body);

export function mergeClasses(classes: readonly BodyClass[]): BodyClass[] {
  const merged = new Map<string, BodyClass>();
  for (const found of classes.toSorted((a, b) => a.index - b.index)) {
    const key = `${portsOf(found.body)} ${found.upstream} ${found.downstream}`;
    if (!merged.has(key)) merged.set(key, found);
  }
  return [...merged.values()];
}

/** A class is left out if another orders at least as much upstream and no more downstream. */
export function hardest(classes: readonly BodyClass[]): BodyClass[] {
  const covers = (other: BodyClass, own: BodyClass): boolean =>
    other !== own &&
    portsOf(other.body) === portsOf(own.body) &&
    !(own.upstream & ~other.upstream) &&
    !(other.downstream & ~own.downstream);
  return classes.filter((own) => !classes.some((other) => covers(other, own)));
}

function isLeastRotation(codes: readonly number[]): boolean {
  return codes.every((_, shift) => {
    const differs = codes.findIndex((code, at) => code !== codes[(at + shift) % codes.length]);
    return differs < 0 || codes[differs] < codes[(differs + shift) % codes.length];
  });
}

/** Every cycle of these bodies that has exactly so many threads, once for all its rotations. */
export function* cyclesOf(bodies: readonly Body[], threads: number): Generator<Stage[]> {
  const stages: Stage[] = [];
  const codes: number[] = [];
  function* from(first: number, current: number, left: number): Generator<Stage[]> {
    for (const relay of [false, true]) {
      const rest = left - 1 - Number(relay);
      if (rest < 0) continue;
      stages.push({ body: bodies[current], relay });
      codes.push(2 * current + Number(relay));
      for (let next = first; next < (rest === 0 ? first + 1 : bodies.length); next++) {
        if (!relayChoices(bodies[current], bodies[next]).includes(relay)) continue;
        if (rest > 0) yield* from(first, next, rest);
        else if (stages.length > 1 && isLeastRotation(codes)) yield [...stages];
      }
      stages.pop();
      codes.pop();
    }
  }
  for (let first = 0; first < bodies.length; first++) yield* from(first, first, threads);
}
