import { type History, type HistoryOperation, locationsOf } from "./history.ts";

/** The view that a rule is asked about. */
export interface View {
  readonly history: History;
  /** Set where each processor has a view. */
  readonly processor?: string;
  /** Set where each location has a view. */
  readonly location?: string;
}

export type Relation = (a: HistoryOperation, b: HistoryOperation, view: View) => boolean;

/**
 * A consistency model. A history is valid if every view can be put in a total order that obeys the declaration and in
 * which each read returns the latest earlier write to its location. A processor's view checks only its own reads.
 */
export interface HistoryModel {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly title?: string;
  readonly views: "one" | "per-processor" | "per-location";
  /** Which operations a view holds: all, unless given. */
  readonly holds?: (operation: HistoryOperation, view: View) => boolean;
  /** Whether the view must put `a` before `b`. */
  readonly orders: Relation;
  /**
   * Whether, if the view puts `a` before `b`, one order that all views share must do so too. Where this holds for a
   * pair both ways round and in every view, the views agree on that pair.
   */
  readonly agrees?: Relation;
  /** A read also sees its own processor's earlier writes that the view puts after it. */
  readonly forwarding?: boolean;
  /** Every view puts a write before the reads that return it, also those of other processors. */
  readonly causal?: boolean;
  /** Why the model cannot judge this history, if it cannot. */
  readonly cannotJudge?: (history: History) => string | undefined;
  /** What a reader of the verdict should know about how the model takes this history. */
  readonly notes?: (history: History) => readonly string[];
}

export function viewsOf(history: History, { views }: HistoryModel): View[] {
  if (views === "one") return [{ history }];
  if (views === "per-processor") return history.processors.map((processor) => ({ history, processor }));
  return locationsOf(history).map((location) => ({ history, location }));
}

export function heldBy(view: View, { holds }: HistoryModel): HistoryOperation[] {
  return view.history.operations.filter(
    (operation) =>
      (view.location === undefined || view.location === operation.location) && (holds?.(operation, view) ?? true),
  );
}

export function checksValue(view: View, operation: HistoryOperation): boolean {
  return operation.read !== undefined && (view.processor === undefined || view.processor === operation.processor);
}
