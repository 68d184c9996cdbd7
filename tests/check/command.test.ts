import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { armor, ROOT, scratch } from "../support/run.ts";
import { shapeText } from "./shapes.ts";

const sb = (name) => shapeText("X86_64", "SB", ["po", "po"], name);
const names = (log) => log.match(/(?<=^Test )\S+/gm);
const MP = join(ROOT, "examples/litmus/mp-power.litmus");

test("folders and indexes are expanded in order, and a bad file stops no other", () => {
  const cwd = scratch({
    "@all": "# everything\r\nsub dir/@all\r\n\r\ngone.litmus\r\n@all\r\nbad.litmus\r\nlast.litmus\r\n",
    "sub dir/@all": "b.litmus\n",
    "sub dir/b.litmus": sb("B"),
    "sub dir/a/a.LITMUS": Buffer.from(`\uFEFF${sb("A")}`, "utf16le"),
    "bad.litmus": sb("Bad").replace("movq $1,(y)", "movw $1,(y)"),
    "last.litmus": sb("Last"),
    "empty/notes.txt": "",
  });
  symlinkSync(join(cwd, "sub dir"), join(cwd, "sub dir/a/loop"));
  const { stdout, stderr, status } = armor(["run", "@all", "empty", "sub dir", "-"], { cwd, input: sb("Piped") });
  expect(names(stdout)).toEqual(["B", "Last", "A", "B", "Piped"]);
  expect(stderr.split("\n")).toEqual([
    "armor: @all:4: cannot find gone.litmus",
    expect.stringContaining("armor: bad.litmus:4: not modelled: mixed sizes"),
    "armor: empty: there are no .litmus files in it",
    "",
  ]);
  expect(status).toBe(2);
});

test("--json has an item for each file, with its outcomes or its error", () => {
  const cwd = scratch({ "sb.litmus": sb("SB") });
  const [good, bad] = JSON.parse(
    armor(["run", "sb.litmus", "none.litmus", "--model", "Sequential", "--json", "--explain"], { cwd }).stdout,
  );
  expect(good).toMatchObject({ file: "sb.litmus", model: "sc", places: ["0:rbx", "1:rbx"], observation: "Never" });
  expect(good.explanation.violation.cycle.map(({ relation }) => relation)).toEqual(["po", "fr", "po", "fr"]);
  expect(bad).toEqual({ file: "none.litmus", error: "none.litmus: cannot read: no such file or folder" });
});

test("--outcome asks about another state", () => {
  const { stdout, status } = armor(["run", MP, "--explain", "--outcome", "1:r3=0; 1:r5=1;"]);
  expect(stdout).toContain("power allows 1:r3=0 /\\ 1:r5=1. A witness:");
  expect(status).toBe(0);
});

test("a picture shows the cycle, and a test's name stays text", () => {
  const cwd = scratch({ "t.litmus": readFileSync(MP, "utf8").replace("MP+lwsync+addr", "<b>&lt;\\N") });
  expect(armor(["run", "t.litmus", "--picture", "t.svg"], { cwd }).status).toBe(0);
  const svg = readFileSync(join(cwd, "t.svg"), "utf8");
  expect(svg).toContain("&lt;b&gt;&amp;lt;\\N: power forbids");
  expect([...svg.matchAll(/fill="#cf222e">\s*(\w+)/g)].map(([, label]) => label).sort()).toEqual([
    "addr",
    "fr",
    "lwsync",
    "rf",
  ]);
});

test.each([
  [["--model", "powr"], 'unknown model "powr"; did you mean "power"?'],
  [["--picture", "x.png"], "ends in .svg or .dot"],
  [[MP, "--picture", "x.svg"], "draws one test, but 2 are given"],
  [["--outcome", "7:r1=0"], "there is no thread 7"],
  [["--limit", "3"], "stopped at the limit of 3"],
])("%j is refused", (options, message) => {
  expect(armor(["run", MP, ...options])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("threads share a long batch, and keep its order", () => {
  const heavy = (name) => `X86 ${name}\n{}\nP0|P1|P2;\n${"MOV [x],$1|MOV [x],$2|MOV EAX,[x];\n".repeat(4)}exists x=1`;
  const expected = Array.from({ length: 16 }, (_, index) => `T${index + 10}`);
  const cwd = scratch(Object.fromEntries(expected.map((name) => [`${name}.litmus`, heavy(name)])));
  const { stdout, status } = armor(["run", ".", "--jobs", "2"], { cwd });
  expect(names(stdout)).toEqual(expected);
  // 70 coherence orders, times 495 ways for four loads to see nine values in order.
  expect(stdout.match(/^Positive: 17325 Negative: 17325$/gm)).toHaveLength(expected.length);
  expect(status).toBe(0);
});
