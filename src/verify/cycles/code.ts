/** A plan as a litmus test: as it was written, and as a transducer translates it. */
import { match } from "ts-pattern";
import type { DialectName } from "../../isa/dialect.ts";
import type { Address, Instruction, Operand } from "../../isa/instruction.ts";
import type { LitmusTest, Proposition } from "../../litmus/test.ts";
import { FLUSH, RESUME } from "../../model/model.ts";
import type { Transducer } from "../../synth/transducer.ts";
import { hasPart, isExclusive, type Part } from "./accesses.ts";
import type { Forms, LitmusForm } from "./forms.ts";
import type { Plan, PlannedItem, PlannedThread } from "./plan.ts";
import type { TranslatedInput } from "./translation.ts";

const size = 4;
/** No variable ever holds this, so a compare-and-swap that expects it fails. */
const NEVER_HELD = 99n;
const FOREIGN: LitmusForm = { order: "plain" };

/** Each item has its own registers. */
const registersOf = (at: number): Record<"value" | "status" | "zero" | "data", number> => ({
  value: 4 * at,
  status: 4 * at + 1,
  zero: 4 * at + 2,
  data: 4 * at + 3,
});

/** An item in its place, once its dependency has been worked into its operands. */
interface Site {
  readonly item: PlannedItem;
  readonly at: number;
  /** No other item's labels start with it. */
  readonly label: string;
  readonly address: Address;
  readonly source: Operand;
}

function accessCode(site: Site, kind: Part["kind"], { operation, order, name: form, loop }: LitmusForm): Instruction[] {
  const { item, address, source, label } = site;
  const { value: target, status } = registersOf(site.at);
  const expected = item.access.writes ? BigInt(item.sees) : NEVER_HELD;
  const unless = (left: number, right: Operand, to: string): Instruction => ({
    kind: "compare-branch",
    condition: "ne",
    left,
    right,
    size,
    label: to,
  });
  if (loop) {
    return [
      { kind: "label", label: `${label}retry` },
      ...accessCode(site, "load-exclusive", loop[0]),
      ...(kind === "cas" ? [unless(target, expected, `${label}done`)] : []),
      ...accessCode(site, "store-exclusive", loop[1]),
      unless(status, 0n, `${label}retry`),
      { kind: "label", label: `${label}done` },
    ];
  }
  const access = { address, size, order, form } as const;
  // A mapping may make a load of a compare-and-swap that fails, and a compare-and-swap of a store-exclusive.
  if (kind === "cas" && operation === "ld") return [{ kind: "load", ...access, target }];
  // It may also make a swap of a store, and an exclusive load of a load.
  if (kind === "store" && operation === "rmw") return [{ kind: "rmw", ...access, op: "swap", target: status, source }];
  if (kind === "load" && isExclusive(form ?? "")) return [{ kind: "load-exclusive", ...access, target }];
  if (kind === "store-exclusive" && operation === "cas") {
    return [
      { kind: "cas", ...access, target: status, expected, source },
      { kind: "compute", op: "xor", target: status, left: status, right: expected, size },
    ];
  }
  return [
    match(kind)
      .returnType<Instruction>()
      .with("load", "load-exclusive", (load) => ({ kind: load, ...access, target }))
      .with("store", (store) => ({ kind: store, ...access, source }))
      .with("store-exclusive", (store) => ({ kind: store, ...access, source, status }))
      .with("rmw", (rmw) => ({ kind: rmw, ...access, op: "swap", target, source }))
      .with("cas", (cas) => ({ kind: cas, ...access, target, expected, source }))
      .exhaustive(),
  ];
}

/** Adds the instructions that make an item's dependency to `code`. */
function siteOf(item: PlannedItem, at: number, thread: number, dependencies: boolean, code: Instruction[]): Site {
  const site = { item, at, label: `L${thread}at${at}`, address: { base: item.variable }, source: BigInt(item.leaves) };
  if (!item.dependency || !dependencies) return site;
  const { kind, on, distance = 1 } = item.dependency;
  const { zero, data } = registersOf(at);
  const from = registersOf(at - distance)[on];
  if (kind === "ctrl") {
    const { label } = site;
    code.push(
      { kind: "compare-branch", condition: "ne", left: from, right: 0n, size, label },
      { kind: "label", label },
    );
    return site;
  }
  code.push({ kind: "compute", op: "xor", target: zero, left: from, right: from, size });
  if (kind === "addr") return { ...site, address: { ...site.address, index: zero, narrow: true } };
  code.push({ kind: "compute", op: "add", target: data, left: zero, right: site.source, size });
  return { ...site, source: data };
}

/** A thread as it was written. `forms` are the upstream model's. */
export function sourceCode({ items }: PlannedThread, thread: number, forms: Forms): Instruction[] {
  const code: Instruction[] = [];
  for (const [at, item] of items.entries()) {
    const site = siteOf(item, at, thread, true, code);
    for (const name of item.before ?? []) if (name !== FLUSH && name !== RESUME) code.push({ kind: "fence", name });
    for (const { kind, access } of item.access.parts)
      code.push(...accessCode(site, kind, forms.get(access) as LitmusForm));
  }
  return code;
}

/** A mapping names the very instruction, so its plain access is no half of a pair. Its store then always succeeds. */
function exactCode(site: Site, kind: Part["kind"], form: LitmusForm): Instruction[] {
  if (isExclusive(form.name ?? "")) return accessCode(site, kind, form);
  if (kind === "load-exclusive") return accessCode(site, "load", form);
  if (kind !== "store-exclusive" || form.operation !== "st") return accessCode(site, kind, form);
  return [...accessCode(site, "store", form), { kind: "move", target: registersOf(site.at).status, source: 0n, size }];
}

/** A thread with what was emitted for each input. `forms` are the downstream model's. */
export function translatedCode(
  { items }: PlannedThread,
  thread: number,
  translation: readonly TranslatedInput[],
  forms: Forms,
  { dependencies, unknown }: Transducer,
): Instruction[] {
  // A shim only orders an exclusive pair, and leaves it to the translator to keep it atomic.
  const write = unknown === undefined ? exactCode : accessCode;
  const code: Instruction[] = [];
  for (const [at, item] of items.entries()) {
    const site = siteOf(item, at, thread, dependencies, code);
    for (const { item: own, part, emit } of translation) {
      if (own !== at) continue;
      for (const name of emit) {
        const form = part && forms.get(name);
        if (form) code.push(...write(site, part.kind, form));
        else code.push({ kind: "fence", name });
      }
    }
    if (item.foreign) for (const { kind } of item.access.parts) code.push(...accessCode(site, kind, FOREIGN));
  }
  return code;
}

export function testOf({ threads, finals }: Plan, code: readonly Instruction[][], dialect: DialectName): LitmusTest {
  const terms: Proposition[] = [];
  const equals = (place: string | { thread: number; register: number }, value: number): void => {
    terms.push({ kind: "equals", place, value: BigInt(value) });
  };
  threads.forEach(({ items }, thread) => {
    items.forEach(({ access, sees }, at) => {
      if (access.reads) equals({ thread, register: registersOf(at).value }, sees);
      if (hasPart(access, "store-exclusive")) equals({ thread, register: registersOf(at).status }, 0);
    });
  });
  for (const [variable, value] of finals) equals(variable, value);
  return {
    dialect,
    name: "cycle",
    initial: [],
    threads: code,
    quantifier: "exists",
    condition: { kind: "and", terms },
  };
}
