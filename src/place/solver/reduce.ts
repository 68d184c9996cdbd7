import { improveByCuts } from "./moves.ts";
import type { Problem } from "./problem.ts";

/** A later label must be cheaper by more than rounding can explain, so ties go to the larger state and the later fence. */
const CLEARLY = 1 - 1e-12;
const NONE = -1;

/** A variable that was taken out, and up to two others that its best label depends on. */
interface Elimination {
  readonly variable: number;
  readonly first: number;
  readonly second: number;
  /** Where its best labels begin in the list of all. */
  readonly at: number;
}

/**
 * Solves a PBQP. A variable that shares terms with at most two others is eliminated exactly: for each labelling of those,
 * its best label is noted and the cost goes into a term between them. That removes every sequence, branch and simple loop.
 * Minimum cuts label the core that is left, and the noted labels are then read off in reverse.
 */
export function solve(problem: Problem): Uint8Array {
  const { unary, degrees } = problem;
  const { count } = problem.labels;
  const [toFirst, toSecond] = [problem.newTable(), problem.newTable()];
  const eliminations: Elimination[] = [];
  let best = new Uint8Array(count * count * Math.min(degrees.length, 64));
  let used = 0;

  function eliminate(variable: number): Elimination {
    const terms = problem.termsOf(variable);
    const first = terms.length > 0 ? problem.remove(terms[0], variable, toFirst) : NONE;
    const second = terms.length > 1 ? problem.remove(terms[1], variable, toSecond) : NONE;
    const [rows, columns] = [first === NONE ? 1 : count, second === NONE ? 1 : count];
    if (used + rows * columns > best.length) {
      const larger = new Uint8Array(2 * best.length);
      larger.set(best);
      best = larger;
    }
    const least = problem.newTable().fill(Infinity);
    for (let label = 0; label < count; label++) {
      const own = unary[variable * count + label];
      for (let row = 0; row < rows && own < Infinity; row++) {
        const partial = first === NONE ? own : own + toFirst[label * count + row];
        for (let column = 0, at = row * columns; column < columns && partial < Infinity; column++, at++) {
          const cost = second === NONE ? partial : partial + toSecond[label * count + column];
          if (cost < least[at] * CLEARLY) {
            least[at] = cost;
            best[used + at] = label;
          }
        }
      }
    }
    if (second !== NONE) problem.addTerm(first, second, least, 1, true);
    else {
      if (first !== NONE) problem.addUnary(first, least, 1);
      problem.release(least);
    }
    used += rows * columns;
    return { variable, first, second, at: used - rows * columns };
  }

  const isEliminated = new Uint8Array(degrees.length);
  // Those with fewer neighbours are cheaper to eliminate, so they go first.
  const [ends, links]: number[][] = [[], []];
  const offer = (variable: number): void => {
    if (variable !== NONE && degrees[variable] <= 2) (degrees[variable] < 2 ? ends : links).push(variable);
  };
  for (let variable = 0; variable < degrees.length; variable++) offer(variable);
  for (let variable = ends.pop() ?? links.pop(); variable !== undefined; variable = ends.pop() ?? links.pop()) {
    if (isEliminated[variable]) continue;
    isEliminated[variable] = 1;
    const elimination = eliminate(variable);
    eliminations.push(elimination);
    offer(elimination.first);
    offer(elimination.second);
  }
  problem.release(toFirst);
  problem.release(toSecond);

  const labels = new Uint8Array(degrees.length);
  if (eliminations.length < degrees.length) improveByCuts(problem, labels);
  for (const { variable, first, second, at } of eliminations.reverse()) {
    const row = first === NONE ? 0 : labels[first];
    labels[variable] = best[at + (second === NONE ? row : row * count + labels[second])];
  }
  return labels;
}
