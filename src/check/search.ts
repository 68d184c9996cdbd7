/** Enumerates candidate executions, and drops each as soon as its choices so far rule it out. */
import { DIALECTS } from "../litmus/dialects/index.ts";
import { printInstruction } from "../litmus/spelling.ts";
import { type LitmusTest, locate, type Proposition } from "../litmus/test.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { Candidate, OPEN, type Variable } from "./candidate.ts";
import { INITIAL, type Program } from "./execution.ts";
import { compile, type FinalValue, type Predicate, Types } from "./final-state.ts";
import type { AxiomaticModel, Axioms } from "./model.ts";
import { NATIVE_MODELS, WRITTEN_MODELS } from "./models/index.ts";
import type { Path } from "./path.ts";
import { pathsOf } from "./paths.ts";

export const DEFAULT_UNROLL = 2;
export const DEFAULT_LIMIT = 1_000_000;

export interface SearchOptions {
  /** By default, the model of the test's dialect. */
  readonly model?: AxiomaticModel | undefined;
  /** How often a loop may jump back. */
  readonly unroll?: number | undefined;
  /** How many candidates, whole or partial, may be tried. */
  readonly limit?: number | undefined;
}

interface Query {
  /** Only candidates that end like this are wanted. */
  readonly goal: Proposition | undefined;
  /** Whether paths that end in this way are wanted. By default only complete ones are. */
  readonly wanted?: (paths: readonly Path[]) => boolean;
  /** Also visit candidates that break coherence or atomicity. */
  readonly incoherent?: boolean;
  /** Gives true to stop. The candidate is valid during the call, and after it if the search stops. */
  visit(candidate: Candidate): boolean;
}

function requireDefined(test: LitmusTest, model: AxiomaticModel): void {
  test.threads.forEach((code, thread) => {
    const index = code.findIndex(
      (instruction) => ("address" in instruction || instruction.kind === "fence") && !model.defines(instruction),
    );
    if (index < 0) return;
    const text = printInstruction(DIALECTS[test.dialect], code[index]) ?? code[index].kind;
    const others = [...WRITTEN_MODELS.values()].filter((other) => other.defines(code[index])).map(({ name }) => name);
    const reason = `the model ${model.name} gives no meaning to ${quote(text)}; these do: ${others.join(", ")}`;
    throw new InputError(reason, locate(test, thread, index));
  });
}

export class Search {
  readonly model: AxiomaticModel;
  readonly types: Types;
  private readonly test: LitmusTest;
  private readonly paths: Path[][];
  private readonly candidate: Candidate;
  private readonly limit: number;
  private tried = 0;
  private cost = 1;
  private query: Query = { goal: undefined, visit: () => true };
  private goal: Predicate | undefined = undefined;
  private prepared: { readonly program: Program; readonly axioms: Axioms } | undefined = undefined;

  constructor(test: LitmusTest, { model, unroll = DEFAULT_UNROLL, limit = DEFAULT_LIMIT }: SearchOptions) {
    this.test = test;
    this.model = model ?? NATIVE_MODELS[test.dialect];
    this.limit = limit;
    requireDefined(test, this.model);
    this.types = new Types(test);
    this.paths = pathsOf(test, unroll);
    this.candidate = new Candidate(test, this.types);
  }

  /** Gives whether the visitor stopped the search. */
  run(query: Query): boolean {
    this.query = query;
    this.goal = query.goal && compile(query.goal, this.types);
    return this.choosePaths([]);
  }

  /** Whether the model allows the coherent candidate that is being visited. */
  allows(): boolean {
    const program = this.candidate.program();
    if (this.prepared?.program !== program) this.prepared = { program, axioms: this.model.axioms(program) };
    if (this.prepared.axioms(this.candidate.communication())) return false;
    this.candidate.requireMeaning();
    return true;
  }

  private count(): void {
    this.tried += this.cost;
    if (this.tried <= this.limit) return;
    const reason = `stopped at the limit of ${this.limit} candidate executions; raise it with --limit, or make the test smaller`;
    throw new LimitError(reason, { file: this.test.source?.file });
  }

  private choosePaths(chosen: Path[]): boolean {
    if (chosen.length === this.paths.length) {
      const { wanted = (paths) => paths.every(({ ending }) => ending === "complete") } = this.query;
      if (!wanted(chosen)) return false;
      this.candidate.follow(chosen.slice());
      // Judging takes longer on a large execution, so it uses the limit up sooner.
      this.cost = Math.max(1, Math.floor((this.candidate.events.length / 24) ** 3));
      return this.viable() && this.chooseVariable(0);
    }
    const known: FinalValue = (place) => {
      const value = typeof place === "string" ? undefined : chosen[place.thread]?.get(place.register).value;
      return typeof value === "object" ? undefined : value;
    };
    const options = this.paths[chosen.length];
    for (const path of options) {
      this.count();
      chosen.push(path);
      if ((options.length === 1 || this.goal?.(known) !== false) && this.choosePaths(chosen)) return true;
      chosen.pop();
    }
    return false;
  }

  /** Whether the choices so far may still lead to a wanted candidate. */
  private viable(): boolean {
    const { candidate, goal } = this;
    this.count();
    candidate.changed();
    return candidate.feasible() !== false && goal?.(candidate.finalValue) !== false;
  }

  private chooseVariable(index: number): boolean {
    const { candidate, goal } = this;
    if (index < candidate.variables.length)
      return this.chooseWrite(index, candidate.variables[index].writes.length - 1);
    // What is still open now rests on itself.
    if (!candidate.feasible() || (goal && !goal(candidate.finalValue))) return false;
    return this.query.visit(candidate);
  }

  /** Fills the coherence order from its end, so that the final value is known first. */
  private chooseWrite(index: number, rank: number): boolean {
    if (rank < 0) return this.chooseRead(index, 0);
    const { events, variables } = this.candidate;
    const { writes, order } = variables[index];
    let waitingThread = -1;
    for (let at = writes.length - 1; at >= 0; at--) {
      const write = writes[at];
      if (order.includes(write) || events[write].thread === waitingThread) continue;
      // A thread's writes keep their order.
      if (!this.query.incoherent) waitingThread = events[write].thread;
      order[rank] = write;
      if (this.viable() && this.chooseWrite(index, rank - 1)) return true;
    }
    order[rank] = OPEN;
    return false;
  }

  private chooseRead(index: number, position: number): boolean {
    const { readsFrom, variables } = this.candidate;
    const variable = variables[index];
    if (position === variable.reads.length) return this.chooseVariable(index + 1);
    const read = variable.reads[position];
    const { order } = variable;
    const { incoherent } = this.query;
    for (let rank = incoherent ? -1 : this.oldestVisible(variable, position); rank < order.length; rank++) {
      const source = rank < 0 ? INITIAL : order[rank];
      if (!incoherent && this.inProgramOrder(read, source)) break;
      readsFrom[read] = source;
      if (this.viable() && this.chooseRead(index, position + 1)) return true;
    }
    readsFrom[read] = OPEN;
    return false;
  }

  private inProgramOrder(first: number, second: number): boolean {
    const { events } = this.candidate;
    return first >= 0 && first < second && events[first].thread === events[second].thread;
  }

  /** The lowest rank in coherence order that a read may see, where -1 is the initial value. */
  private oldestVisible({ reads, order }: Variable, position: number): number {
    const { events, readsFrom } = this.candidate;
    const read = reads[position];
    const { thread } = events[read];
    const seenBefore = position > 0 && !this.model.loadLoadHazard && this.inProgramOrder(reads[position - 1], read);
    let oldest = seenBefore ? order.indexOf(readsFrom[reads[position - 1]]) : -1;
    let lastForeign = -1;
    for (let rank = 0; rank < order.length; rank++) {
      const write = order[rank];
      if (events[write].thread !== thread) lastForeign = rank;
      else if (write < read) oldest = Math.max(oldest, rank);
      // No other thread writes between the halves of an atomic pair.
      else if (this.candidate.pairedRead(write) === read) return Math.max(oldest, lastForeign);
      else if (this.model.ownWriteEndsAtomicity) break;
    }
    return oldest;
  }
}
