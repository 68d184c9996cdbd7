import fc from "fast-check";
import { expect, test } from "vitest";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { stepThrough } from "../support/shims.ts";

/** Tries every set of places, fewest first. No placement beats one that uses the full fence throughout. */
function fewestFences(check, shim, stream, fullFence) {
  const isAccess = (input) => shim.inputs.some(({ name, type }) => name === input && type === "access");
  const count = (places) => places.toString(2).replaceAll("0", "").length;
  const suffices = (places) =>
    !check(
      stream.map((input, i) => ({
        input,
        emit: [...(places & (1 << i) ? [fullFence] : []), ...(isAccess(input) ? [input.split(".")[0]] : [])],
      })),
    );
  const placements = Array.from({ length: 2 ** stream.length }, (_, places) => places).sort(
    (a, b) => count(a) - count(b),
  );
  return count(placements.find((places) => !(stream[0] === "resume" && places & 1) && suffices(places)));
}

test.each([
  ["sc", "x86", "mfence"],
  ["sc", "aarch64", "dmb.ish"],
  ["x86", "aarch64", "dmb.ish"],
  ["x86", "riscv", "fence.rw.rw"],
  ["x86", "power", "sync"],
  ["tso", "pso", "mfence"],
  ["aarch64", "x86", "mfence"],
  ["aarch64", "riscv", "fence.rw.rw"],
  ["isca15-tso", "isca15-rmo16", "fence_LL_LS_SL_SS"],
])("under unit costs, %s on %s emits the fewest fences on straight-line code", (upstream, downstream, fullFence) => {
  const shim = synthesise(upstream, downstream, { fencesOnly: true, costs: "unit" });
  const check = streamMonitor(upstream, downstream);
  const fences = new Set(shim.outputs.filter(({ type }) => type === "fence").map(({ name }) => name));
  const inputs = (...types) =>
    fc.constantFrom(...shim.inputs.filter(({ type }) => types.includes(type)).map(({ name }) => name));
  const streams = (input) => fc.array(fc.oneof(fc.constantFrom("ld", "st"), input), { minLength: 1, maxLength: 7 });
  // An upstream fence also orders what came before the stream, so streams with fences get a history.
  const stream = fc.oneof(
    streams(inputs("access")),
    streams(inputs("access", "fence").filter((name) => !name.endsWith(".same"))).map((rest) => ["resume", ...rest]),
  );
  fc.assert(
    fc.property(stream, (operations) => {
      const emitted = stepThrough(shim, operations)
        .flat()
        .filter((output) => fences.has(output));
      expect(emitted).toHaveLength(fewestFences(check, shim, operations, fullFence));
    }),
    { numRuns: 100 },
  );
});
