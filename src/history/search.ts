// The one search engine: it turns a model's declaration into orders and clauses for the solver.
import {
  type CriticalSection,
  criticalSections,
  type History,
  type HistoryOperation,
  initialValue,
} from "./history.ts";
import { orderLocations } from "./interleave.ts";
import { Order } from "./order.ts";
import type { OpenView, Pair, Problem } from "./problem.ts";
import { po } from "./relations.ts";
import { FALSE, type Literal, negate, Solver, TRUE } from "./solver.ts";

const FEW_CONFLICTS = 20;
const CONFLICTS_PER_RESTART = 200;

interface Encoding {
  readonly solver: Solver;
  readonly views: readonly OpenView[];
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
  read: HistoryOperation,
): void {
  const { model, history } = problem;
  const writes = open.held.filter((op) => op.written !== undefined && op.location === read.location && op !== read);
  const sees = (write: HistoryOperation): Literal =>
    model.forwarding && po(write, read, open.view) ? TRUE : open.before(write.id, read.id);
  const candidates: (HistoryOperation | undefined)[] = writes.filter(
    (op) => op.written === read.read && sees(op) !== FALSE,
  );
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
  if (!model.forwarding) return;
  // This follows from the above, and spares the search from finding it out for each candidate.
  const own = writes.filter((write) => po(write, read, open.view));
  for (const write of own) {
    const forwarded = own.some((op) => op.written === read.read && !open.order.reaches(op.id, write.id));
    if (!forwarded) solver.require(open.before(write.id, read.id));
  }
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

function encode(problem: Problem): Encoding {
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
    for (const read of view.checked) requireLegal(solver, problem, views, view, read);
  }
  if (problem.exclusiveLocks) requireExclusion(solver, history, views, progress);
  return { solver, views };
}

function witness({ views }: Encoding): HistoryOperation[][] {
  return views.map(({ order, held, view }) =>
    order.sorted(held.map(({ id }) => id)).map((id) => view.history.operations[id]),
  );
}

/** An order for each view, or nothing if there is none. After `patience` conflicts, each location is tried alone. */
export function search(problem: Problem, patience: number = FEW_CONFLICTS): HistoryOperation[][] | undefined {
  const exact = encode(problem);
  let solved = exact.solver.solve(patience);
  if (solved === undefined) {
    const pairs = orderLocations(problem, exact.views);
    if (!pairs) return undefined;
    const views = problem.views.map((view, index) => ({ ...view, ordered: [...view.ordered, ...pairs[index]] }));
    const guess = encode({ ...problem, views });
    if (guess.solver.solve(FEW_CONFLICTS)) return witness(guess);
  }
  while (solved === undefined) solved = exact.solver.solve(CONFLICTS_PER_RESTART);
  return solved ? witness(exact) : undefined;
}
