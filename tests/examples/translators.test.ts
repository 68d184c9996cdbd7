import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { dice } from "../history/random.ts";
import { ARMOR, mustRun, needTools, ROOT, run, scratch } from "../support/run.ts";

const GUEST = readFileSync(join(ROOT, "examples/prefix-sums.guest"), "utf8");
const HARNESS = `#include <stdio.h>
long guest(long *);
int main(void) {
  long words[] = { 1, 4, 10, 20, 30, 40 };
  printf("%ld:", guest(words));
  for (int i = 0; i < 6; i++) printf(" %ld", words[i]);
}`;

/** Each gives the command that translates a guest file. */
const TRANSLATORS = {
  TypeScript(_, cwd, flags) {
    const [source, outfile] = [join(ROOT, "examples/translator-ts/translate.ts"), join(cwd, "translate.mjs")];
    buildSync({ entryPoints: [source], outfile, bundle: true, platform: "node", format: "esm" });
    return [process.execPath, outfile, ...flags];
  },
  C(context, cwd, flags) {
    needTools(context, "gcc");
    mustRun(process.execPath, [ARMOR, "shim", "x86", "aarch64", "--emit", "c", "-o", "shim.h", ...flags], { cwd });
    const source = join(ROOT, "examples/translator-c/translate.c");
    mustRun("gcc", ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-I.", source, "-o", "translate"], { cwd });
    return [join(cwd, "translate")];
  },
};

/** A guest that branches at random. */
function tangledGuest() {
  const roll = dice(5);
  const kinds = [
    "load r1, [r0]",
    "store [r0], r1",
    "load r1, [r0]",
    "store [r0], r1",
    "xchg [r0], r1",
    "mfence",
    "yield",
  ];
  const blocks = Array.from({ length: 12 }, (_, index) => [
    `block${index}:`,
    ...Array.from({ length: roll(3) }, () => kinds[roll(kinds.length)]),
    `jz r1, block${roll(12)}`,
  ]);
  return ["store [r0], r1", "mfence", ...blocks.flat()].join("\n");
}

// A guest's mfence may leave no trace in the host code, so the guest is given a marker after each.
const MARKER = { guest: "add r6, 777", host: "add x15, x15, #777" };
const marked = (guest) => guest.replace(/^\s*mfence$/gm, `$&\n${MARKER.guest}`);

const { accesses, fences } = getModel("aarch64");
const monitor = streamMonitor("x86", "aarch64");
const UNKNOWN_HISTORY = { input: "resume", emit: [] };

/** The first fault on the paths through host code that take at most `decisions` conditional branches. */
function faultIn(host, decisions = 6) {
  const lines = host.split("\n").map((line) => line.trim());
  const follow = (from, before, left) => {
    const steps = [...before];
    const waiting = [];
    const take = (input, ...form) => steps.push({ input, emit: [...waiting.splice(0), ...form] });
    for (let at = from; ; at++) {
      const [mnemonic, ...operands] = lines[at].split(" ");
      const target = () => lines.indexOf(`${operands.at(-1)}:`);
      const fence = fences.find(({ asm }) => asm === lines[at]);
      const access = accesses.find(({ asm }) => asm.split(" ")[0] === mnemonic);
      if (fence) waiting.push(fence.name);
      else if (access) take(access.operation, access.name);
      else if (lines[at] === MARKER.host) take("mfence");
      else if (mnemonic === "b") at = target();
      else if (mnemonic === "svc") steps.push({ input: "flush", emit: waiting.splice(0) }, UNKNOWN_HISTORY);
      else if (mnemonic === "ret" || mnemonic.startsWith("cb")) {
        take(mnemonic === "ret" ? "flush" : undefined);
        if (mnemonic === "ret" || left === 0) return monitor(steps);
        return follow(target(), steps, left - 1) ?? follow(at + 1, steps, left - 1);
      }
    }
  };
  return follow(lines.indexOf("guest:"), [UNKNOWN_HISTORY], decisions);
}

test.for([
  ["TypeScript", []],
  ["TypeScript", ["--fences-only"]],
  ["C", []],
  ["C", ["--fences-only"]],
])("the translator in %s %j keeps x86's ordering on every path, in code that runs", ([language, flags], context) => {
  const cwd = scratch({
    "sums.guest": marked(GUEST),
    "tangled.guest": marked(tangledGuest()),
    "bad.guest": "ret\n  jz r1, nowhere\n",
    "main.c": HARNESS,
  });
  const [command, ...args] = TRANSLATORS[language](context, cwd, flags);
  const hosts = ["sums.guest", "tangled.guest"].map((file) => mustRun(command, [...args, file], { cwd }));
  for (const host of hosts) {
    expect(host).toContain(MARKER.host);
    expect(faultIn(host)).toBeUndefined();
    expect(faultIn(host.replaceAll("dmb ish\n", "\n"))).toBeDefined();
    expect(/ldapr|ldar|stlr/.test(host)).toBe(flags.length === 0);
  }
  if (flags.length > 0) {
    const refusal = { status: 2, stderr: "bad.guest:2: no such label\n" };
    expect(run(command, [...args, "bad.guest"], { cwd })).toMatchObject(refusal);
    return;
  }
  needTools(context, "aarch64-linux-gnu-gcc", "qemu-aarch64");
  writeFileSync(join(cwd, "guest.s"), hosts[0]);
  mustRun("aarch64-linux-gnu-gcc", ["-static", "main.c", "guest.s", "-o", "main"], { cwd });
  expect(mustRun("qemu-aarch64", ["./main"], { cwd })).toBe("100: 0 1 10 30 60 100");
});

test("the TypeScript example passes strict type checking", () => {
  const flags =
    "--ignoreConfig --strict --noEmit --module nodenext --allowImportingTsExtensions --types node --skipLibCheck";
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags.split(" ")];
  expect(run(process.execPath, [...tsc, "examples/translator-ts/translate.ts"], { cwd: ROOT }).stdout).toBe("");
});
