import { improveByCuts } from "./moves.ts";
import { type Problem, ROUNDING, type Term } from "./problem.ts";

/** A variable that was taken out, and up to two others that its best choice depends on. */
interface Elimination {
  readonly variable: number;
  readonly first: number | undefined;
  readonly second: number | undefined;
  /** Where its best choices begin in the list of all, with a row for each choice of `first`. */
  readonly at: number;
}

/** A term as one of its variables sees it: the cost of its choice `a` and the other's `b` is at `at + a * own + b * step`. */
interface Side {
  readonly other: number | undefined;
  readonly size: number;
  readonly at: number;
  readonly own: number;
  readonly step: number;
}

const NO_TERM: Side = { other: undefined, size: 1, at: -1, own: 0, step: 0 };

function takeOut(problem: Problem, term: Term | undefined, variable: number): Side {
  if (!term) return NO_TERM;
  const { first, second, at } = term;
  const columns = problem.sizes[second];
  problem.remove(term);
  return first === variable
    ? { other: second, size: columns, at, own: columns, step: 1 }
    : { other: first, size: problem.sizes[first], at, own: 1, step: columns };
}

/** A later choice must be clearly cheaper, so a tie goes to the larger state and the later fence. */
function eliminate(problem: Problem, variable: number, best: number[]): Elimination {
  const terms = problem.termsOf(variable);
  const rows = takeOut(problem, terms.at(0), variable);
  const columns = takeOut(problem, terms.at(1), variable);
  const at = best.length;
  const draft = problem.draft(rows.size * columns.size);
  const { costs, unary, sizes } = problem;
  for (let row = 0, cell = draft; row < rows.size; row++) {
    for (let column = 0; column < columns.size; column++, cell++) {
      let chosen = 0;
      let least = Infinity;
      for (let choice = 0; choice < sizes[variable]; choice++) {
        let cost = costs[unary[variable] + choice];
        if (rows !== NO_TERM) cost += costs[rows.at + choice * rows.own + row * rows.step];
        if (columns !== NO_TERM) cost += costs[columns.at + choice * columns.own + column * columns.step];
        if (cost < least * (1 - ROUNDING)) {
          least = cost;
          chosen = choice;
        }
      }
      costs[cell] = least;
      best.push(chosen);
    }
  }
  const { other: first } = rows;
  const { other: second } = columns;
  if (first !== undefined && second !== undefined) problem.addDraft(first, second);
  else if (first !== undefined)
    for (let row = 0; row < rows.size; row++) costs[unary[first] + row] += costs[draft + row];
  return { variable, first, second, at };
}

/**
 * Solves a PBQP. A variable that shares terms with at most two others is eliminated exactly: for each choice of those,
 * its best choice is noted and the cost goes into a term between them. That removes every sequence, branch and simple
 * loop. Minimum cuts choose for the core that is left, and the noted choices are then read off in reverse.
 */
export function solve(problem: Problem): number[] {
  const { degrees, sizes } = problem;
  const eliminations: Elimination[] = [];
  const best: number[] = [];
  const isEliminated = degrees.map(() => false);
  // Those with fewer neighbours are cheaper to eliminate, so they go first.
  const [ends, links]: number[][] = [[], []];
  const offer = (variable: number | undefined): void => {
    if (variable !== undefined && degrees[variable] <= 2) (degrees[variable] < 2 ? ends : links).push(variable);
  };
  for (let variable = 0; variable < degrees.length; variable++) offer(variable);
  for (let variable = ends.pop() ?? links.pop(); variable !== undefined; variable = ends.pop() ?? links.pop()) {
    if (isEliminated[variable]) continue;
    isEliminated[variable] = true;
    const elimination = eliminate(problem, variable, best);
    eliminations.push(elimination);
    offer(elimination.first);
    offer(elimination.second);
  }

  const choices = degrees.map(() => 0);
  if (eliminations.length < degrees.length) improveByCuts(problem, choices);
  for (const { variable, first, second, at } of eliminations.reverse()) {
    const row = first === undefined ? 0 : choices[first];
    choices[variable] = best[at + (second === undefined ? row : row * sizes[second] + choices[second])];
  }
  return choices;
}
