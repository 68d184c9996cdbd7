import fc from "fast-check";
import { readModel } from "../../src/model/read.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { SAMPLE_SHIMS, stepThrough, streamsOf } from "../support/shims.ts";

const KEYWORDS = ["Self", "a.l.l", "a1", "a.1", "a.1.2", "int", "None", "NULL", "in.count", "%s%n", "\\u{0}"];

/** Each fence is an input, and under `keepFences` the first is an output. */
function keywordShim() {
  const table = ". ld st\nld X X\nst X S";
  const fences = KEYWORDS.map((name) => ({ name, asm: "é9??=", table }));
  const ppo = ". ld/same ld/diff st/same st/diff\nld X - X -\nst L - M -";
  const model = readModel(JSON.stringify({ format: "armor-model/1", name: "9", stores: "multi-copy", ppo, fences }));
  return synthesise(model, model, { keepFences: true });
}

/**
 * Shims for a compiled driver to run. It reads numbers: an input's, then one more for `resume` and two more for a
 * fresh start. For each it prints a line with the input's name and each output's name, spelling and type.
 */
export function driverCases() {
  return [...Object.values(SAMPLE_SHIMS), keywordShim].map((make) => {
    const shim = make();
    const names = [...shim.inputs.map(({ name }) => name), "resume", "start"];
    const streams = [...fc.sample(streamsOf(shim), 100), names.slice(0, -1)];
    const describe = (name) => {
      const { asm, type } = shim.outputs.find((output) => output.name === name);
      return `\t${name}\t${asm ?? ""}\t${type}`;
    };
    const lines = streams.flatMap((stream) =>
      stepThrough(shim, stream).map((emit, i) => `${stream[i]}${emit.map(describe).join("")}\n`),
    );
    const codes = streams.flatMap((stream) => ["start", ...stream]).map((name) => names.indexOf(name));
    return { shim, input: codes.join(" "), expected: lines.join("") };
  });
}
