/** Enumerates candidate executions, and drops each as soon as its choices so far rule it out. */
import type { DialectName } from "../isa/dialect.ts";
import { printInstruction } from "../litmus/spelling.ts";
import { type LitmusTest, locate, type Proposition } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { Candidate, OPEN, type Variable } from "./candidate.ts";
import { INITIAL } from "./execution.ts";
import { compile, type FinalValue, type Predicate, Types } from "./final-state.ts";
import type { AxiomaticModel, CandidateJudge, Pruning } from "./model.ts";
import { modelsDefining, nativeAxioms } from "./models/index.ts";
import type { Path } from "./path.ts";
import { pathsOf } from "./paths.ts";

export const DEFAULT_UNROLL = 2;
export const DEFAULT_LIMIT = 1_000_000;

const NO_PRUNING: Pruning = { coherent: false, loadsInOrder: false, halvesInOrder: false, atomicity: "none" };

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
  const { architecture = "" } = model;
  if (
    Object.hasOwn(DIALECTS, architecture) &&
    DIALECTS[architecture as DialectName].model !== DIALECTS[test.dialect].model
  )
    throw new InputError(`the model ${model.name} is for ${architecture}, and this test is for ${test.dialect}`, {
      file: test.source?.file,
    });
  test.threads.forEach((code, thread) => {
    const index = code.findIndex(
      (instruction) => ("address" in instruction || instruction.kind === "fence") && !model.defines(instruction),
    );
    if (index < 0) return;
    const text = printInstruction(DIALECTS[test.dialect], code[index]) ?? code[index].kind;
    const others = modelsDefining(code[index]);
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
  private readonly unroll: number;
  private tried = 0;
  private cost = 1;
  private query: Query = { goal: undefined, visit: () => true };
  private goal: Predicate | undefined = undefined;
  private pruning: Pruning = NO_PRUNING;
  private judgeOfPaths: CandidateJudge | undefined = undefined;

  constructor(test: LitmusTest, { model, unroll = DEFAULT_UNROLL, limit = DEFAULT_LIMIT }: SearchOptions) {
    this.test = test;
    this.model = model ?? nativeAxioms(test.dialect);
    this.limit = limit;
    this.unroll = unroll;
    requireDefined(test, this.model);
    this.types = new Types(test);
    this.paths = pathsOf(test, unroll);
    this.candidate = new Candidate(test, this.types);
  }

  /** Gives whether the visitor stopped the search. */
  run(query: Query): boolean {
    this.query = query;
    this.pruning = query.incoherent ? NO_PRUNING : this.model.pruning(this.candidate.conventions);
    this.goal = query.goal && compile(query.goal, this.types);
    return this.choosePaths([]);
  }

  /** The judge of the candidate that is being visited. */
  judge(): CandidateJudge {
    if (!this.judgeOfPaths) {
      this.candidate.requireOneSize();
      this.judgeOfPaths = this.model.judge(this.candidate);
    }
    return this.judgeOfPaths;
  }

  /** In how many ways the model allows that candidate. */
  allowed(): number {
    const ways = this.judge().allowed();
    if (ways > 0) this.candidate.requireMeaning();
    return ways;
  }

  private count(): void {
    this.tried += this.cost;
    if (this.tried <= this.limit) return;
    const loops = this.unroll > 0 && this.paths.some((paths) => paths.some(({ ending }) => ending === "loop"));
    const advice = loops ? `shorten its loops with --unroll ${this.unroll - 1}` : "make the test smaller";
    const reason = `stopped at the limit of ${this.limit} candidate executions; raise it with --limit, or ${advice}`;
    throw new LimitError(reason, { file: this.test.source?.file });
  }

  private choosePaths(chosen: Path[]): boolean {
    if (chosen.length === this.paths.length) {
      const { wanted = (paths) => paths.every(({ ending }) => ending === "complete") } = this.query;
      if (!wanted(chosen)) return false;
      this.candidate.follow(chosen.slice());
      this.judgeOfPaths = undefined;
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
      if (this.pruning.coherent) waitingThread = events[write].thread;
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
    const { coherent, halvesInOrder } = this.pruning;
    const oldest = coherent ? this.oldestVisible(variable, position) : -1;
    // Even a write that is too old to be seen ends the choices, if it follows the read in its thread.
    for (let rank = -1; rank < order.length; rank++) {
      const source = rank < 0 ? INITIAL : order[rank];
      if (source === read + 1 && this.isOneInstruction(read, source)) {
        if (halvesInOrder) break;
        continue;
      }
      if (coherent && this.inProgramOrder(read, source)) break;
      if (rank < oldest) continue;
      readsFrom[read] = source;
      if (this.viable() && this.chooseRead(index, position + 1)) return true;
    }
    readsFrom[read] = OPEN;
    return false;
  }

  private isOneInstruction(read: number, write: number): boolean {
    return this.candidate.events[write].atomic === "amo" && this.candidate.pairedRead(write) === read;
  }

  private inProgramOrder(first: number, second: number): boolean {
    const { events } = this.candidate;
    return first >= 0 && first < second && events[first].thread === events[second].thread;
  }

  /** The lowest rank in coherence order that a read may see, where -1 is the initial value. */
  private oldestVisible({ reads, order }: Variable, position: number): number {
    const { events, readsFrom } = this.candidate;
    const { loadsInOrder, atomicity } = this.pruning;
    const read = reads[position];
    const { thread } = events[read];
    const seenBefore = position > 0 && loadsInOrder && this.inProgramOrder(reads[position - 1], read);
    let oldest = seenBefore ? order.indexOf(readsFrom[reads[position - 1]]) : -1;
    let lastForeign = -1;
    for (let rank = 0; rank < order.length; rank++) {
      const write = order[rank];
      if (events[write].thread !== thread) lastForeign = rank;
      else if (write < read) oldest = Math.max(oldest, rank);
      // No other thread writes between the halves of an atomic pair.
      else if (atomicity !== "none" && this.candidate.pairedRead(write) === read) return Math.max(oldest, lastForeign);
      else if (atomicity !== "always") break;
    }
    return oldest;
  }
}
