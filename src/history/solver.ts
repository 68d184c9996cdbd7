// Conflict-driven clause learning. A dead end is traced back to the few choices that caused it and is never tried
// again, which keeps unrelated choices, such as those of another view, from multiplying the search.

/** Twice the number of a yes-or-no choice, plus one for "no". */
export type Literal = number;
export const TRUE: Literal = 0;
export const FALSE: Literal = 1;

export function negate(literal: Literal): Literal {
  return literal ^ 1;
}

/** Gives choices a meaning beyond the clauses. */
export interface Theory {
  /** Takes a literal as true. Returns a clause that is now false, if there is one. */
  assume(literal: Literal): Literal[] | undefined;
  retract(literal: Literal): void;
  /** The clause that forced a literal which the theory passed to `imply` with this `hint`. */
  explain(literal: Literal, hint: number): Literal[];
}

/** Steps charged for what takes memory, so that the limit on steps bounds memory too. */
const STEPS_PER_CHOICE = 400;
const STEPS_PER_CLAUSE = 100;

export class Solver {
  readonly spend: (steps: number) => void;
  private contradicted = false;
  // By literal.
  private readonly holds: boolean[] = [true, false];
  private readonly watchers: Literal[][][] = [[], []];
  // By choice.
  /** What the choice is about, in its theory's own terms. */
  readonly subjects: number[] = [0];
  private readonly theories: (Theory | undefined)[] = [undefined];
  private readonly levels: number[] = [0];
  private readonly reasons: (Literal[] | number)[] = [0];
  private readonly preferred: Literal[] = [TRUE];
  private readonly places: number[] = [0];
  /** Choices are made from the end, to which those in a conflict move. All after `cursor` are made. */
  private agenda: number[] = [0];
  private cursor = 0;
  private readonly trail: Literal[] = [];
  private readonly decisions: number[] = [];
  private propagated = 0;

  constructor(spend: (steps: number) => void) {
    this.spend = spend;
  }

  choice(likely: boolean, theory?: Theory, subject = 0): Literal {
    this.spend(STEPS_PER_CHOICE);
    const literal = this.holds.length;
    this.holds.push(false, false);
    this.watchers.push([], []);
    this.theories.push(theory);
    this.subjects.push(subject);
    this.levels.push(0);
    this.reasons.push(0);
    this.preferred.push(likely ? literal : negate(literal));
    this.cursor = this.agenda.push(literal >> 1) - 1;
    this.places.push(this.cursor);
    return literal;
  }

  /** At least one of the literals must hold. */
  require(...literals: Literal[]): void {
    this.spend(literals.length);
    if (literals.some((literal) => this.holds[literal])) return;
    const clause = literals.filter((literal) => !this.holds[negate(literal)]);
    if (clause.length === 0) this.contradicted = true;
    else if (clause.length === 1) this.imply(clause[0], clause);
    else this.watch(clause);
  }

  imply(literal: Literal, reason: Literal[] | number): void {
    if (this.holds[literal] || this.holds[negate(literal)]) return;
    this.holds[literal] = true;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  /** Whether all requirements can be met, or nothing if that is still open after so many conflicts. It can resume. */
  solve(mostConflicts: number): boolean | undefined {
    if (this.contradicted) return false;
    for (let conflicts = 0; ; ) {
      const conflict = this.propagate();
      if (conflict) {
        if (this.decisions.length === 0) return false;
        this.learn(conflict);
        conflicts++;
      } else if (conflicts >= mostConflicts) {
        this.backtrack(0);
        return undefined;
      } else if (!this.decide()) return true;
    }
  }

  private watch(clause: Literal[]): void {
    this.spend(STEPS_PER_CLAUSE + clause.length);
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  private decide(): boolean {
    for (; this.cursor > 0; this.cursor--) {
      const literal = this.preferred[this.agenda[this.cursor]];
      if (this.holds[literal] || this.holds[negate(literal)]) continue;
      this.decisions.push(this.trail.length);
      this.imply(literal, 0);
      return true;
    }
    return false;
  }

  private propagate(): Literal[] | undefined {
    while (this.propagated < this.trail.length) {
      const literal = this.trail[this.propagated++];
      const conflict = this.theories[literal >> 1]?.assume(literal) ?? this.visitWatchers(negate(literal));
      if (conflict) return conflict;
    }
    return undefined;
  }

  /** A clause watches its first two literals, and needs a look only when one of them turns false. */
  private visitWatchers(falsified: Literal): Literal[] | undefined {
    const { holds } = this;
    const clauses = this.watchers[falsified];
    this.spend(1 + clauses.length);
    for (let index = clauses.length - 1; index >= 0; index--) {
      const clause = clauses[index];
      const other = clause[0] ^ clause[1] ^ falsified;
      if (holds[other]) continue;
      let free = 2;
      while (free < clause.length && holds[negate(clause[free])]) free++;
      if (free === clause.length) {
        if (holds[negate(other)]) return clause;
        this.imply(other, clause);
        continue;
      }
      clause[0] = other;
      clause[1] = clause[free];
      clause[free] = falsified;
      this.watchers[clause[1]].push(clause);
      clauses[index] = clauses[clauses.length - 1];
      clauses.pop();
    }
    return undefined;
  }

  private reasonFor(literal: Literal): Literal[] {
    const reason = this.reasons[literal >> 1];
    return typeof reason === "number" ? (this.theories[literal >> 1] as Theory).explain(literal, reason) : reason;
  }

  /** Resolves a conflict until one literal of the latest decision is left, and jumps back to where that is forced. */
  private learn(conflict: Literal[]): void {
    const { levels, trail } = this;
    const involved = new Set<number>();
    const older: Literal[] = [];
    let open = 0;
    let index = trail.length;
    for (let clause = conflict; ; clause = this.reasonFor(trail[index])) {
      for (const literal of clause) {
        const choice = literal >> 1;
        if (levels[choice] === 0 || involved.has(choice)) continue;
        involved.add(choice);
        if (levels[choice] === this.decisions.length) open++;
        else older.push(literal);
      }
      do index--;
      while (!involved.has(trail[index] >> 1));
      if (--open === 0) break;
    }
    older.sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    const learned = [negate(trail[index]), ...older];
    this.promote(involved);
    this.backtrack(older.length > 0 ? levels[older[0] >> 1] : 0);
    if (older.length > 0) this.watch(learned);
    this.imply(learned[0], learned);
  }

  private promote(choices: ReadonlySet<number>): void {
    const { places } = this;
    for (const choice of [...choices].sort((a, b) => places[a] - places[b])) {
      this.agenda[places[choice]] = 0;
      places[choice] = this.agenda.push(choice) - 1;
    }
    if (this.agenda.length < 2 * places.length) return;
    this.agenda = this.agenda.filter((choice, place) => choice !== 0 || place === 0);
    for (const [place, choice] of this.agenda.entries()) places[choice] = place;
    this.cursor = this.agenda.length - 1;
  }

  private backtrack(level: number): void {
    if (level >= this.decisions.length) return;
    const { trail } = this;
    const kept = this.decisions[level];
    for (let index = trail.length - 1; index >= kept; index--) {
      const literal = trail[index];
      this.holds[literal] = false;
      this.preferred[literal >> 1] = literal;
      this.theories[literal >> 1]?.retract(literal);
      this.cursor = Math.max(this.cursor, this.places[literal >> 1]);
    }
    trail.length = kept;
    this.decisions.length = level;
    this.propagated = kept;
  }
}
