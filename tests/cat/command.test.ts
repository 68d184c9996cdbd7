import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shapeText } from "../check/shapes.ts";
import { armor, ROOT, scratch } from "../support/run.ts";

const SB = shapeText("X86_64", "SB", ["po", "po"]);

test("a cat file is read as people save it, with its includes, variants, flags and names", () => {
  const cwd = scratch({
    "sb.litmus": SB,
    "models/M.CAT": Buffer.from(
      '\uFEFF"m"\r\ninclude "near.cat"\r\n\tif "strict" include "far.cat" end\r\n',
      "utf16le",
    ),
    "models/near.cat": "let in-order = [W]; po; [R]\nflag ~empty rfe as shares",
    "lib/near.cat": "this file is hidden by the nearer one",
    "lib/far.cat": "acyclic in-order | fr as no-buffering",
  });
  const args = ["run", "sb.litmus", "--model", "models/M.CAT", "-I", "lib", "--explain", "--variant", "strict"];
  const { stdout } = armor(args, { cwd });
  expect(stdout).toContain("Negative: 3\nFlag shares\nCondition");
  expect(stdout).toContain('It breaks "no-buffering" by the cycle a -in-order-> b -fr-> c -in-order-> d -fr-> a');
  const refusal = armor([...args, "--variant", "stirct"], { cwd });
  expect([refusal.status, refusal.stderr]).toEqual([2, 'armor: unknown variant "stirct"; did you mean "strict"?\n']);
});

test("a model file is judged by the cat file that it names, and not by its tables", () => {
  const cwd = scratch({
    "sb.litmus": SB,
    "m/mine.yaml": `${readFileSync(join(ROOT, "most/tso.yaml"), "utf8").replace("name: tso", "name: mine")}\ncat: axioms.cat\n`,
    "m/axioms.cat": 'include "sc.cat"',
  });
  const [outcomes] = JSON.parse(armor(["run", "sb.litmus", "-m", "m/mine.yaml", "--json"], { cwd }).stdout);
  expect(outcomes).toMatchObject({ model: "mine", observation: "Never" });
});
