/** A shim between its two judges. */
import type { Instruction, MemoryInstruction } from "../../litmus/instruction.ts";
import type { LitmusTest } from "../../litmus/test.ts";
import { FLUSH, type Model, SAME_SUFFIX, servesAs } from "../../model/model.ts";
import type { Shim } from "../../synth/shim.ts";
import { InputError, LimitError } from "../../text/errors.ts";
import { accessInputs, orderingOf } from "../../translate/vocabulary.ts";
import { testAccesses } from "./accesses.ts";
import type { Alphabet } from "./bodies.ts";
import type { Body } from "./body.ts";
import type { Signature } from "./classes.ts";
import { shimmedCode, sourceCode, testOf } from "./code.ts";
import { Judge } from "./judge.ts";
import { type Plan, type PlannedThread, planCycle } from "./plan.ts";

/** `refused` is for a test that the translator cannot express. */
type Verdict = "allowed" | "kept" | "lost" | "refused";

export function unlessRefused<T>(work: () => T): T | "refused" {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof LimitError)) return "refused";
    throw error;
  }
}

export class Trial {
  readonly shim: Shim;
  readonly upstream: Judge;
  readonly downstream: Judge;
  readonly alphabet: Alphabet;
  /** Many bodies are translated to the same code. */
  private readonly translations = new Map<string, number>();
  /** A body with promises follows its twin without, and is the same upstream. */
  private last: { readonly body: Body; readonly upstream: number } | undefined;

  constructor(shim: Shim, upstream: Model, downstream: Model) {
    this.shim = shim;
    this.upstream = new Judge(upstream, "upstream");
    this.downstream = new Judge(downstream, "downstream");
    const takes = (input: string): boolean => Object.hasOwn(shim.states[0].on, input);
    // A form with a suffix of its own has no instruction, and would be judged as a plain access.
    const hasInstruction = (input: string): boolean =>
      shim.states.every(({ on }) =>
        on[input].emit.every((name) => downstream.fences.some((fence) => fence.name === name) || orderingOf(name)),
      );
    const accesses = testAccesses(upstream, (input, kind, order) => {
      const instruction = { kind, order, address: { base: "x" } } as MemoryInstruction;
      if (!takes(input) || !hasInstruction(input)) return false;
      if (accessInputs({ shim, dialect: this.upstream.dialect, upstream }, instruction, false)?.join() !== input)
        return false;
      return kind === "rmw" || kind === "cas" || this.upstream.meaning.defines(instruction);
    });
    const fences = upstream.fences.filter((fence) => takes(fence.name));
    const canLeave = takes(FLUSH) && downstream.fences.some(servesAs("downstream"));
    this.alphabet = {
      accesses,
      fences: fences.map(({ name }) => name),
      controlFences: fences
        .filter(({ table }) => table.cells.flat().some(({ least, most }) => least !== most))
        .map(({ name }) => name),
      dependencies: upstream.dependencies.length > 0,
      boundaries: !canLeave ? "none" : shim.policy === "paper" ? "paid" : "unpaid",
    };
  }

  /** The shim's inputs that no test can make. */
  untested(): string[] {
    const { accesses, fences, boundaries } = this.alphabet;
    const made = [...accesses.flatMap(({ inputs }) => inputs), ...fences, ...(boundaries === "none" ? [] : [FLUSH])];
    return this.shim.inputs.map(({ name }) => name).filter((name) => !made.includes(name.replace(SAME_SUFFIX, "")));
  }

  source(plan: Plan): LitmusTest {
    return testOf(plan, plan.threads.map(sourceCode), this.upstream.dialect);
  }

  translated(plan: Plan): LitmusTest {
    const code = plan.threads.map((thread, at) => this.shimmed(thread, at));
    return testOf(plan, code, this.upstream.dialect);
  }

  verdict(plan: Plan): Verdict {
    return unlessRefused(() => {
      if (!this.upstream.forbids(this.source(plan))) return "allowed";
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
        this.upstream.signature(body, dialect, (thread) => sourceCode(thread, 0));
      this.last = { body, upstream };
      if (upstream === 0) return undefined;
      const key = this.translationKey(body);
      const downstream =
        this.translations.get(key) ?? this.downstream.signature(body, dialect, (thread) => this.shimmed(thread, 0));
      this.translations.set(key, downstream);
      return { upstream, downstream };
    });
  }

  private shimmed(thread: PlannedThread, at: number): Instruction[] {
    return shimmedCode(thread, at, this.shim, this.upstream.dialect);
  }

  private translationKey(body: Body): string {
    let key: string = body.entry;
    for (const { access, variable, dependency, early } of body.items) {
      key += ` ${access.kind} ${access.writes} ${variable} ${early} ${dependency?.kind} ${dependency?.on}`;
    }
    for (const instruction of this.shimmed(planCycle([{ body, relay: false }]).threads[0], 0)) {
      if (instruction.kind === "fence") key += ` ${instruction.name}`;
      else key += ` ${"form" in instruction ? instruction.form : instruction.kind}`;
    }
    return key;
  }
}
