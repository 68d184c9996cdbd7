import type { Dialect } from "../dialect.ts";
import type { DialectName } from "../test.ts";
import { aarch64 } from "./aarch64.ts";
import { arm } from "./arm.ts";
import { ppc } from "./ppc.ts";
import { riscv } from "./riscv.ts";
import { x86, x86_64 } from "./x86.ts";

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  X86: x86,
  X86_64: x86_64,
  AArch64: aarch64,
  ARM: arm,
  PPC: ppc,
  RISCV: riscv,
};
