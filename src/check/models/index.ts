import type { DialectName } from "../../litmus/test.ts";
import type { AxiomaticModel } from "../model.ts";
import { aarch64 } from "./aarch64.ts";
import { ibm370, pso, rmo, sc, tso } from "./classic.ts";
import { armv7, power } from "./power.ts";
import { riscv, ztso } from "./riscv.ts";
import { x86 } from "./x86.ts";

/** The models that are written from their definitions, under their names in the catalogue. */
export const WRITTEN_MODELS: ReadonlyMap<string, AxiomaticModel> = new Map(
  [sc, tso, pso, rmo, ibm370, x86, power, armv7, aarch64, riscv, ztso].map((model) => [model.name, model]),
);

export const NATIVE_MODELS: Readonly<Record<DialectName, AxiomaticModel>> = {
  X86: x86,
  X86_64: x86,
  AArch64: aarch64,
  ARM: armv7,
  PPC: power,
  RISCV: riscv,
};
