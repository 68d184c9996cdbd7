import { expect } from "vitest";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { outcomesOf } from "../../src/check/outcomes.ts";
import { printPlace } from "../../src/litmus/print.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { herdAccepts, printInstruction } from "../../src/litmus/spelling.ts";
import { placesOf } from "../../src/litmus/test.ts";
import { DIALECTS } from "../../src/processors/dialects.ts";
import { translateTest } from "../../src/translate/translate.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";

export const TARGETS = ["x86", "aarch64", "aarch64 armv8.0", "riscv", "power", "armv7"];

const shims = new Map();

/** `target` is a model's name, perhaps with a feature level after it. */
export function shimFor(upstream, target) {
  const [downstream, level] = target.split(" ");
  const key = `${upstream} ${target}`;
  if (!shims.has(key)) shims.set(key, synthesise(upstream, downstream, { level }));
  return shims.get(key);
}

/** A test from one string for each thread, with `;` between instructions. */
export function litmus(dialect, initial, threads, closing = "exists (x=0)") {
  const columns = threads.map((code, thread) => [`P${thread}`, ...code.split(";")]);
  const height = Math.max(...columns.map(({ length }) => length));
  const rows = Array.from({ length: height }, (_, row) => `${columns.map((column) => column[row] ?? "").join("|")};`);
  return readLitmus([`${dialect} T`, `{ ${initial} }`, ...rows, closing].join("\n"), "t.litmus");
}

export const translated = (test, target) => translateTest(test, shimFor(DIALECTS[test.dialect].model, target));

export const codeOf = (test, thread = 0) =>
  test.threads[thread].map((instruction) => printInstruction(DIALECTS[test.dialect], instruction)).join("; ");

/** Final states in the order of the closing clauses, which a translation keeps. */
export function statesOf(test, options = {}) {
  const { places, states } = outcomesOf(test, options);
  const order = [...(test.locations ?? []), ...placesOf(test.condition)];
  const columns = order.map((place) => places.indexOf(printPlace(test.dialect, place)));
  return states.map((state) => columns.map((column) => state[column]).join());
}

/** herd7 lacks `ldarx` and `stdcx.`, which large 64-bit numbers need. */
const herdRuns = (dialect, instruction) =>
  herdAccepts(
    DIALECTS[dialect],
    dialect === "PPC" && instruction.kind.endsWith("exclusive") ? { ...instruction, size: 4 } : instruction,
  );

/** The translation is in herd7's syntax, gains no final state, and keeps each that SC has. */
export function expectFaithful(test, targets = TARGETS, options = {}, translate = translated) {
  const most = statesOf(test);
  const least = statesOf(test, { model: shippedAxioms("sc") });
  expect(least).not.toEqual([]);
  for (const target of targets) {
    const made = translate(test, target);
    const got = statesOf(made, options);
    const faults = {
      unspelled: made.threads.flat().filter((instruction) => !herdRuns(made.dialect, instruction)),
      gained: got.filter((state) => !most.includes(state)),
      lost: least.filter((state) => !got.includes(state)),
    };
    if (Object.values(faults).some(({ length }) => length > 0)) {
      expect(faults, `${codeOf(test)} on ${target}: ${codeOf(made)}`).toEqual({ unspelled: [], gained: [], lost: [] });
    }
  }
}
