// The one search engine: it turns a model's declaration into orders and clauses for the solver.
import { type CriticalSection, criticalSections, type History, initialValue, type Operation } from "./history.ts";
import { checksValue, type HistoryModel, heldBy, type View, viewsOf } from "./model.ts";
import { Order } from "./order.ts";
import { po } from "./relations.ts";
import { FALSE, type Literal, negate, Solver, TRUE } from "./solver.ts";

type Pair = readonly [number, number];

/** What a model asks of one view. It is worked out once, and searched several times to explain a failure. */
export interface Demands {
  readonly view: View;
  readonly held: readonly Operation[];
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

interface OpenView extends Demands {
  readonly order: Order;
  before(a: number, b: number): Literal;
  has(operation: Operation): boolean;
}

const STEPS_PER_PAIR = 8;

export function demandsOf(history: History, model: HistoryModel, spend: Problem["spend"]): Demands[] {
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
    return { view, held, ordered, agreed };
  });
}

/** How far through its processor's list each operation is: the search first tries processors that run in step. */
function progressOf({ operations, processors }: History): number[] {
  return processors.flatMap((name) =>
    operations.filter(({ processor }) => processor === name).map((_, index, all) => (index + 0.5) / all.length),
  );
}

/** The read returns the initial value, or some write that it sees with no other that it sees after that one. */
function requireLegal(
  solver: Solver,
  problem: Problem,
  views: readonly OpenView[],
  open: OpenView,
  read: Operation,
): void {
  const { model, history } = problem;
  const writes = open.held.filter((op) => op.written !== undefined && op.location === read.location && op !== read);
  const sees = (write: Operation): Literal =>
    model.forwarding && po(write, read, open.view) ? TRUE : open.before(write.id, read.id);
  const candidates: (Operation | undefined)[] = writes.filter((op) => op.written === read.read && sees(op) !== FALSE);
  if (initialValue(history, read.location) === read.read) candidates.push(undefined);
  // Which of two equal values was read matters only where other views learn of it.
  const rivals = writes.filter((op) => model.causal || op.written !== read.read);
  const choices = candidates.map((source) => {
    const chosen = candidates.length === 1 ? TRUE : solver.choice(false);
    if (source) solver.require(negate(chosen), sees(source));
    for (const rival of rivals) {
      if (rival === source || sees(rival) === FALSE) continue;
      solver.require(negate(chosen), negate(sees(rival)), source ? open.before(rival.id, source.id) : FALSE);
    }
    if (source && model.causal) {
      for (const other of views) {
        if (other.has(source) && other.has(read)) solver.require(negate(chosen), other.before(source.id, read.id));
      }
    }
    return chosen;
  });
  solver.require(...choices);
}

/** Of two critical sections on one lock, one ends before the other starts, and the same one in every view. */
function requireExclusion(solver: Solver, history: History, views: readonly OpenView[], progress: number[]): void {
  const sections = criticalSections(history);
  const precedes = (view: OpenView, { release }: CriticalSection, { acquire }: CriticalSection): Literal =>
    release ? view.before(release.id, acquire.id) : FALSE;
  for (const [index, a] of sections.entries()) {
    for (const b of sections.slice(index + 1)) {
      if (a.acquire.lock !== b.acquire.lock || a.acquire.processor === b.acquire.processor) continue;
      const aFirst = solver.choice(progress[a.acquire.id] <= progress[b.acquire.id]);
      for (const view of views) {
        if (![a.acquire, a.release, b.acquire, b.release].every((op) => !op || view.has(op))) continue;
        solver.require(negate(aFirst), precedes(view, a, b));
        solver.require(aFirst, precedes(view, b, a));
      }
    }
  }
}

/** An order for each view in which the `checked` reads are legal, or nothing if there is none. */
export function search(problem: Problem, checked: (read: Operation) => boolean): Operation[][] | undefined {
  const { history, spend } = problem;
  const { operations } = history;
  const solver = new Solver(spend);
  const progress = progressOf(history);
  const openOrder = (required: readonly Pair[]): Pick<OpenView, "order" | "before"> => {
    spend(4 * operations.length ** 2);
    const order = new Order(solver, operations.length, required);
    return { order, before: (a, b) => order.before(a, b, (progress[a] - progress[b] || a - b) < 0) };
  };
  const views = problem.views.map((demands): OpenView => {
    const held = new Set(demands.held);
    return { ...demands, ...openOrder(demands.ordered), has: (operation) => held.has(operation) };
  });

  if (problem.model.agrees) {
    const shared = openOrder([]);
    for (const view of views) {
      for (const [a, b] of view.agreed) {
        const local = view.before(a, b);
        if (local !== FALSE) solver.require(negate(local), shared.before(a, b));
      }
    }
  }
  for (const view of views) {
    for (const read of view.held) {
      if (checksValue(view.view, read) && checked(read)) requireLegal(solver, problem, views, view, read);
    }
  }
  if (problem.exclusiveLocks) requireExclusion(solver, history, views, progress);
  if (!solver.solve()) return undefined;
  return views.map(({ order, held }) => order.sorted(held.map(({ id }) => id)).map((id) => operations[id]));
}
