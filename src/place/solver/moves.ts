import { Network } from "./min-cut.ts";
import type { Problem, Term } from "./problem.ts";

const MAX_ROUNDS = 4;

/** Variables that terms connect, with those terms. */
interface Component {
  readonly variables: readonly number[];
  readonly terms: readonly Term[];
}

/** Also fills `places` with each variable's index in its component. */
function componentsOf(problem: Problem, places: Int32Array): Component[] {
  const components: Component[] = [];
  places.fill(-1);
  for (let root = 0; root < places.length; root++) {
    if (places[root] >= 0 || problem.degrees[root] === 0) continue;
    const [variables, terms]: [number[], Term[]] = [[root], []];
    places[root] = 0;
    for (const variable of variables) {
      for (const term of problem.termsOf(variable)) {
        const other = term.first === variable ? term.second : term.first;
        if (other === term.second) terms.push(term);
        if (places[other] < 0) places[other] = variables.push(other) - 1;
      }
    }
    components.push({ variables, terms });
  }
  return components;
}

/**
 * Lets each variable keep its label or take the one proposed, and returns the places of those that should move. That
 * is a minimum cut where each term is submodular: moving both its variables and neither costs no more, in all, than
 * moving each alone. Any other term is overestimated, so a move never makes the whole dearer.
 */
function bestMove(
  problem: Problem,
  part: Component,
  places: Int32Array,
  now: Uint8Array,
  proposed: Uint8Array,
): number[] {
  const { unary } = problem;
  const { count } = problem.labels;
  const network = new Network(part.variables.length);
  const extra = part.variables.map((own) => unary[own * count + proposed[own]] - unary[own * count + now[own]]);
  for (const { first, second, table, scale } of part.terms) {
    const [a, b] = [places[first], places[second]];
    const neither = scale * table[now[first] * count + now[second]];
    const onlyA = scale * table[proposed[first] * count + now[second]] - neither;
    const onlyB = scale * table[now[first] * count + proposed[second]] - neither;
    const both = scale * table[proposed[first] * count + proposed[second]] - neither;
    if (both === Infinity) {
      // One of the two has to stay.
      extra[a] += onlyB === Infinity ? onlyA : Infinity;
      extra[b] += onlyB;
      continue;
    }
    const shareOfA = onlyA < Infinity ? onlyA : onlyB < Infinity ? both - onlyB : both;
    extra[a] += shareOfA;
    extra[b] += both - shareOfA;
    const [forwards, backwards] = [onlyA - shareOfA, onlyB - (both - shareOfA)];
    if (forwards > 0 || backwards > 0) network.connect(a, b, Math.max(0, forwards), Math.max(0, backwards));
  }
  if (!extra.some((cost) => cost < 0)) return [];
  for (const [place, cost] of extra.entries()) {
    if (cost < 0) network.connect(network.source, place, -cost, 0);
    else if (cost > 0) network.connect(place, network.sink, cost, 0);
  }
  return network.minimumCut();
}

function costOf({ unary, labels: { count } }: Problem, { variables, terms }: Component, labels: Uint8Array): number {
  let sum = 0;
  for (const variable of variables) sum += unary[variable * count + labels[variable]];
  for (const { first, second, table, scale } of terms) sum += scale * table[labels[first] * count + labels[second]];
  return sum;
}

/**
 * Improves the labels of the variables that still have terms, from label 0. For each label in turn, any set of variables
 * may move at once to their meet with it, or to their join. With two labels the first such move finds the optimum.
 */
export function improveByCuts(problem: Problem, labels: Uint8Array): void {
  const { count, meet, join } = problem.labels;
  const places = new Int32Array(labels.length);
  const proposed = new Uint8Array(labels.length);
  for (const part of componentsOf(problem, places)) {
    const { variables } = part;
    let cost = costOf(problem, part, labels);
    for (let move = 0, idle = 0; idle < 2 * count && move < 2 * count * MAX_ROUNDS; move++, idle++) {
      const [towards, label] = [Math.floor(move / count) % 2 === 0 ? meet : join, move % count];
      for (const variable of variables) proposed[variable] = towards[labels[variable] * count + label];
      if (variables.every((variable) => proposed[variable] === labels[variable])) continue;
      const movers = new Set(bestMove(problem, part, places, labels, proposed));
      if (movers.size === 0) continue;
      for (const variable of variables) if (!movers.has(places[variable])) proposed[variable] = labels[variable];
      const after = costOf(problem, part, proposed);
      if (!(after < cost * (1 - 1e-12))) continue;
      for (const variable of variables) labels[variable] = proposed[variable];
      [cost, idle] = [after, 0];
    }
  }
}
