import type { Codes } from "./codes.ts";
import type { Route } from "./routes.ts";
import type { State, States } from "./states.ts";

/** What the code ahead will cost more for each sampled state than for no debt. It steers choices, never soundness. */
export interface Outlook {
  readonly id: number;
  readonly costs: Float64Array;
  /** By the code of an operation put in front. */
  readonly earlier: (Outlook | undefined)[];
  /** Another with the same hash. */
  readonly twin: Outlook | undefined;
}

/** Outlooks price at most this many states. Any other is priced as the least of them that includes it. */
const SAMPLED_STATES = 32;
/** A blend is rounded to this share of the cheapest step, so that few outlooks differ. */
const GRAIN = 1 / 2;
const SHARES = 16;
/** Past this many outlooks, all are forgotten before the next graph. */
const REMEMBERED = 2 ** 16;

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
  readonly returning: number;
  readonly #states: States;
  readonly #sample: readonly State[];
  readonly #standIns: number[] = [];
  readonly #tables: SampledStep[][][] = [];
  readonly #known = new Map<number, Outlook>();
  readonly #blends = new Map<number, Outlook>();
  #count = 0;
  readonly #grain: number;
  /** The costs of the outlook that is being worked out. */
  readonly #draft: Float64Array;

  constructor(states: States, codes: Codes) {
    const { inputs } = states.space;
    const codeOf = (input: string): number => codes.of(input);
    this.returning = codes.of({ transfer: "return" });
    this.#states = states;
    const plain = [codeOf("ld"), codeOf("st")];
    const sample = new Set([states.none, states.start, states.unknown]);
    let cheapest = Number.POSITIVE_INFINITY;
    for (const codes of [plain, inputs.map((input) => codeOf(input))]) {
      for (const state of sample) {
        if (sample.size === SAMPLED_STATES) break;
        for (const { cost, next } of codes.flatMap((code) => states.successors(state, code))) {
          if (sample.size < SAMPLED_STATES) sample.add(next);
          if (cost > 0) cheapest = Math.min(cheapest, cost);
        }
      }
    }
    this.#sample = [...sample].sort((a, b) => a.size - b.size);
    this.#grain = GRAIN * (Number.isFinite(cheapest) ? cheapest : 1);
    this.#draft = new Float64Array(sample.size);
    this.end = this.#drafted();
    const either = (rest: Outlook): Outlook =>
      this.blend(this.before([plain[0]], rest), this.before([plain[1]], rest), 1 / 3);
    this.typical = either(either(either(this.end)));
  }

  #standIn(state: State): number {
    return this.#standIns[state.id] ?? this.#findStandIn(state);
  }

  #findStandIn(state: State): number {
    this.#standIns[state.id] = this.#sample.findIndex((sampled) => this.#states.includes(sampled, state));
    return this.#standIns[state.id];
  }

  get isFull(): boolean {
    return this.#count > REMEMBERED;
  }

  #drafted(): Outlook {
    const costs = this.#draft;
    let hash = 0;
    for (let i = 0; i < costs.length; i++) hash = (Math.imul(hash, 1021) + costs[i] / this.#grain) & 0x3fffffff;
    const twin = this.#known.get(hash);
    for (let known = twin; known; known = known.twin) {
      let same = 0;
      while (same < costs.length && costs[same] === known.costs[same]) same++;
      if (same === costs.length) return known;
    }
    const outlook = { id: this.#count++, costs: costs.slice(), earlier: [], twin };
    this.#known.set(hash, outlook);
    return outlook;
  }

  #stepBack(code: number, { costs }: Outlook): Outlook {
    this.#tables[code] ??= this.#sample.map((state) =>
      this.#states.successors(state, code).map(({ cost, next }) => ({ cost, next: this.#standIn(next) })),
    );
    const [table, draft] = [this.#tables[code], this.#draft];
    for (let i = 0; i < draft.length; i++) {
      let least = Number.POSITIVE_INFINITY;
      for (const { cost, next } of table[i]) least = Math.min(least, cost + costs[next]);
      draft[i] = least;
    }
    for (let i = draft.length - 1; i >= 0; i--) draft[i] -= draft[0];
    return this.#drafted();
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
    const shares = Math.round(share * SHARES);
    const key = (a.id * 2 ** 24 + b.id) * (SHARES + 1) + shares;
    let blend = this.#blends.get(key);
    if (!blend) {
      const [grain, part] = [this.#grain, shares / SHARES];
      for (let i = 0; i < a.costs.length; i++) {
        this.#draft[i] = grain * Math.round((a.costs[i] + part * (b.costs[i] - a.costs[i])) / grain);
      }
      blend = this.#drafted();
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
