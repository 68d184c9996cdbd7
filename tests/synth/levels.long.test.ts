import { expect, test } from "vitest";
import { listModels } from "../../src/model/catalogue.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { findFailingStream } from "../../src/verify/monitor/explore.ts";

const HARDWARE = listModels().filter(({ group }) => group === "hardware");
const CASES = HARDWARE.flatMap((downstream) =>
  [...downstream.levels, ...downstream.extensions].flatMap((level) =>
    HARDWARE.map((upstream) => ({
      name: `${upstream.name} on ${downstream.name} at ${level}`,
      upstream,
      downstream,
      level,
    })),
  ),
);

test.for(CASES)("the monitor passes $name with fences only", ({ upstream, downstream, level }) => {
  const shim = buildShim(upstream, downstream, { level, fencesOnly: true });
  expect(findFailingStream(shim, upstream, downstream)).toBeUndefined();
});
