import fc from "fast-check";
import { readModel } from "../../src/model/read.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";

const FULL = "|\n      . ld st\n      ld X X\n      st X S";
// biome-ignore-start lint/suspicious/noTemplateCurlyInString: the placeholder is the hostile text
const HOSTILE_FENCES = [
  '*/ evil(); /* "\\',
  '`include "x" ${process.exit(9)} ??/',
  "verilator lint_off",
  "synthesis translate_off",
  "</script><b>{{x}}&amp;",
  "a.b",
  "a-b",
  "module",
  "count",
  "9 é 🙂",
];

// biome-ignore-end lint/suspicious/noTemplateCurlyInString: see above

/** A weak model whose names would break out of a comment, a string or an identifier. */
export function hostileModelText() {
  const fences = HOSTILE_FENCES.map((name) => JSON.stringify(name)).map(
    (name) => `  - name: ${name}\n    asm: ${name}\n    table: ${FULL}`,
  );
  return `format: armor-model/1
name: ${JSON.stringify('*/ "};</script><img src=x onerror=alert(1)>`x\\')}
stores: multi-copy
assumptions: [${JSON.stringify("verilator lint_off */ evil(); \\")}, ${JSON.stringify("two\nlines ??/")}]
ppo: |
  . ld/same ld/diff st/same st/diff
  ld X - X -
  st L - M -
fences:
${fences.join("\n")}
`;
}

export const hostileModel = () => readModel(hostileModelText());

/** Shims of every shape that an emitter has to handle, by a description. Each is made when called. */
export const SAMPLE_SHIMS = {
  "two states": () => synthesise("sc", "tso"),
  "no fence at all": () => synthesise("tso", "sc"),
  "one state": () => synthesise("tso", "power", { policy: "paper" }),
  "fences on resuming": () => synthesise("isca15-sc", "isca15-rmo16", { policy: "paper" }),
  "acquire and release": () => synthesise("x86", "aarch64"),
  "fence sequences": () => synthesise("x86", "aarch64", { fencesOnly: true }),
  "hostile names": () => synthesise(hostileModel(), hostileModel()),
};

/** Streams of a shim's inputs, with `resume` among them. */
export function streamsOf(shim, maxLength = 40) {
  const others = fc.constantFrom(...shim.inputs.map(({ name }) => name), "resume");
  return fc.array(fc.oneof(fc.constantFrom("ld", "st"), others), { maxLength, size: "max" });
}

/** What a shim emits for each operation of a stream, read straight from its data. */
export function stepThrough(shim, stream, state = shim.start) {
  return stream.map((input) => {
    const { emit, next } =
      input === "resume" ? { emit: shim.resume, next: shim.unknown } : shim.states[state].on[input];
    state = next;
    return emit;
  });
}
