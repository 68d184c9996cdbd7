import { Network } from "./min-cut.ts";
import { type Problem, ROUNDING, type Term } from "./problem.ts";

const MAX_ROUNDS = 2;

/** Variables that terms connect, with those terms. */
interface Component {
  readonly variables: readonly number[];
  readonly terms: readonly Term[];
}

/** Also fills `places`, which begins as all -1, with each variable's index in its component. */
function componentsOf(problem: Problem, places: number[]): Component[] {
  const components: Component[] = [];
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
 * Lets each variable keep its choice or take the one proposed, and returns the places of those that should move. That
 * is a minimum cut where each term is submodular: moving both its variables and neither costs no more, in all, than
 * moving each alone. Any other term is overestimated, so a move never makes the whole dearer.
 */
function bestMove(problem: Problem, part: Component, places: number[], now: number[], proposed: number[]): number[] {
  const { costs, unary, sizes } = problem;
  const extra = part.variables.map((own) => costs[unary[own] + proposed[own]] - costs[unary[own] + now[own]]);
  const network = new Network(extra.length);
  for (const { first, second, at } of part.terms) {
    if (proposed[first] === now[first] && proposed[second] === now[second]) continue;
    const stays = at + now[first] * sizes[second];
    const moves = at + proposed[first] * sizes[second];
    const neither = costs[stays + now[second]];
    const onlyFirst = costs[moves + now[second]] - neither;
    const onlySecond = costs[stays + proposed[second]] - neither;
    const both = costs[moves + proposed[second]] - neither;
    if (both === Infinity) {
      // One of the two has to stay.
      extra[places[first]] += onlySecond === Infinity ? onlyFirst : Infinity;
      extra[places[second]] += onlySecond;
      continue;
    }
    const share = onlyFirst < Infinity ? onlyFirst : onlySecond < Infinity ? both - onlySecond : both;
    extra[places[first]] += share;
    extra[places[second]] += both - share;
    const forwards = onlyFirst - share;
    const backwards = Math.max(0, onlySecond - (both - share));
    if (forwards > 0 || backwards > 0) network.connect(places[first], places[second], forwards, backwards);
  }
  if (!extra.some((cost) => cost < 0)) return [];
  extra.forEach((cost, place) => {
    if (cost < 0) network.connect(network.source, place, -cost, 0);
    else if (cost > 0) network.connect(place, network.sink, cost, 0);
  });
  return network.minimumCut();
}

function costOf({ costs, unary, sizes }: Problem, { variables, terms }: Component, choices: number[]): number {
  let sum = 0;
  for (const variable of variables) sum += costs[unary[variable] + choices[variable]];
  for (const { first, second, at } of terms) sum += costs[at + choices[first] * sizes[second] + choices[second]];
  return sum;
}

/**
 * Improves the choices of the variables that still have terms, from choice 0. For each label in turn, any set of them
 * may move at once to their meet with it, or to their join. With two labels the first such move finds the optimum.
 */
export function improveByCuts(problem: Problem, choices: number[]): void {
  const { domains, labelling } = problem;
  const places = choices.map(() => -1);
  const proposed = [...choices];
  for (const part of componentsOf(problem, places)) {
    const { variables } = part;
    const labels = new Set<number>();
    for (const variable of variables) for (const label of domains[variable].labels) labels.add(label);
    const inOrder = [...labels].sort((a, b) => a - b);
    const moves = [labelling.meet, labelling.join].flatMap((towards) => inOrder.map((label) => ({ towards, label })));
    let cost = costOf(problem, part, choices);
    for (let turn = 0, idle = 0; idle < moves.length && turn < moves.length * MAX_ROUNDS; turn++, idle++) {
      const { towards, label } = moves[turn % moves.length];
      let differs = false;
      for (const variable of variables) {
        const { labels: own, nearest } = domains[variable];
        proposed[variable] = nearest[towards[own[choices[variable]] * labelling.count + label]];
        differs ||= proposed[variable] !== choices[variable];
      }
      const movers = differs ? bestMove(problem, part, places, choices, proposed).map((place) => variables[place]) : [];
      if (movers.length === 0) continue;
      const before = movers.map((variable) => choices[variable]);
      for (const variable of movers) choices[variable] = proposed[variable];
      const after = costOf(problem, part, choices);
      if (after < cost * (1 - ROUNDING)) [cost, idle] = [after, 0];
      else for (const [index, variable] of movers.entries()) choices[variable] = before[index];
    }
  }
}
