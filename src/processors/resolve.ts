/** From instructions as people spell them to the operations of a model. */
import { loopsOf, spellableAccesses } from "../isa/loops.ts";
import type { MemoryEffect } from "../isa/table.ts";
import { listModels } from "../model/catalogue.ts";
import { type Access, type AccessOperation, type Fence, type Model, sameName } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { InputError, type Location } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { PROCESSORS, processorOf } from "./index.ts";
import { effectOf, meaningsOf, spellingsOf, squeezed } from "./look-up.ts";
import { findSkip, LABELS, statementsIn } from "./statements.ts";
import { unknownSpelling } from "./unknown-spelling.ts";

export type SpeltOperation = {
  /** As the model names it. */
  readonly name: string;
  /** The feature level that the spelling needs. */
  readonly level?: string | undefined;
} & (
  | { readonly type: "fence"; readonly fence: Fence }
  | { readonly type: "access"; readonly access: Access; readonly plainOnly: boolean }
);

export interface ResolveOptions {
  /**
   * The guest operation that the sequence stands for. It tells whether `mov` loads or stores, and whether a loop is an
   * `rmw` or a `cas`. Under `ld`, `st` and `fence`, a locked instruction counts for the full fence that it is.
   */
  readonly standsFor?: AccessOperation | "fence" | undefined;
  /** Of the text, for errors. */
  readonly location?: Location | undefined;
}

interface Written {
  readonly text: string;
  readonly meanings: readonly MemoryEffect[];
}

const MAX_INSTRUCTIONS = 64;
const MAX_INSTRUCTION_LENGTH = 200;

/** The instructions of a sequence, without labels. In `lock; xadd`, the prefix belongs to what follows. */
export function instructionsIn(model: Model, text: string): string[] {
  const prefix = processorOf(model)?.prefix;
  const parts = statementsIn(text).map((part) => part.replace(LABELS, ""));
  const joined = parts.map((part) => (prefix?.test(part.toLowerCase()) ? `${part} ` : `${part};`)).join("");
  return joined.split(";").filter((part) => part.trim() !== "");
}

class Resolver {
  private readonly model: Model;
  private readonly options: ResolveOptions;

  constructor(model: Model, options: ResolveOptions) {
    this.model = model;
    this.options = options;
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.options.location);
  }

  /** An `asm` key may be a sequence itself, so the longest run that is one counts as one instruction. */
  private read(texts: readonly string[]): Written[] {
    if (texts.length === 0) return [];
    const own = [...this.model.accesses.filter(({ loop }) => !loop), ...this.model.fences];
    for (let length = texts.length; length > 1; length--) {
      const text = squeezed(texts.slice(0, length).join(";"));
      const meanings = own.filter((known) => spellingsOf(known).includes(text)).map(effectOf);
      if (meanings.length > 0) return [{ text, meanings }, ...this.read(texts.slice(length))];
    }
    const meanings = meaningsOf(this.model, texts[0]);
    if (meanings.length === 0) this.fail(unknownSpelling(this.model, texts[0]));
    const operands = meanings[0].role === "branch" ? [] : texts[0].split(/[\s,+]+/).slice(1);
    const isBarrier = (text: string): boolean => meaningsOf(this.model, text)[0]?.barrier ?? false;
    const swallowed = operands.find(
      (word, at) => /^[a-z]{3}/i.test(word) && (isBarrier(word) || isBarrier(operands.slice(at).join(" "))),
    );
    if (swallowed) this.fail(`${quote(texts[0])} has ${swallowed} among its operands; put \`;\` between instructions`);
    return [{ text: texts[0], meanings }, ...this.read(texts.slice(1))];
  }

  /** Bare, `add` is arithmetic and `ldr` an ordinary load, whatever other operands would make of them. */
  private choose({ text, meanings }: Written): MemoryEffect {
    const { standsFor } = this.options;
    const single = meanings.filter(({ accesses }) => accesses.length === 1);
    if (meanings[0].accesses.length !== 1 || single.length < 2 || meanings[0].fullyOrdered) return meanings[0];
    const wanted = single.find(({ accesses }) => accesses[0].operation === standsFor);
    if (wanted) return wanted;
    const names = [...new Set(single.map(({ accesses }) => accesses[0].name))].sort();
    if (names.length > 1)
      this.fail(`${quote(text)} may be ${names.join(" or ")}: give its operands, or write that name`);
    return single[0];
  }

  private fence(name: string, text: string): SpeltOperation {
    const fence = this.model.fences.find((known) => sameName(known.name, name));
    if (!fence) this.fail(`${quote(text)} is the fence ${name}, which ${this.model.name} does not describe`);
    return { type: "fence", name: fence.name, fence };
  }

  private access(name: string, text: string, effect?: MemoryEffect): SpeltOperation {
    const accesses = [...spellableAccesses(this.model), ...formsOf(this.model, "rmw"), ...formsOf(this.model, "cas")];
    const access = accesses.find((known) => known.name === name);
    if (!access) this.fail(`${quote(text)} is the access ${name}, which ${this.model.name} does not describe`);
    return {
      type: "access",
      name,
      access,
      level: effect?.level ?? access.level,
      plainOnly: effect?.plainOnly ?? false,
    };
  }

  /** From an exclusive load to its store. An `rmw` needs no test before the store, so a loop with one is a `cas`. */
  private loop(body: readonly MemoryEffect[], text: string): SpeltOperation {
    const { standsFor } = this.options;
    const between = body.slice(1, -1);
    if (between.some(({ accesses, fence }) => accesses.length > 0 || fence)) {
      this.fail(`${quote(text)} has a fence or an access inside an exclusive pair, which no model describes`);
    }
    const tests = between.some(({ role }) => role !== undefined);
    const operation = standsFor === "rmw" || standsFor === "cas" ? standsFor : tests ? "cas" : "rmw";
    const halves = [body[0], body[body.length - 1]].map(({ accesses }) => this.access(accesses[0].name, text).name);
    const loop = loopsOf(this.model).find((known) => known.operation === operation && `${known.loop}` === `${halves}`);
    return this.access((loop as Access).name, text);
  }

  /** As a guest's load or store, a locked instruction is that access with the full fence on its open side. */
  private lockedAs(effects: readonly MemoryEffect[], at: number, text: string): SpeltOperation[] | undefined {
    const { standsFor } = this.options;
    const fullFence = processorOf(this.model)?.fullFence;
    if (!effects[at].fullyOrdered || !fullFence || !standsFor) return undefined;
    const performs = ({ accesses }: MemoryEffect): boolean => accesses.some(({ operation }) => operation === standsFor);
    const main = effects.some(performs) ? effects.findIndex(performs) : effects.findIndex((each) => each.fullyOrdered);
    const fence = this.fence(fullFence, text);
    if (at !== main || standsFor === "fence") return [fence];
    if (standsFor === "ld") return [fence, this.access("ld", text)];
    return standsFor === "st" ? [this.access("st", text), fence] : undefined;
  }

  resolve(text: string): SpeltOperation[] {
    const texts = instructionsIn(this.model, text);
    if (texts.length > MAX_INSTRUCTIONS)
      this.fail(`a sequence is longer than the limit of ${MAX_INSTRUCTIONS} instructions`);
    if (texts.some(({ length }) => length > MAX_INSTRUCTION_LENGTH)) {
      this.fail(`an instruction is longer than the limit of ${MAX_INSTRUCTION_LENGTH} characters`);
    }
    const written = this.read(texts);
    const skip = findSkip(this.model, text);
    if (skip) {
      this.fail(
        `${quote(skip.branch)} jumps over ${quote(skip.skipped)}; write each path without the jump, under \`succeeds\` and \`fails\``,
      );
    }
    const effects = written.map((each) => this.choose(each));
    const operations: SpeltOperation[] = [];
    let retries = false;
    for (let at = 0; at < effects.length; at++) {
      const [effect, { text: word }] = [effects[at], written[at]];
      const end = effects.findIndex(({ exclusive }, index) => index > at && exclusive === "store");
      if (effect.weak) this.fail(`${quote(word)} is ordered more weakly than any access of ${this.model.name}`);
      if (effect.exclusive === "load" && end >= 0) {
        operations.push(this.loop(effects.slice(at, end + 1), texts.join("; ")));
        [at, retries] = [end, true];
      } else if (effect.role === "branch") {
        if (!retries)
          this.fail(`${quote(word)} is a branch outside a retry loop; a sequence cannot order by a dependency`);
      } else if (effect.fence) {
        operations.push(this.fence(effect.fence, word));
      } else {
        const accesses = (): SpeltOperation[] => effect.accesses.map(({ name }) => this.access(name, word, effect));
        retries ||= effect.accesses.some(({ operation }) => operation === "cas");
        operations.push(...(this.lockedAs(effects, at, word) ?? accesses()));
      }
    }
    return operations;
  }
}

/**
 * The operations that a sequence stands for, in order. Each instruction is a name in the model or an assembly spelling,
 * in any letter case, with or without operands. A retry loop is one operation, and arithmetic is none.
 */
export function resolveSequence(model: Model, text: string, options: ResolveOptions = {}): SpeltOperation[] {
  return new Resolver(model, options).resolve(text);
}

/** The one operation that a text names. */
export function resolveOperation(model: Model, text: string, options: ResolveOptions = {}): SpeltOperation {
  const operations = resolveSequence(model, text, options);
  if (operations.length === 1) return operations[0];
  const meaning = operations.map(({ name }) => name).join("; ") || "no access and no fence";
  throw new InputError(`${quote(text)} is not one operation of ${model.name}: it is ${meaning}`, options.location);
}

/** Whether the model knows each instruction of a sequence, even if it cannot take them together. */
export function knowsSpelling(model: Model, text: string): boolean {
  const texts = instructionsIn(model, text).slice(0, MAX_INSTRUCTIONS);
  const knows = (word: string): boolean => word.length <= MAX_INSTRUCTION_LENGTH && meaningsOf(model, word).length > 0;
  return texts.length > 0 && texts.every(knows);
}

/** The catalogue's models that know a sequence: each processor's usual model or, if none does, the other models. */
export function modelsKnowing(text: string): Model[] {
  const knowing = listModels().filter((model) => knowsSpelling(model, text));
  const usual = PROCESSORS.flatMap(({ models }) => knowing.filter(({ name }) => name === models[0]));
  return usual.length > 0 ? usual : knowing;
}
