/** Binary relations over the events 0 to size-1, as a row of bits for each event. */

/** One row of bits. */
export type EventSet = readonly number[];

/** How a relation was made, so that one of its edges can be traced back to named relations. */
type Origin = "given" | "union" | "sequence" | "closure" | "part";

const NO_OPERANDS: readonly Relation[] = [];
// Plain arrays of this size are far cheaper to allocate than typed ones, and cheapest to copy.
const blanks: number[][] = [];

function zeros(length: number): number[] {
  if (length > 512) return new Array(length).fill(0);
  blanks[length] ??= Array.from({ length }, () => 0);
  return blanks[length].slice();
}

export function eventSet<T>(events: readonly T[], belongs: (event: T) => boolean): EventSet {
  const set = zeros((events.length + 31) >> 5);
  for (let event = 0; event < events.length; event++) if (belongs(events[event])) set[event >> 5] |= 1 << event;
  return set;
}

/** Only `add` changes a relation; every other method makes a new one. */
export class Relation {
  declare readonly size: number;
  declare readonly origin: Origin;
  declare readonly operands: readonly Relation[];
  declare readonly name: string | undefined;
  declare private readonly words: number;
  declare private readonly bits: number[];

  constructor(size: number, name?: string, origin: Origin = "given", operands = NO_OPERANDS, bits?: number[]) {
    this.size = size;
    this.name = name;
    this.origin = origin;
    this.operands = operands;
    this.words = (size + 31) >> 5;
    this.bits = bits ?? zeros(size * this.words);
  }

  add(from: number, to: number): void {
    this.bits[from * this.words + (to >> 5)] |= 1 << to;
  }

  has(from: number, to: number): boolean {
    return (this.bits[from * this.words + (to >> 5)] & (1 << to)) !== 0;
  }

  /** The same edges, under the name that explanations give them. */
  as(name: string): Relation {
    return new Relation(this.size, name, "given", NO_OPERANDS, this.bits);
  }

  or(...others: Relation[]): Relation {
    const bits = this.bits.slice();
    for (let index = 0; index < others.length; index++) {
      const more = others[index].bits;
      for (let at = 0; at < bits.length; at++) bits[at] |= more[at];
    }
    others.push(this);
    return new Relation(this.size, undefined, "union", others, bits);
  }

  and(other: Relation): Relation {
    const bits = this.bits.slice();
    for (let at = 0; at < bits.length; at++) bits[at] &= other.bits[at];
    return this.part(bits);
  }

  minus(other: Relation): Relation {
    const bits = this.bits.slice();
    for (let at = 0; at < bits.length; at++) bits[at] &= ~other.bits[at];
    return this.part(bits);
  }

  /** `[set]; this` */
  from(set: EventSet): Relation {
    const { size, words } = this;
    const bits = this.bits.slice();
    for (let event = 0; event < size; event++) {
      if (set[event >> 5] & (1 << event)) continue;
      for (let word = 0; word < words; word++) bits[event * words + word] = 0;
    }
    return this.part(bits);
  }

  /** `this; [set]` */
  to(set: EventSet): Relation {
    const { words } = this;
    const bits = this.bits.slice();
    for (let row = 0; row < bits.length; row += words) {
      for (let word = 0; word < words; word++) bits[row + word] &= set[word];
    }
    return this.part(bits);
  }

  /** `this; next` */
  seq(next: Relation): Relation {
    const { words, bits: first } = this;
    const second = next.bits;
    const bits = zeros(first.length);
    for (let row = 0; row < first.length; row += words) {
      for (let word = 0; word < words; word++) {
        for (let rest = first[row + word]; rest !== 0; rest &= (rest - 1) | 0) {
          const middle = (word * 32 + 31 - Math.clz32(rest ^ (rest - 1))) * words;
          for (let column = 0; column < words; column++) bits[row + column] |= second[middle + column];
        }
      }
    }
    return new Relation(this.size, undefined, "sequence", [this, next], bits);
  }

  inverse(): Relation {
    const inverse = new Relation(this.size);
    for (let from = 0; from < this.size; from++) {
      for (let to = 0; to < this.size; to++) if (this.has(from, to)) inverse.add(to, from);
    }
    return inverse;
  }

  /** The transitive closure, by Warshall's algorithm. */
  plus(): Relation {
    const { size, words } = this;
    const bits = this.bits.slice();
    for (let middle = 0; middle < size; middle++) {
      const word = middle >> 5;
      const bit = 1 << middle;
      for (let row = 0; row < bits.length; row += words) {
        if ((bits[row + word] & bit) === 0) continue;
        for (let column = 0; column < words; column++) bits[row + column] |= bits[middle * words + column];
      }
    }
    return new Relation(size, undefined, "closure", [this], bits);
  }

  /** The reflexive closure. */
  optional(): Relation {
    const optional = this.part(this.bits.slice());
    for (let event = 0; event < this.size; event++) optional.add(event, event);
    return optional;
  }

  star(): Relation {
    return this.plus().optional();
  }

  /** The edges from an event to itself. */
  loops(): Relation {
    return this.and(new Relation(this.size).optional());
  }

  /** The events that an edge leads to. */
  range(): EventSet {
    const set = zeros(this.words);
    for (let at = 0; at < this.bits.length; at++) set[at % this.words] |= this.bits[at];
    return set;
  }

  isEmpty(): boolean {
    for (let at = 0; at < this.bits.length; at++) if (this.bits[at] !== 0) return false;
    return true;
  }

  isIrreflexive(): boolean {
    for (let event = 0; event < this.size; event++) if (this.has(event, event)) return false;
    return true;
  }

  /** Drops events with no successor left, last first as most edges point forwards, until none remains or none can go. */
  isAcyclic(): boolean {
    const { size, words, bits } = this;
    const dropped = zeros(words);
    for (let left = size, before = -1; left > 0; ) {
      if (left === before) return false;
      before = left;
      for (let event = size - 1; event >= 0; event--) {
        if (dropped[event >> 5] & (1 << event)) continue;
        let successors = 0;
        for (let word = 0; word < words; word++) successors |= bits[event * words + word] & ~dropped[word];
        if (successors !== 0) continue;
        dropped[event >> 5] |= 1 << event;
        left--;
      }
    }
    return true;
  }

  private part(bits: number[]): Relation {
    return new Relation(this.size, undefined, "part", [this], bits);
  }
}
