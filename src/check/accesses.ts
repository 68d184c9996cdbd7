/** The events that memory instructions make, and the dependencies between them. */

import { CLEAR_FLAGS } from "../isa/conventions.ts";
import type { Address, MemoryInstruction, Ordering } from "../isa/instruction.ts";
import { EQUAL_FLAGS, MEANINGLESS, splitAddress } from "./arithmetic.ts";
import { acquires, type Event, NO_SOURCES } from "./execution.ts";
import { combine, type Expression, readResult } from "./expression.ts";
import { derived, merge, type Path, picked, type Tracked, untracked, ZERO } from "./path.ts";

type Of<Kind> = Extract<MemoryInstruction, { kind: Kind }>;

/** A variable, with what its address depends on. */
interface Cell {
  readonly variable: string;
  readonly address: Tracked;
}

function addressOf(path: Path, { base, index, narrow, offset }: Address): Tracked {
  let address = typeof base === "string" ? untracked(base) : path.get(base);
  if (index !== undefined) {
    address = path.calculate("add", address, narrow ? path.extended(path.get(index), 4) : path.get(index), 8);
  }
  return offset ? path.calculate("add", address, path.get(offset), 8) : address;
}

const isAddress = (value: Expression, of: Expression): Expression =>
  combine((a, b) => (a === MEANINGLESS ? a : a === b ? 1n : 0n), value, of);

/** The variable that an address is known to be computed from, if any. */
function rootOf(value: Expression | number): string | undefined {
  if (typeof value !== "object") return typeof value === "string" ? splitAddress(value)[0] : undefined;
  const known = [value.left, value.right].find((operand) => typeof operand === "string");
  return known === undefined ? undefined : rootOf(known);
}

/** Forks over the variables that an address may name. Where it names none, the path ends. */
function resolve(path: Path, address: Tracked, pointedAt: readonly string[]): Cell | undefined {
  const { value } = address;
  if (typeof value === "string" && value !== MEANINGLESS && !/[-+]/.test(value)) return { variable: value, address };
  const root = rootOf(value);
  const options = typeof value !== "object" ? [] : root === undefined ? pointedAt : [root];
  const variable = options[path.choose(options.length + 1)];
  if (variable !== undefined) {
    path.require(isAddress(value, variable), true);
    return { variable, address };
  }
  for (const option of options) path.require(isAddress(value, option), false);
  const isNumber = path.decide(combine((known) => (typeof known === "bigint" ? 1n : 0n), value));
  path.ending = isNumber ? "no-variable" : "inside-variable";
  return undefined;
}

function halfOf(path: Path, { kind, order }: MemoryInstruction, own: "acquire" | "release"): Ordering {
  if (path.conventions.annotatesBothHalves || (kind !== "rmw" && kind !== "cas")) return order;
  return order === own || order === "both" ? own : "plain";
}

const ATOMIC: Readonly<Record<MemoryInstruction["kind"], Event["atomic"]>> = {
  load: "no",
  store: "no",
  "load-exclusive": "exclusive",
  "store-exclusive": "exclusive",
  rmw: "amo",
  cas: "amo",
};

function read(
  path: Path,
  instruction: Exclude<MemoryInstruction, Of<"store" | "store-exclusive">>,
  { variable, address }: Cell,
): Tracked {
  const atomic = ATOMIC[instruction.kind];
  const value = readResult(path.thread, path.events.length);
  const { armDependencies } = path.conventions;
  const before = armDependencies ? derived(0n, address, path.lastWrites?.get(variable)) : ZERO;
  const itself = [
    path.emit("read", variable, value, {
      instruction,
      order: halfOf(path, instruction, "acquire"),
      atomic,
      noReturn: armDependencies && atomic === "amo" && instruction.target === null,
      rmw: NO_SOURCES,
      addr: address.sources,
      data: NO_SOURCES,
      pick: before.picks,
      pickAddr: address.picks,
    }),
  ];
  return path.narrowed(derived(value, before, { value, sources: itself, picks: itself }), instruction.size);
}

/** `pairedRead` is the position of the read that an atomic write belongs to. */
function write(
  path: Path,
  instruction: MemoryInstruction,
  { variable, address }: Cell,
  data: Tracked,
  pairedRead?: number,
): number {
  const all = derived(0n, address, data);
  if (path.conventions.armDependencies) {
    path.lastWrites ??= new Map();
    path.lastWrites.set(variable, all);
  }
  return path.emit("write", variable, path.narrowed(data, instruction.size).value, {
    instruction,
    order: halfOf(path, instruction, "release"),
    atomic: ATOMIC[instruction.kind],
    noReturn: false,
    rmw: pairedRead === undefined ? NO_SOURCES : [pairedRead],
    addr: address.sources,
    data: data.sources,
    pick: all.picks,
    pickAddr: address.picks,
  });
}

function readModifyWrite(path: Path, instruction: Of<"rmw">, { variable, address }: Cell): void {
  const { op, size } = instruction;
  const operand = path.get(instruction.source);
  const cell = { variable, address: path.conventions.operandIsAddress ? derived(0n, address, operand) : address };
  const old = read(path, instruction, cell);
  write(
    path,
    instruction,
    cell,
    op === "swap" ? operand : path.calculate(op, old, operand, size),
    path.events.length - 1,
  );
  if (instruction.setsFlags && op !== "swap") path.flags = path.flagsAfter(op, old, operand, size);
  path.set(instruction.target, old);
}

function compareAndSwap(path: Path, instruction: Of<"cas">, cell: Cell): void {
  const expected = path.narrowed(path.get(instruction.expected), instruction.size);
  const old = read(path, instruction, cell);
  const flags = path.flagsAfter("sub", expected, old, instruction.size);
  const succeeds = path.passes("eq", flags);
  const { annotatesBothHalves, locksAtomics } = path.conventions;
  if (!succeeds && annotatesBothHalves && !locksAtomics) {
    // With no write there is nothing to release.
    const failed = path.events.pop() as Event;
    path.events.push({ ...failed, order: acquires(failed) ? "acquire" : "plain" });
  }
  if (succeeds) write(path, instruction, cell, picked(path.get(instruction.source), flags), path.events.length - 1);
  if (instruction.setsFlags) path.flags = flags;
  // On Arm the result may also be picked by the comparison, and is then the expected value if they were equal.
  const isPicked = path.conventions.armDependencies && path.choose(2) === 1;
  if (isPicked) path.takeOtherWay();
  path.set(instruction.target, isPicked ? picked(succeeds ? expected : old, flags) : old);
}

/** A store-exclusive may always fail, and succeeds only on the variable that is reserved. */
function storeExclusive(path: Path, instruction: Of<"store-exclusive">, address: Tracked): void {
  const { reservation, reservedBy, conventions } = path;
  const data = path.get(instruction.source);
  const operands = derived(0n, derived(0n, address, data), reservedBy);
  const mayMatch = reservation && (typeof address.value === "object" || address.value === reservation.variable);
  const succeeds = mayMatch && path.choose(2) === 0;
  let origin = conventions.status === "operands" ? operands : ZERO;
  if (succeeds) {
    if (typeof address.value === "object") path.require(isAddress(address.value, reservation.variable), true);
    const cell = {
      variable: reservation.variable,
      address: conventions.armDependencies ? address : derived(0n, address, reservedBy),
    };
    const sources = merge(address.sources, [write(path, instruction, cell, data, reservation.read)]);
    if (conventions.status === "write") origin = { value: 0n, sources, picks: sources };
  }
  path.reservation = undefined;
  path.reservedBy = operands;
  if (instruction.status === "flags") path.flags = derived(succeeds ? EQUAL_FLAGS : CLEAR_FLAGS, origin);
  else path.set(instruction.status, derived(succeeds ? 0n : 1n, origin));
}

/** `pointedAt` lists the variables whose addresses the test has as values. */
export function access(path: Path, instruction: MemoryInstruction, pointedAt: readonly string[]): void {
  const address = addressOf(path, instruction.address);
  if (instruction.kind === "store-exclusive") {
    storeExclusive(path, instruction, address);
    return;
  }
  const cell = resolve(path, address, pointedAt);
  if (!cell) return;
  switch (instruction.kind) {
    case "load": {
      const loaded = read(path, instruction, cell);
      const extend = instruction.signed && path.conventions.extendsLoads;
      path.set(instruction.target, extend ? path.extended(loaded, instruction.size) : loaded);
      break;
    }
    case "load-exclusive":
      path.reservation = { variable: cell.variable, read: path.events.length };
      path.reservedBy = address;
      path.set(instruction.target, read(path, instruction, cell));
      break;
    case "store":
      write(path, instruction, cell, path.get(instruction.source));
      break;
    case "rmw":
      readModifyWrite(path, instruction, cell);
      break;
    case "cas":
      compareAndSwap(path, instruction, cell);
  }
}
