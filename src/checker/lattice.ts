import { cached } from "../text/cached.ts";
import type { Obligation } from "./obligations.ts";

/** A member of the lattice: the obligations that some path to a point leaves unmet. Equal sets are one object. */
export interface Unmet {
  readonly id: number;
  readonly obligations: readonly Obligation[];
  /** By the `id` of a transfer function. */
  readonly results: (Applied | undefined)[];
  /** By the `id` of the other set. */
  readonly joins: (Unmet | undefined)[];
}

export interface Applied {
  readonly unmet: Unmet;
  /** What went wrong on the way. */
  readonly fault: string | undefined;
}

/** `left(a ∪ b)` must be `left(a) ∪ left(b)`, which makes the analysis exact for paths and lets it end. */
export interface Definition {
  left(before: readonly Obligation[]): readonly Obligation[];
  fault?(before: readonly Obligation[]): string | undefined;
}

export interface TransferFunction extends Definition {
  readonly id: number;
}

/** Sets of obligations under union. A large graph meets few of them, so each join and transfer is computed once. */
export class Lattice {
  readonly #numbers = new Map<string, number>();
  readonly #numbered = new Map<Obligation, number>();
  readonly #obligations: Obligation[] = [];
  readonly #sets = new Map<string, Unmet>();
  #functions = 0;

  #numberOf(obligation: Obligation): number {
    const known = this.#numbered.get(obligation);
    if (known !== undefined) return known;
    const { afterWrite, towards, elsewhereOnly, awaits, metBy, chain, reached } = obligation;
    const key = `${afterWrite} ${towards} ${elsewhereOnly} ${awaits} ${metBy} ${chain} ${reached}`;
    return cached(this.#numbers, key, () => {
      this.#numbered.set(obligation, this.#obligations.length);
      return this.#obligations.push(obligation) - 1;
    });
  }

  setOf(obligations: readonly Obligation[]): Unmet {
    const numbers = [...new Set(obligations.map((obligation) => this.#numberOf(obligation)))].sort((a, b) => a - b);
    return cached(this.#sets, numbers.join(), () => ({
      id: this.#sets.size,
      obligations: numbers.map((number) => this.#obligations[number]),
      results: [],
      joins: [],
    }));
  }

  join(a: Unmet, b: Unmet): Unmet {
    if (a === b) return a;
    a.joins[b.id] ??= this.setOf([...a.obligations, ...b.obligations]);
    return a.joins[b.id] as Unmet;
  }

  transferFunction(definition: Definition): TransferFunction {
    return { ...definition, id: this.#functions++ };
  }

  apply(transfer: TransferFunction, before: Unmet): Applied {
    before.results[transfer.id] ??= {
      unmet: this.setOf(transfer.left(before.obligations)),
      fault: transfer.fault?.(before.obligations),
    };
    return before.results[transfer.id] as Applied;
  }
}
