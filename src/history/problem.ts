import { LimitError } from "../text/errors.ts";
import type { History, HistoryOperation } from "./history.ts";
import { checksValue, type HistoryModel, heldBy, type View, viewsOf } from "./model.ts";
import type { Order } from "./order.ts";
import type { Literal } from "./solver.ts";

export const DEFAULT_MAX_STEPS = 100_000_000;

export interface HistoryOptions {
  /** Whether critical sections on one lock exclude each other, as they do unless this says otherwise. */
  readonly locks?: "exclusive" | "overlapping";
  /** The search throws a `LimitError` after this many steps. */
  readonly maxSteps?: number;
}

export type Pair = readonly [number, number];

/** What a model asks of one view. It is worked out once, and searched several times to explain a failure. */
interface Demands {
  readonly view: View;
  readonly held: readonly HistoryOperation[];
  /** The reads that must be legal. */
  readonly checked: readonly HistoryOperation[];
  readonly ordered: readonly Pair[];
  readonly agreed: readonly Pair[];
}

export interface Problem {
  readonly history: History;
  readonly model: HistoryModel;
  readonly views: readonly Demands[];
  readonly exclusiveLocks: boolean;
  /** Throws once the search has gone on for too long. */
  readonly spend: (steps: number) => void;
}

/** A view during a search. */
export interface OpenView extends Demands {
  readonly order: Order;
  before(a: number, b: number): Literal;
  has(operation: HistoryOperation): boolean;
}

const STEPS_PER_PAIR = 8;

function demandsOf(history: History, model: HistoryModel, spend: Problem["spend"]): Demands[] {
  return viewsOf(history, model).map((view) => {
    const held = heldBy(view, model);
    spend(STEPS_PER_PAIR * held.length ** 2);
    const ordered: Pair[] = [];
    const agreed: Pair[] = [];
    for (const a of held) {
      for (const b of held) {
        if (a === b) continue;
        if (model.orders(a, b, view)) ordered.push([a.id, b.id]);
        if (model.agrees?.(a, b, view)) agreed.push([a.id, b.id]);
      }
    }
    return { view, held, checked: held.filter((op) => checksValue(view, op)), ordered, agreed };
  });
}

export function problemOf(history: History, model: HistoryModel, options: HistoryOptions): Problem {
  const { locks = "exclusive", maxSteps = DEFAULT_MAX_STEPS } = options;
  let spent = 0;
  const spend = (steps: number): void => {
    spent += steps;
    if (spent <= maxSteps) return;
    throw new LimitError(`the search under ${model.name} stopped at its limit of ${maxSteps} steps`, {
      file: history.file,
    });
  };
  return { history, model, spend, views: demandsOf(history, model, spend), exclusiveLocks: locks === "exclusive" };
}
