/** Puts bodies together into a test: which variable each access uses, and what it reads and writes in the outcome. */
import { PLAIN_STORE, type TestAccess } from "./accesses.ts";
import { type Body, exitOf, IN, type Item, OUT } from "./body.ts";

export interface PlannedItem extends Item {
  /** What its variable holds before it and, if it writes, after it. */
  readonly sees: number;
  readonly leaves: number;
}

export interface PlannedThread extends Pick<Body, "promises" | "choices"> {
  readonly items: readonly PlannedItem[];
}

export interface Plan {
  readonly threads: readonly PlannedThread[];
  /** The last value of each variable that has several writes. */
  readonly finals: readonly (readonly [variable: string, value: number])[];
}

/** A body in a cycle. With `relay`, a thread of one store stands between it and the next. */
export interface Stage {
  readonly body: Body;
  readonly relay: boolean;
}

const SHARED = "xyzabcdefghi";

/** The values of `relay` that give different cycles. Two reads need a write between them. */
export function relayChoices(from: Body, to: Body): boolean[] {
  if (to.entry === "W") return [false];
  return exitOf(from) === "R" ? [true] : [false, true];
}

/** The cycle of two bodies with the fewest threads. */
export function ringOf(body: Body, other: Body): Stage[] {
  return [
    { body, relay: relayChoices(body, other)[0] },
    { body: other, relay: relayChoices(other, body)[0] },
  ];
}

function loneStore(variable: string, leaves: number): PlannedThread {
  return { items: [{ access: PLAIN_STORE, variable, sees: leaves - 1, leaves }], promises: false };
}

function writesOf({ items }: Body, counts: (item: Item) => boolean | undefined): number {
  return items.filter((item) => item.access.writes && counts(item)).length;
}

/** On each shared variable, one stage's accesses all come before those of the next. The cycle makes that non-SC. */
export function planCycle(stages: readonly Stage[]): Plan {
  const after = (at: number): number => (at + 1) % stages.length;
  // Each write leaves the next number. These are the values as a stage finds its `OUT`, and as it hands it on.
  const found = stages.map((_, at) => writesOf(stages[after(at)].body, ({ early }) => early));
  const handed = stages.map(
    ({ body, relay }, at) => found[at] + writesOf(body, ({ variable }) => variable === OUT) + Number(relay),
  );
  const finals: [string, number][] = [];
  const threads: PlannedThread[] = [];
  for (const [at, { body, relay }] of stages.entries()) {
    const held: Record<string, number> = { [IN]: handed.at(at - 1) as number, [OUT]: found[at] };
    const items = body.items.map(({ access, variable: own, dependency, before, foreign, early }) => {
      const variable = own === IN ? SHARED[at] : own === OUT ? SHARED[after(at)] : `${own}p${at}`;
      const key = early ? "early" : own;
      const sees = held[key] ?? 0;
      held[key] = sees + Number(access.writes);
      return { access, variable, dependency, before, foreign, sees, leaves: held[key] };
    });
    if (held[IN] > 1) finals.push([SHARED[at], held[IN]]);
    threads.push({ items, promises: body.promises, choices: body.choices });
    if (relay) threads.push(loneStore(SHARED[after(at)], handed[at]));
  }
  return { threads, finals };
}

/** The outcomes on one variable that a model may forbid: two loads out of order, and a store inside an atomic access. */
export function oneVariablePlans(accesses: readonly TestAccess[]): Plan[] {
  const [variable] = SHARED;
  const loads = accesses.filter(({ writes }) => !writes);
  const backwards = loads.flatMap((first) =>
    loads.flatMap((second) =>
      [false, true].map((promises) => {
        const items = [first, second].map((access, at) => ({ access, variable, sees: 1 - at, leaves: 1 - at }));
        return { threads: [{ items, promises }, loneStore(variable, 1)], finals: [] };
      }),
    ),
  );
  const torn = accesses
    .filter(({ reads, writes }) => reads && writes)
    .map((access): Plan => {
      const atomic = { items: [{ access, variable, sees: 0, leaves: 2 }], promises: false };
      return { threads: [atomic, loneStore(variable, 1)], finals: [[variable, 2]] };
    });
  return [...backwards, ...torn];
}
