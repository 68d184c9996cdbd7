import fc from "fast-check";
import { expect, test } from "vitest";
import { emit, FORMATS } from "../../src/emit/emit.ts";
import { distinctIdentifiers, fileStem, plainText, stringLiteral } from "../../src/emit/names.ts";
import { emitWithTemplate } from "../../src/emit/user-template.ts";
import { readShim } from "../../src/synth/read-shim.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { SAMPLE_SHIMS } from "../support/shims.ts";

const scOnTso = () => synthesise("sc", "tso");
const names = fc.string({ unit: fc.constantFrom(...'*/?()\\`\n\r\u2028é"<aA_.9') });

test.each(FORMATS)("%s is reproducible, and names the pair, the policy and the assumptions", (format) => {
  const shim = synthesise("power", "x86");
  const text = emit(shim, format);
  expect(emit(synthesise("power", "x86"), format)).toBe(text);
  for (const part of ["power", "x86", "optimal", ...shim.assumptions]) expect(text).toContain(part);
});

test.each(["table", "ts", "c", "rust"])("%s says what may stand for a fence, where the model does", (format) => {
  expect(emit(synthesise("sc", "x86"), format)).toContain("may stand for mfence");
  expect(emit(scOnTso(), format)).not.toContain("may stand for");
});

test.each(Object.entries(SAMPLE_SHIMS))("JSON of a shim with %s reads back whole", (_, make) => {
  const shim = make();
  expect(JSON.parse(emit(shim, "json"))).toEqual(shim);
  expect(readShim(emit(shim, "json"))).toEqual(shim);
});

test.each([
  ['"next":1', '"next":7', /^f:\d+: there is no state 7/],
  ['["mfence","ld"]', '["mfense","ld"]', /^f:\d+: unknown output "mfense"/],
  ['"st.same": {', '"st.sane": {', /^f:\d+: state 0 has no transition on "st.same"/],
  ['"start": 0', '"start": "0"', /^f:\d+: start: expected number/],
])("stored JSON with %s made %s is refused", (from, to, message) => {
  expect(() => readShim(emit(scOnTso(), "json").replace(from, to), "f")).toThrow(message);
});

test("models named in another script get files of their own", () => {
  const pairs = [
    ["x86", "核"],
    ["x86", "芯"],
    ["核", "芯"],
    ["芯", "核"],
    ["x86", "ядро"],
  ];
  const stems = pairs.map(([up, down]) => fileStem(up, down));
  expect(new Set(stems).size).toBe(pairs.length);
  expect(fileStem("x86", "ЯДРО")).toBe(stems[4]);
  expect(stems[0]).toMatch(/^x86-on-u[a-z0-9]+$/);
});

test("no name can leave a comment, a string or an identifier", () => {
  fc.assert(
    fc.property(fc.array(names), (all) => {
      for (const name of all) {
        expect(plainText(name)).not.toMatch(/\*\/|\/\*|\?\?|\(\*|\*\)|[\\`]|[^ -~]/);
        expect(JSON.parse(stringLiteral(name))).toBe(name);
        expect(stringLiteral(name)).toMatch(/^[ -;=-~]*$/);
      }
      const identifiers = distinctIdentifiers(all);
      expect(new Set(identifiers).size).toBe(all.length);
      for (const identifier of identifiers) expect(identifier).toMatch(/^[a-z][a-z0-9]*(_[a-z0-9]+)*$/);
    }),
  );
});

test("a user's template gets the same data", () => {
  const template =
    "\uFEFF{{id}}:{{#each states}}{{#each transitions}}{{#if @first}} <{{sequence.text}}>{{/if}}{{/each}}{{/each}}";
  expect(emitWithTemplate(scOnTso(), "ts", template)).toBe("sc_on_tso: <ld> <mfence; ld>");
});

test.each([
  ["a\n{{stats}}", 't:2: bad template: "stats" not defined'],
  ["a\n\n{{#each states}", "t:3: bad template"],
  ["{{#if id}}".repeat(13), "t:1: nested deeper than the limit"],
  ["", "t: the template is empty"],
])("the template %j is refused", (template, message) => {
  expect(() => emitWithTemplate(scOnTso(), "ts", template, "t")).toThrow(message);
});
