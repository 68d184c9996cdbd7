import type { DialectName } from "../litmus/test.ts";
import { CLEAR_FLAGS, LESS_FLAGS } from "./arithmetic.ts";

/** How the dialects differ in running one instruction form, as herd7 7.57 has them. */
export interface Conventions {
  /** Accesses and arithmetic work on whole registers, whatever size they name. */
  readonly ignoresSize: boolean;
  /** A signed load extends its sign. */
  readonly extendsLoads: boolean;
  /** Both halves of a read-modify-write carry its whole annotation, and not each its own part. */
  readonly annotatesBothHalves: boolean;
  /** Dependencies pass through loads and memory, and a compare-and-swap has two ways to get its result. */
  readonly armDependencies: boolean;
  /** The operand of a read-modify-write counts as part of its address. */
  readonly operandIsAddress: boolean;
  /** A loop whose count is known beforehand runs in full, whatever the bound on loops. */
  readonly runsCountedLoops: boolean;
  /** What the status of a store-exclusive depends on. */
  readonly status: "nothing" | "operands" | "write";
  /** The flags before any instruction has set them. */
  readonly initialFlags: bigint;
}

const PLAIN: Conventions = {
  ignoresSize: false,
  extendsLoads: true,
  annotatesBothHalves: false,
  armDependencies: false,
  operandIsAddress: false,
  runsCountedLoops: false,
  status: "nothing",
  initialFlags: 0n,
};

export const CONVENTIONS: Readonly<Record<DialectName, Conventions>> = {
  X86: { ...PLAIN, annotatesBothHalves: true, initialFlags: LESS_FLAGS },
  X86_64: { ...PLAIN, annotatesBothHalves: true, initialFlags: LESS_FLAGS },
  AArch64: { ...PLAIN, armDependencies: true, runsCountedLoops: true },
  ARM: { ...PLAIN, status: "operands" },
  PPC: { ...PLAIN, ignoresSize: true, status: "operands", initialFlags: CLEAR_FLAGS },
  RISCV: {
    ...PLAIN,
    ignoresSize: true,
    extendsLoads: false,
    annotatesBothHalves: true,
    operandIsAddress: true,
    status: "write",
  },
};
