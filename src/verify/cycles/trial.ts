/** A transducer between its two judges. */
import type { Instruction } from "../../isa/instruction.ts";
import type { LitmusTest } from "../../litmus/test.ts";
import { FLUSH, type Model, SAME_SUFFIX, servesAs } from "../../model/model.ts";
import { accessInputs, plainInputs } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { movesOf, type Transducer } from "../../synth/transducer.ts";
import { InputError, LimitError } from "../../text/errors.ts";
import { isExclusive, partOf, testAccesses } from "./accesses.ts";
import type { Alphabet } from "./bodies.ts";
import type { Body } from "./body.ts";
import type { Signature } from "./classes.ts";
import { testOf, translatedCode } from "./code.ts";
import { Judge } from "./judge.ts";
import type { Plan, PlannedThread } from "./plan.ts";
import { translate } from "./translation.ts";

/** What becomes of a plan's outcome. `refused` is for a test that a processor's dialect cannot express. */
type Fate = "allowed" | "kept" | "lost" | "refused";

export function unlessRefused<T>(work: () => T): T | "refused" {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof LimitError)) return "refused";
    throw error;
  }
}

export class Trial {
  readonly transducer: Transducer;
  readonly upstream: Judge;
  readonly downstream: Judge;
  readonly alphabet: Alphabet;
  private readonly inputs: readonly string[];
  /** Many bodies are translated to the same code. */
  private readonly translations = new Map<string, number>();
  /** Bodies that differ only in their translation follow each other, and are the same upstream. */
  private last: { readonly body: Body; readonly upstream: number } | undefined;

  constructor(transducer: Transducer, upstream: Model, downstream: Model) {
    this.transducer = transducer;
    this.upstream = new Judge(upstream, "upstream");
    this.downstream = new Judge(downstream, "downstream");
    this.inputs = Object.keys(transducer.states[transducer.start].on);
    const isWritable = (name: string): boolean =>
      this.downstream.forms.has(name) || downstream.fences.some((fence) => fence.name === name);
    const takes = (input: string): boolean =>
      this.inputs.includes(input) &&
      transducer.states.every((_, state) =>
        movesOf(transducer, state, input).every(({ emit }) => emit.every(isWritable)),
      );
    const emitsExclusive = (half: string): boolean[] =>
      this.inputs
        .filter((input) => isExclusive(input) && input.startsWith(half))
        .flatMap((input) => movesOf(transducer, transducer.start, input).map(({ emit }) => emit.some(isExclusive)));
    // After a plain load, the host's store-exclusive never succeeds, and every test of it would pass.
    const isUnreserved = emitsExclusive(STORE).includes(true) && emitsExclusive(LOAD).includes(false);
    const parts = [...accessInputs(upstream), ...plainInputs(upstream)]
      .filter(({ name, access, sameAddress }) => !sameAddress && takes(name) && this.upstream.forms.has(access.name))
      .map(partOf)
      .filter(({ kind }) => !isUnreserved || kind !== "store-exclusive");
    const fences = upstream.fences.filter(({ name }) => takes(name));
    const beyondFlush = transducer.policy === "paper" ? "paid" : "unpaid";
    const canLeave = downstream.fences.some(servesAs("downstream"));
    this.alphabet = {
      accesses: testAccesses(parts),
      fences: fences.map(({ name }) => name),
      controlFences: fences
        .filter(({ table }) => table.cells.flat().some(({ least, most }) => least !== most))
        .map(({ name }) => name),
      dependencies: upstream.dependencies.length > 0,
      boundaries: !takes(FLUSH) ? "none" : canLeave ? beyondFlush : "translated",
    };
  }

  /** The transducer's inputs that no test can make. */
  untested(): string[] {
    const { accesses, fences, boundaries } = this.alphabet;
    const made = accesses.flatMap(({ parts }) => parts.map(({ input }) => input));
    made.push(...fences, ...(boundaries === "none" ? [] : [FLUSH]));
    return this.inputs.filter((name) => !made.some((own) => name === own || name === own + SAME_SUFFIX));
  }

  translated(plan: Plan): LitmusTest {
    const code = plan.threads.map((thread, at) => this.translatedThread(thread, at));
    return testOf(plan, code, this.upstream.dialect);
  }

  fate(plan: Plan): Fate {
    return unlessRefused(() => {
      if (!this.upstream.forbids(this.upstream.written(plan))) return "allowed";
      return this.downstream.forbids(this.translated(plan)) ? "kept" : "lost";
    });
  }

  /** Absent for a body that upstream does not order, which makes no cycle forbidden. */
  signature(body: Body): Signature | "refused" | undefined {
    const { dialect } = this.upstream;
    return unlessRefused(() => {
      const isTwin = this.last?.body.items === body.items && this.last.body.entry === body.entry;
      const upstream =
        (isTwin ? this.last?.upstream : undefined) ??
        this.upstream.signature(body, dialect, (thread) => this.upstream.code(thread, 0));
      this.last = { body, upstream };
      if (upstream === 0) return undefined;
      const key = this.translationKey(body);
      const downstream =
        this.translations.get(key) ??
        this.downstream.signature(body, dialect, (thread) => this.translatedThread(thread, 0));
      this.translations.set(key, downstream);
      return { upstream, downstream };
    });
  }

  /** A shim that does not rely on dependencies is tested without them. */
  private translatedThread(thread: PlannedThread, at: number): Instruction[] {
    const { transducer, downstream } = this;
    return translatedCode(thread, at, translate(transducer, thread), downstream.forms, transducer);
  }

  private translationKey(body: Body): string {
    const keys = body.items.map(({ access, variable, dependency: link, early, foreign }) => {
      const dependency = link && `${link.kind} ${link.on} ${link.distance}`;
      return `${access.parts.map(({ kind }) => kind)} ${access.writes} ${variable} ${early} ${foreign} ${dependency}`;
    });
    for (const { item, emit } of translate(this.transducer, body)) for (const name of emit) keys[item] += `\t${name}`;
    return `${body.entry}\n${keys.join("\n")}`;
  }
}
