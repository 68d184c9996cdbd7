import type { Route } from "./routes.ts";
import type { State, States } from "./states.ts";

/** What the code ahead will cost more for each sampled state than for no debt. It steers choices, never soundness. */
export interface Outlook {
  readonly id: number;
  readonly costs: Float32Array;
  /** By the code of an operation put in front. */
  readonly earlier: (Outlook | undefined)[];
}

/** Outlooks price at most this many states. Any other is priced as the least of them that includes it. */
const SAMPLED_STATES = 96;
/** A blend is rounded to this share of the cheapest step, so that few outlooks differ. */
const GRAIN = 1 / 4;

interface SampledStep {
  readonly cost: number;
  readonly next: number;
}

/** Works backwards through code. Equal outlooks are one object, so most steps are a look-up. */
export class Outlooks {
  /** Nothing more runs. */
  readonly end: Outlook;
  /** Loads and stores in no known order. */
  readonly typical: Outlook;
  readonly #states: States;
  readonly #sample: readonly State[];
  readonly #standIns: number[] = [];
  readonly #tables: SampledStep[][][] = [];
  readonly #known = new Map<string, Outlook>();
  readonly #blends = new Map<string, Outlook>();
  readonly #grain: number;

  constructor(states: States, inputs: readonly string[]) {
    this.#states = states;
    const plain = [states.codeOf("ld"), states.codeOf("st")];
    const sample = new Set([states.none, states.start, states.unknown]);
    let cheapest = Number.POSITIVE_INFINITY;
    for (const codes of [plain, inputs.map((input) => states.codeOf(input))]) {
      for (const state of sample) {
        if (sample.size === SAMPLED_STATES) break;
        for (const { cost, next } of codes.flatMap((code) => states.steps(state, code))) {
          if (sample.size < SAMPLED_STATES) sample.add(next);
          if (cost > 0) cheapest = Math.min(cheapest, cost);
        }
      }
    }
    this.#sample = [...sample].sort((a, b) => a.size - b.size);
    this.#grain = GRAIN * (Number.isFinite(cheapest) ? cheapest : 1);
    this.end = this.#outlookOf(new Float32Array(sample.size));
    const either = (rest: Outlook): Outlook =>
      this.blend(this.before([plain[0]], rest), this.before([plain[1]], rest), 1 / 3);
    this.typical = either(either(either(this.end)));
  }

  #standIn(state: State): number {
    this.#standIns[state.id] ??= this.#sample.findIndex((sampled) => this.#states.includes(sampled, state));
    return this.#standIns[state.id];
  }

  #outlookOf(costs: Float32Array): Outlook {
    const key = String.fromCharCode(...new Uint16Array(costs.buffer));
    const outlook = this.#known.get(key) ?? { id: this.#known.size, costs, earlier: [] };
    this.#known.set(key, outlook);
    return outlook;
  }

  #stepBack(code: number, { costs }: Outlook): Outlook {
    this.#tables[code] ??= this.#sample.map((state) =>
      this.#states.steps(state, code).map(({ cost, next }) => ({ cost, next: this.#standIn(next) })),
    );
    const table = this.#tables[code];
    const earlier = new Float32Array(costs.length);
    let base = 0;
    for (let i = 0; i < costs.length; i++) {
      let least = Number.POSITIVE_INFINITY;
      for (const { cost, next } of table[i]) least = Math.min(least, cost + costs[next]);
      if (i === 0) base = least;
      earlier[i] = least - base;
    }
    return this.#outlookOf(earlier);
  }

  before(codes: readonly number[], after: Outlook): Outlook {
    let outlook = after;
    for (let i = codes.length - 1; i >= 0; i--) {
      outlook.earlier[codes[i]] ??= this.#stepBack(codes[i], outlook);
      outlook = outlook.earlier[codes[i]] as Outlook;
    }
    return outlook;
  }

  /** At a branch that goes to `b` with the probability `share`, and else to `a`. */
  blend(a: Outlook, b: Outlook, share: number): Outlook {
    if (a === b) return a;
    const key = `${a.id} ${b.id} ${Math.round(share * 64)}`;
    let blend = this.#blends.get(key);
    if (!blend) {
      const [grain, part] = [this.#grain, Math.round(share * 64) / 64];
      blend = this.#outlookOf(
        a.costs.map((cost, i) => grain * Math.round((cost + part * (b.costs[i] - cost)) / grain)),
      );
      this.#blends.set(key, blend);
    }
    return blend;
  }

  price(state: State, { costs }: Outlook): number {
    return costs[this.#standIn(state)];
  }

  /** The route of least cost with what follows, of those that put off what they can. */
  best(routes: readonly Route[], outlook: Outlook): Route {
    let [best, least] = [routes[0], Number.POSITIVE_INFINITY];
    for (const route of routes) {
      const total = route.cost + this.price(route.next, outlook);
      // Paying early must win by more than rounding can explain.
      if (total < least - (route.emit.length > 0 ? this.#grain : 0)) [best, least] = [route, total];
    }
    return best;
  }
}
