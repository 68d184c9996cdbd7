import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { InputError } from "../../src/text/errors.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { ROOT } from "../support/run.ts";

const CLEAN = `format: armor-model/1
name: mine
stores: multi-copy
ppo: |
  .   ld/same  ld/diff  st
  ld  X        X        X
  st  L        -        M
fences:
  - name: full
    table: |
      .   ld  st
      ld  X   X
      st  X   S
`;
const FENCE = CLEAN.slice(CLEAN.indexOf("  - name"));

test.each(readdirSync(join(ROOT, "most")).filter((file) => file.endsWith(".yaml")))(
  "most/%s passes the reader, is the catalogue's model, and cites a source",
  (file) => {
    const model = readModel(readFileSync(join(ROOT, "most", file), "utf8"), file);
    expect(model).toEqual(getModel(file.replace(".yaml", "")));
    expect(`${model.name}.yaml`).toBe(file);
    expect(model.source).not.toBe("");
  },
);

test("each name and alias means one model, in any letter case", () => {
  for (const model of listModels()) {
    for (const name of [model.name, ...model.aliases]) expect(getModel(name.toUpperCase())).toBe(model);
  }
  expect(["arm64", "ppc64le", "x86_64", "rvwmo"].map((alias) => getModel(alias).name)).toEqual([
    "aarch64",
    "power",
    "x86",
    "riscv",
  ]);
  expect(() => getModel("arch64")).toThrow('did you mean "aarch64"?');
  expect(() => getModel("constructor")).toThrow("unknown model");
});

test.each(
  [
    ["st  L        -        M", "st  L  -", "f:7: ragged row: st has 2 cells, but there are 3 columns"],
    ["st  X   S", "st  X   Q", 'f:13: unknown level "Q"'],
    ["ld  X        X        X", "ld  X  M  X", "f:6: the cell ld -> ld/diff cannot hold M"],
    ["st  X   S", "st  X   X", "f:13: the cell st -> st cannot hold X"],
    ["ld/same  ld/diff", "ld/same  ld", "f:5: overlapping partition: column ld overlaps ld/same"],
    ["ld/same  ld/diff", "ld/same", "f:5: incomplete partition: there is no column ld/diff"],
    ["      st  X   S\n", "", "f:11: incomplete partition: there is no row st"],
    ["      st  X   S\n", "      ld  X   X\n", "f:13: overlapping partition: row ld overlaps ld"],
    [".   ld  st", ".   ld  st  BC:ld", "f:11: incomplete partition: there is no column BC:st"],
    [".   ld  st", ".   ld  sr", 'f:11: unknown kind in a column heading "sr"; did you mean "st"?'],
    [FENCE, FENCE + FENCE.replace("full", "FULL"), 'f:14: duplicate name "FULL"'],
    ["name: full", "name: flush", 'f:9: the name "flush" is reserved'],
    ["name: mine", "name: mine\nName: other", 'f:3: duplicate key "name"'],
    ["fences:", "fence:", 'f:8: unknown key "fence"; did you mean "fences"?'],
    ["stores: multi-copy\n", "", 'f:1: the key "stores" is missing'],
    ["multi-copy", "multicopy", 'f:3: unknown store atomicity "multicopy"; did you mean "multi-copy"?'],
    ["model/1", "model/2", "f:1: this release reads armor-model/1"],
    ["model/1", "costs/1", "f:1: expected a file with the line `format: armor-model/1`"],
    ["name: mine", "name: [a]", "f:2: expected text here"],
    ["name: mine", 'name: "a\\nb"', "f:2: a name cannot hold line breaks"],
    ["ppo: |", "ppo:", "f:5: a table needs a line of columns"],
    ["ppo:", "kinds: [{ name: a, is: b }]\nppo:", 'f:4: unknown kind "b"'],
    ["ppo:", "accesses: [{ name: load }]\nppo:", "f:4: an access is named ld, st, rmw, cas"],
    ["ppo:", "accesses: [{ name: ld.a, read: st }]\nppo:", "f:4: read takes a case of ld"],
    ["ppo:", "accesses: [{ name: ld.a, level: v2 }]\nppo:", 'f:4: unknown level "v2"'],
    ["name: mine", `name: ${"[".repeat(5000)}`, "f:2: nested deeper than the limit"],
    ["name: mine", `name:\n  ${"- ".repeat(5000)}x`, "f:3: nested deeper than the limit"],
    ["name: mine", `name: ${"x".repeat(2 ** 18)}`, "f: larger than the limit of 256 KiB"],
    ["model/1", "model", "f:1: expected a file with the line `format: armor-model/1`"],
    [CLEAN, "X86 SB\n{ x=0; }\nP0: a", "f:1: expected a file with the line `format: armor-model/1`"],
    ["name: mine", "name: a: b", "f:2: not valid armor-model/1: a value that holds `: ` needs quotes"],
    ["name: mine", "name: *mine", "f:2: a value that starts with `*` needs quotes"],
    ["name: full", "name: full\n    asm: membar #StoreLoad", "f:10: `#` starts a comment here"],
    ["ppo:", "kinds: [{ name:a, is: ld }]\nppo:", 'f:4: put a space after the colon in "name:a"'],
    [CLEAN, "\n", "f: the file is empty"],
  ].map(([from, to, message]) => [message, CLEAN.replace(from, to)]),
)("%s", (message, text) => {
  expect(() => readModel(text, "f")).toThrow(message);
});

test.each([
  ["a mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
  ["tabs", CLEAN.replace(/^( {2})(?=[.ls])/gm, "\t").replace(/(?<=\S) {2,}/g, "\t")],
  ["a tab for two spaces", CLEAN.replace(/^ +/gm, (indent) => indent.replaceAll("  ", "\t"))],
  ["a tab for four spaces", CLEAN.replace(/^ {4}/gm, "\t")],
  ["an empty title", `${CLEAN}title:\n`],
  ["a Markdown table", CLEAN.replace("ld/diff  st\n", "ld/diff  st\n  |---|:---:|---|---|\n")],
  ["upper case", CLEAN.toUpperCase().replace("MINE", "mine").replace("FULL", "full")],
  ["lower case", CLEAN.toLowerCase()],
  ["the paper's marks", CLEAN.replace("st  L        -        M", "st | XL | — | ✓M  # forwarding")],
])("a file with %s reads like a clean one", (_, text) => {
  expect(readModel(text)).toEqual(readModel(CLEAN));
});

test("text stays as it was typed", () => {
  const fence = 'name: 0x10\n    asm: "membar #StoreLoad" #why';
  const model = readModel(`${CLEAN.replace("name: full", fence)}levels: [1.0, 1.1, 1.10]\nassumptions: One.\n`);
  expect(model).toMatchObject({
    levels: ["1.0", "1.1", "1.10"],
    assumptions: ["One."],
    fences: [{ name: "0x10", asm: "membar #StoreLoad" }],
  });
});

test("the manual's models take shims, and its acquire and release are used", () => {
  const blocks = readFileSync(join(ROOT, "docs/models.md"), "utf8").matchAll(/^```yaml\n([^`]*)```/gm);
  const outputs = [...blocks].flatMap(([, text]) => synthesise("tso", readModel(text)).outputs.map(({ name }) => name));
  expect(outputs).toEqual(expect.arrayContaining(["membar", "ld.acq", "st.rel"]));
});

test("mangled files give a model or a located error", () => {
  const edit = fc.tuple(
    fc.nat(CLEAN.length),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(...":-|[]{}&*!#\n \t'\"/?Xld"), maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      try {
        readModel(
          edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), CLEAN),
          "f",
        );
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^f:\d+: /);
      }
    }),
    { numRuns: 300 },
  );
});
