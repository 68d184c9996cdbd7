/** What one word or instruction may mean in a model. */
import { spellableAccesses } from "../isa/loops.ts";
import { spell } from "../isa/spelling.ts";
import { barrier, COMPARE, type MemoryEffect, memoryAccess, NO_ACCESS } from "../isa/table.ts";
import { type Access, type Fence, type Model, OPERATIONS, sameName } from "../model/model.ts";
import { processorOf } from "./index.ts";

/** Lower case, with single spaces and none beside punctuation. */
export function squeezed(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/ ?([,;|]) ?/g, "$1");
}

/** The alternatives of an `asm` key. */
export function spellingsOf({ asm }: Access | Fence): string[] {
  return asm ? asm.split(" or ").map(squeezed) : [];
}

export function effectOf(operation: Access | Fence): MemoryEffect {
  if ("table" in operation) return barrier(operation.name);
  const accesses = [memoryAccess(operation.name)];
  if (!/^(?:ld|st)\.excl/.test(operation.name)) return { accesses };
  return { accesses, exclusive: operation.operation === "ld" ? "load" : "store" };
}

function inTable(model: Model, text: string): MemoryEffect[] {
  const processor = processorOf(model);
  if (!processor) return [];
  const typed = spell(text, processor);
  if (typed.operands.length === 0) return processor.table.meanings(typed);
  const effect = processor.table.describe(processor.normalise?.(typed) ?? typed);
  return effect ? [effect] : [];
}

/** In order of preference. The model's own names come first, then its `asm` keys, then its processor's table. */
export function meaningsOf(model: Model, written: string): MemoryEffect[] {
  const text = squeezed(written);
  const operations = [...spellableAccesses(model), ...model.fences];
  const named = operations.find(({ name }) => sameName(name, written.trim()));
  if (named) return [effectOf(named)];
  // A model that lists no atomics still has them as a host.
  if (OPERATIONS.some((operation) => operation === text)) return [{ accesses: [memoryAccess(text)] }];

  const described = inTable(model, text);
  const spelt = operations.filter((operation) => spellingsOf(operation).includes(text)).map(effectOf);
  // Where they agree, the table knows more than the key.
  const isDescribed = ({ fence, accesses }: MemoryEffect): boolean =>
    described.some((known) => known.fence === fence && known.accesses[0]?.name === accesses[0]?.name);
  if (spelt.length + described.length > 0) return spelt.every(isDescribed) ? described : spelt;

  const withOperands = model.accesses.filter((access) => spellingsOf(access).some((asm) => text.startsWith(`${asm} `)));
  if (withOperands.length > 0 && !processorOf(model)) return withOperands.map(effectOf);

  // Manuals, and the mappings of earlier releases, write `OP` for any arithmetic: `ldOPal`, `amoOP.aq`, `lock OP`.
  if (text === "compare") return [COMPARE];
  if (text === "op") return [NO_ACCESS];
  return text.includes("op") ? inTable(model, text.replace("op", "add")) : [];
}
