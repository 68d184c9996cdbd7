import { expect, test } from "vitest";
import { readProfile } from "../../src/asm/profile/callgrind.ts";
import { armor, scratch } from "../support/run.ts";
import { fenceText } from "./support.ts";

const counts = (samples) => [...samples].map(([at, { instructions, calls }]) => [at, instructions, calls]);

test("names and positions may be abbreviated, and the cost of a call is not the caller's", () => {
  const { objects, sources } = readProfile(`# callgrind format
    version: 1\ncreator: callgrind-3\npositions: instr line\nevents: Dr Ir
    ob=(1) /bin/a b\nfl=(1) a.s\nfn=(1) f\n0x10 4 9 2\n+3 +1 0 5
    cob=(2) /lib/c\ncfi=(2) c.s\ncfn=(2) g\ncalls=5 0x80 1\n* * 7 900
    jcnd=1/2 +4 *\n* *\n-3 -1 0 1
    ob=(2)\nfl=(2)\n0x80 1 0 10\ntotals: 9 18`);
  expect(counts(objects.get("/bin/a b"))).toEqual([
    [0x10, 3, 0],
    [0x13, 5, 5],
  ]);
  expect(counts(sources.get("c.s"))).toEqual([[1, 10, 0]]);
});

test.for([
  ["", /p: this is not a callgrind profile/],
  ["int main() {}", /p:1: this is not a line of a callgrind profile/],
  ["1 2", /p:1: .*no `events:` line/],
  ["version: 2", /p:1: only version 1/],
  ["events: Cycles", /p:1: the events do not include Ir/],
  ["events: Ir\n1 many", /p:2: expected a number, not "many"/],
  ["events: Ir\nfl=(3)\n1 1", /p:2: the name \(3\) is never defined/],
  ["creator: callgrind-3\nevents: Ir\n1 1", /cut short/],
  ["events: Ir\n1 1\ntotals: 2", /p:3: .*add up to 1, not 2/],
])("%j is refused", ([text, reason]) => expect(() => readProfile(text, "p")).toThrow(reason));

/** Two ways that may store join, and part into two that may load. Each line of code is one line of the file. */
const CODE = `mfence
je 1f
movl $1, x
1: jne 2f
movl y, %eax
2: mfence
ret
`;

function profileOf(lines, file = "/home/t.s") {
  return readProfile(`events: Ir\nfl=${file}\n${lines.map((count, i) => `${i + 1} ${count}`).join("\n")}`, "p");
}

test("the fence goes on the way that the profile shows to be rare", () => {
  const fenced = (stores, loads) => {
    const profile = profileOf([100, 100, stores, 100, loads, 100, 100]);
    return fenceText(CODE, "sc", "x86", { profile, substitute: false }).text;
  };
  expect(fenced(3, 90)).toBe(CODE.replace("1: jne", "\tmfence\n1: jne"));
  expect(fenced(90, 3)).toBe(CODE.replace("movl y", "\tmfence\nmovl y"));
});

test.for([
  [profileOf([1, 1, 1, 1, 1, 1, 1], "t.c"), /p: this profile has no counts for t.s; compile without -g/],
  [profileOf([1, 1, 1, 1, 1, 1, 1, 1]), /p: this profile is of other code.*line 8 of t.s, where no instruction starts/],
  [profileOf([1, 1, 1, 0, 0, 0, 0]), /other code.*line 3 ran and what follows never did/],
  [readProfile("events: Ir\nfl=a/t.s\n1 1\nfl=b/t.s\n1 1", "p"), /several files named t.s/],
])("a profile of something else is refused (%#)", ([profile, reason]) => {
  expect(() => fenceText(CODE, "sc", "x86", { profile })).toThrow(reason);
});

test("survey asks for addresses", () => {
  const cwd = scratch({ "run.out": "events: Ir\n1 1\n" });
  const { status, stderr } = armor(["survey", "binary", "--on", "aarch64", "--profile", "run.out"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/run.out: .*--dump-instr=yes/)]);
});
