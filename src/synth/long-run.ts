interface Choice {
  readonly cost: number;
  readonly next: number;
}

/** For each state and input, the choices. */
type Choices = readonly (readonly (readonly Choice[])[])[];

const TOLERANCE = 1e-10;
/** Bounds the time. If it is reached, the choices are still sound, and near the cheapest. */
const MAX_UPDATES = 2e8;
const MAX_SWEEPS = 20_000;
/** Keeping a share of the old value stops a periodic machine from oscillating. */
const DAMPING = 0.1;

/**
 * Relative value iteration, for inputs drawn independently with the given probabilities. Returns the least long-run
 * cost per input, and how much dearer it is to stand in each state than in state 0.
 */
export function solveLongRun(choices: Choices, probabilities: readonly number[]): { cost: number; bias: Float64Array } {
  const flat = choices.flat(2);
  const costs = Float64Array.from(flat, ({ cost }) => cost);
  const targets = Int32Array.from(flat, ({ next }) => next);
  const counts = Int32Array.from(choices.flat(), ({ length }) => length);
  const scale = costs.reduce((most, cost) => Math.max(most, cost), 0);
  const bias = new Float64Array(choices.length);
  const gains = new Float64Array(choices.length);
  for (let sweep = 0; sweep < Math.min(MAX_SWEEPS, MAX_UPDATES / flat.length); sweep++) {
    let [least, most] = [Infinity, -Infinity];
    for (let state = 0, group = 0, at = 0; state < gains.length; state++) {
      let expected = 0;
      for (let input = 0; input < probabilities.length; input++) {
        let best = Infinity;
        for (const end = at + counts[group++]; at < end; at++) best = Math.min(best, costs[at] + bias[targets[at]]);
        expected += probabilities[input] * best;
      }
      gains[state] = expected - bias[state];
      least = Math.min(least, gains[state]);
      most = Math.max(most, gains[state]);
    }
    if (most - least <= TOLERANCE * scale) break;
    for (let state = 0; state < gains.length; state++) bias[state] += (1 - DAMPING) * (gains[state] - gains[0]);
  }
  return { cost: gains[0], bias };
}

/** The first of the choices that are cheapest in the long run, so that rounding never decides a tie. */
export function cheapest<Option extends Choice>(options: readonly Option[], bias: Float64Array): Option {
  const total = ({ cost, next }: Choice): number => cost + bias[next];
  const margin = 1e-7 * Math.max(...options.map(({ cost }) => cost));
  return options.reduce((best, option) => (total(option) < total(best) - margin ? option : best));
}
