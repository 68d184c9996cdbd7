/** A plan as a litmus test: as it was written, and as a shim translates it. */
import { match } from "ts-pattern";
import type { Address, Instruction, Operand, Ordering } from "../../litmus/instruction.ts";
import type { DialectName, LitmusTest, Proposition } from "../../litmus/test.ts";
import { FLUSH, RESUME } from "../../model/model.ts";
import type { Shim } from "../../synth/shim.ts";
import { applyShim } from "../../translate/apply-shim.ts";
import type { Plan, PlannedItem, PlannedThread } from "./plan.ts";

const size = 4;
/** No variable ever holds this, so a compare-and-swap that expects it fails. */
const NEVER_HELD = 99n;

/** Each item has its own registers. */
const registersOf = (at: number): Record<"value" | "status" | "zero" | "data", number> => ({
  value: 4 * at,
  status: 4 * at + 1,
  zero: 4 * at + 2,
  data: 4 * at + 3,
});

function accessCode(item: PlannedItem, at: number, address: Address, source: Operand): Instruction[] {
  const { value: target, status } = registersOf(at);
  const { kind, orders, writes } = item.access;
  const [order, second]: readonly Ordering[] = item.foreign ? ["plain", "plain"] : orders;
  return match(kind)
    .returnType<Instruction[]>()
    .with("load", (load) => [{ kind: load, address, size, order, target }])
    .with("store", (store) => [{ kind: store, address, size, order, source }])
    .with("rmw", (rmw) => [{ kind: rmw, address, size, order, op: "swap", target, source }])
    .with("cas", (cas) => [
      { kind: cas, address, size, order, target, expected: writes ? BigInt(item.sees) : NEVER_HELD, source },
    ])
    .with("pair", () => [
      { kind: "load-exclusive", address, size, order, target },
      { kind: "store-exclusive", address, size, order: second, source, status },
    ])
    .exhaustive();
}

/** The dependency, what stands before the access, and the access. `flush` and `resume` look like fences. */
function itemCode(item: PlannedItem, at: number, thread: number): Instruction[] {
  const { dependency, before = [] } = item;
  const { zero, data } = registersOf(at);
  const code: Instruction[] = [];
  let address: Address = { base: item.variable };
  let source: Operand = BigInt(item.leaves);
  if (dependency) {
    const from = registersOf(at - 1)[dependency.on];
    if (dependency.kind === "ctrl") {
      const label = `L${thread}at${at}`;
      code.push({ kind: "compare-branch", condition: "ne", left: from, right: 0n, size, label });
      code.push({ kind: "label", label });
    } else code.push({ kind: "compute", op: "xor", target: zero, left: from, right: from, size });
    if (dependency.kind === "addr") address = { ...address, index: zero, narrow: true };
    if (dependency.kind === "data") {
      code.push({ kind: "compute", op: "add", target: data, left: zero, right: source, size });
      source = data;
    }
  }
  for (const name of before) code.push({ kind: "fence", name });
  code.push(...accessCode(item, at, address, source));
  return code;
}

const isMark = (instruction: Instruction, name: string): boolean =>
  instruction.kind === "fence" && instruction.name === name;

export function sourceCode({ items }: PlannedThread, thread: number): Instruction[] {
  return items
    .flatMap((item, at) => itemCode({ ...item, foreign: false }, at, thread))
    .filter((instruction) => !isMark(instruction, FLUSH) && !isMark(instruction, RESUME));
}

const ANYTHING: Proposition = { kind: "and", terms: [] };

/** A shim that does not rely on dependencies is tested without them. */
export function shimmedCode(planned: PlannedThread, thread: number, shim: Shim, dialect: DialectName): Instruction[] {
  const { items, promises } = planned;
  const code = items.flatMap((item, at) =>
    itemCode(shim.dependencies ? item : { ...item, dependency: undefined }, at, thread),
  );
  const resumed = code.findIndex((instruction) => isMark(instruction, RESUME));
  const end = items.at(-1)?.foreign ? code.findLastIndex((instruction) => isMark(instruction, FLUSH)) + 1 : code.length;
  const own = code.slice(resumed + 1, end);
  const translated = applyShim(
    { dialect, name: "", initial: [], threads: [own], quantifier: "exists", condition: ANYTHING },
    shim,
    { sameAddress: promises, entry: resumed < 0 ? undefined : shim.unknown },
  ).threads[0];
  const history = code.slice(0, resumed + 1).filter(({ kind }) => kind !== "fence");
  return [...history, ...translated, ...code.slice(end)];
}

export function testOf({ threads, finals }: Plan, code: readonly Instruction[][], dialect: DialectName): LitmusTest {
  const terms: Proposition[] = [];
  const equals = (place: string | { thread: number; register: number }, value: number): void => {
    terms.push({ kind: "equals", place, value: BigInt(value) });
  };
  threads.forEach(({ items }, thread) => {
    items.forEach(({ access, sees }, at) => {
      if (access.reads) equals({ thread, register: registersOf(at).value }, sees);
      if (access.kind === "pair") equals({ thread, register: registersOf(at).status }, 0);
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
