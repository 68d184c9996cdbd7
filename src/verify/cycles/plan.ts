/** Puts bodies together into a test: which variable each access uses, and what it reads and writes in the outcome. */
import { PLAIN_STORE, type TestAccess } from "./accesses.ts";
import { type Body, exitOf, IN, type Item, OUT } from "./body.ts";

export interface PlannedItem extends Item {
  /** What its variable holds before it and, if it writes, after it. */
  readonly sees: number;
  readonly leaves: number;
}

export interface PlannedThread {
  readonly items: readonly PlannedItem[];
  readonly promises: boolean;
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

function loneStore(variable: string, leaves: number): PlannedThread {
  return { items: [{ access: PLAIN_STORE, variable, sees: leaves - 1, leaves }], promises: false };
}

/** On each shared variable, one stage's accesses all come before those of the next. The cycle makes that non-SC. */
export function planCycle(stages: readonly Stage[]): Plan {
  const writesOut = stages.map(
    ({ body, relay }) =>
      body.items.filter(({ variable, access }) => variable === OUT && access.writes).length + Number(relay),
  );
  const values = new Map<string, number>();
  const threads = stages.flatMap(({ body, relay }, at) => {
    const next = (at + 1) % stages.length;
    const held = new Map([[IN, writesOut[(at + stages.length - 1) % stages.length]]]);
    const items = body.items.map((item) => {
      const variable =
        item.variable === IN ? SHARED[at] : item.variable === OUT ? SHARED[next] : `${item.variable}p${at}`;
      const sees = held.get(item.variable) ?? 0;
      const leaves = sees + Number(item.access.writes);
      held.set(item.variable, leaves);
      return { ...item, variable, sees, leaves };
    });
    values.set(SHARED[at], held.get(IN) as number);
    const thread = { items, promises: body.promises };
    return relay ? [thread, loneStore(SHARED[next], writesOut[at])] : [thread];
  });
  return { threads, finals: [...values].filter(([, value]) => value > 1) };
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
