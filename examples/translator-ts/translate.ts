// Translates a toy guest with x86's memory model to AArch64, one block at a time, as a JIT would.
//   npx tsx examples/translator-ts/translate.ts examples/prefix-sums.guest [--fences-only]
import { readFileSync } from "node:fs";
import { createPlacer, type Operation, type PlaceState } from "armor-shims/place";
import { type Instruction, type Program, readProgram } from "./guest.ts";

const placer = createPlacer("x86", "aarch64", { fencesOnly: process.argv.includes("--fences-only") });
const spellings = new Map(placer.outputs.map(({ name, asm }) => [name, asm ?? name]));

/** What the memory model sees of each instruction. */
const OPERATIONS: Record<string, Operation | undefined> = {
  load: "ld",
  store: "st",
  xchg: "rmw",
  mfence: "mfence",
  yield: { transfer: "syscall" },
  ret: { transfer: "return" },
};
const SWAPS: Record<string, string> = { rmw: "swp", "rmw.acq": "swpa", "rmw.rel": "swpl", "rmw.acqrel": "swpal" };

/** A translation of the block that starts at the instruction `first`. */
interface Version {
  readonly first: number;
  readonly entry: PlaceState;
  readonly label: string;
}

function hostOperand(operand: string): string {
  return operand.startsWith("r") ? `x${9 + Number(operand.slice(1))}` : `#${operand}`;
}

function fenceCode(fences: readonly string[]): string[] {
  return fences.map((fence) => `\t${spellings.get(fence)}`);
}

/** Host code for an instruction that is no branch. `emit` has the fences, then the form of the access if it is one. */
function hostCode({ name, operands }: Instruction, emit: readonly string[]): string[] {
  const [a, b] = operands.map(hostOperand);
  const [fences, form] = [fenceCode(emit.slice(0, -1)), emit[emit.length - 1]];
  switch (name) {
    case "load":
      return [...fences, `\t${spellings.get(form)} ${a}, [${b}]`];
    case "store":
      return [...fences, `\t${spellings.get(form)} ${b}, [${a}]`];
    case "xchg":
      return [...fences, `\t${SWAPS[form]} ${b}, ${b}, [${a}]`];
    case "mfence":
      return fenceCode(emit);
    case "yield":
      return [...fenceCode(emit), "\tmov x8, #124", "\tsvc #0"];
    case "ret":
      return [...fenceCode(emit), "\tmov x0, x9", "\tret"];
    case "mov":
      return [`\tmov ${a}, ${b}`];
    default:
      return [`\t${name} ${a}, ${a}, ${b}`];
  }
}

function translate({ instructions, labels }: Program): string[] {
  const code = ["\t.arch armv8.3-a", "\t.text", "\t.globl guest", "guest:", "\tmov x9, x0"];
  const stubs: string[] = [];
  const leaders = new Set(labels.values());
  /** The code cache. A block's versions are for ever larger entry states. */
  const versions = new Map<number, Version[]>();
  const queue: Version[] = [];

  /** The label to jump to, for code that leaves the block at `source` in the state `exit`. */
  function chain(source: number, exit: PlaceState, target: number): string {
    const known = versions.get(target) ?? [];
    const fitting = known.find(({ entry }) => placer.canChain(exit, entry));
    if (fitting) return fitting.label;
    const widest = known.at(-1);
    // A stub is smaller than another version, but on a backward jump its fences would run in every iteration.
    if (widest && target > source) {
      const stub = `.Lstub${stubs.length}`;
      stubs.push([`${stub}:`, ...fenceCode(placer.chainFences(exit, widest.entry)), `\tb ${widest.label}`].join("\n"));
      return stub;
    }
    const entry = widest ? placer.join(widest.entry, exit) : exit;
    const version = { first: target, entry, label: `.Lblock${target}_${known.length}` };
    versions.set(target, [...known, version]);
    queue.push(version);
    return version.label;
  }

  // The caller is foreign code, so nothing is known of what it left pending.
  code.push(`\tb ${chain(0, placer.unknown, 0)}`);
  for (const { first, entry, label } of queue) {
    let end = first + 1;
    while (!/^(j|ret)/.test(instructions[end - 1].name) && !leaders.has(end)) end++;
    const last = instructions[end - 1];
    const isBranch = last.name.startsWith("j");
    const body = instructions.slice(first, isBranch ? end - 1 : end);

    const placed = placer.placeBlock(
      body.flatMap(({ name }) => OPERATIONS[name] ?? []),
      entry,
    );
    code.push(`${label}:`);
    let next = 0;
    for (const instruction of body) {
      code.push(...hostCode(instruction, OPERATIONS[instruction.name] ? placed.emit[next++] : []));
    }
    code.push(...fenceCode(placed.tail));

    if (isBranch) {
      const taken = chain(first, placed.exit, labels.get(last.operands[last.operands.length - 1]) as number);
      const test = last.name === "jmp" ? "b" : `cb${last.name.slice(1)} ${hostOperand(last.operands[0])},`;
      code.push(`\t${test} ${taken}`);
    }
    if (last.name !== "jmp" && last.name !== "ret") code.push(`\tb ${chain(first, placed.exit, end)}`);
  }
  return [...placer.assumptions.map((assumption) => `// Assumes: ${assumption}`), ...code, ...stubs];
}

try {
  const file = process.argv.slice(2).find((argument) => argument !== "--fences-only");
  if (file === undefined) throw new Error("usage: translate.ts FILE [--fences-only]");
  console.log(translate(readProgram(readFileSync(file, "utf8"), file)).join("\n"));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
