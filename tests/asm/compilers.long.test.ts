import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mustRun, needTools, ROOT, scratch } from "../support/run.ts";
import { exclusiveLoops, readDisassembly, unorderedPairs } from "./oracle.ts";
import { addedLines, FENCE_LINE, fenceText } from "./support.ts";

const SAMPLE = join(ROOT, "tests/asm/sample.c");
const TARGETS = {
  x86: { triple: "x86_64-linux-gnu", extra: [[], ["-fcf-protection"], ["-g"], ["-fno-plt"]] },
  aarch64: {
    triple: "aarch64-linux-gnu",
    qemu: "qemu-aarch64",
    extra: [
      ["-mno-outline-atomics"],
      ["-mbranch-protection=standard"],
      ["-mno-outline-atomics", "-g"],
      ["-march=armv8.1-a"],
    ],
  },
  riscv: { triple: "riscv64-linux-gnu", qemu: "qemu-riscv64", extra: [[], [], [], []] },
  power: { triple: "powerpc64le-linux-gnu", qemu: "qemu-ppc64le", extra: [[], [], ["-g"], ["-mcpu=power9"]] },
};

function driver(entries) {
  return `#include <stdio.h>
__thread unsigned long general_tls;
unsigned long outside(unsigned long x) { return x * 7 + 1; }
${entries.map((entry) => `unsigned long ${entry}(void);`).join("\n")}
int main(void) { ${entries.map((entry) => `printf("%lu\\n", ${entry}());`).join(" ")} }`;
}

test.for(Object.keys(TARGETS))("the output of gcc and clang for %s is fenced, and computes the same", (on, context) => {
  const { triple, qemu, extra } = TARGETS[on];
  const gcc = `${triple}-gcc`;
  needTools(context, gcc, `${triple}-objdump`, "clang", ...(qemu ? [qemu] : []));
  if (!qemu && process.arch !== "x64") context.skip("needs an x86-64 machine");
  const cwd = scratch();
  const compilers = { gcc: [gcc], clang: ["clang", `--target=${triple}`] };
  const upstreams = new Map();
  let original = "";

  for (const [compiler, [command, ...flags]] of Object.entries(compilers)) {
    const files = [0, 1, 2, 3].map((level) => {
      const entry = `t_${compiler}${level}`;
      const upstream = on === "x86" || level % 2 === Number(compiler === "gcc") ? "sc" : "x86";
      const options = [`-O${level}`, "-fPIC", "-fexceptions", `-DENTRY=${entry}`, ...extra[level]];
      const input = mustRun(command, [...flags, ...options, "-S", SAMPLE, "-o", "-"]);
      const { text, warnings } = fenceText(input, upstream, on, { orderReadOnly: true });
      // At -O0, clang spills registers inside Power's exclusive pairs.
      expect(warnings.filter(({ message }) => !/may be out of range|inside an exclusive/.test(message))).toEqual([]);
      expect(addedLines(input, text).filter((line) => !FENCE_LINE.test(line))).toEqual([]);
      upstreams.set(entry, upstream);
      writeFileSync(join(cwd, `${entry}.s`), text.replace(/\bt_(?!gcc\d|clang\d)/g, `${entry}_`));
      original ||= input.replaceAll(entry, "unfenced");
      return `${entry}.s`;
    });
    mustRun(command, [...flags, ...extra[3], "-c", ...files], { cwd });
  }
  const entries = [...upstreams.keys()];
  writeFileSync(join(cwd, "unfenced.s"), original);
  writeFileSync(join(cwd, "main.c"), driver(["unfenced", ...entries]));
  mustRun(gcc, ["-pthread", "main.c", "unfenced.s", ...entries.map((entry) => `${entry}.o`), "-o", "program"], { cwd });
  const program = join(cwd, "program");
  const output = qemu ? mustRun(qemu, ["-L", `/usr/${triple}`, program]) : mustRun(program, []);
  const [expected, ...results] = output.trim().split("\n");
  expect(results).toEqual(entries.map(() => expected));

  const all = readDisassembly(mustRun(`${triple}-objdump`, ["-d", "--no-show-raw-insn", program]), on);
  const part = (belongs) => new Map([...all].filter(([, { name }]) => belongs(name)));
  for (const [entry, upstream] of upstreams) {
    const code = part((name) => name.startsWith(entry));
    expect([...code.values()].filter(({ access }) => access).length).toBeGreaterThan(100);
    expect(unorderedPairs(code, upstream, on)).toEqual([]);
    expect([...code.values()].filter(({ inside, orders }) => inside && orders)).toEqual([]);
    expect(exclusiveLoops(code).flatMap((loop) => loop.filter(({ orders }) => orders))).toEqual([]);
  }
  // The check can fail: it does on the code as it was.
  const unfenced = part((name) => !/^t_(?:gcc|clang)/.test(name));
  expect(unorderedPairs(unfenced, "sc", on).length).toBeGreaterThan(50);
});

test("debugging notes change no fence, and a second pass adds none", (context) => {
  needTools(context, "aarch64-linux-gnu-gcc");
  const [plain, noted] = [[], ["-g"]].map((flags) =>
    mustRun("aarch64-linux-gnu-gcc", ["-O2", "-mno-outline-atomics", ...flags, "-DENTRY=t", "-S", SAMPLE, "-o", "-"]),
  );
  const once = fenceText(plain, "sc", "aarch64");
  expect(fenceText(noted, "sc", "aarch64").inserted).toEqual(once.inserted);
  expect(fenceText(once.text, "sc", "aarch64").inserted).toEqual({});
});

test.for([
  ["store-buffering", "20", "both threads missed in 0 of 10000 trials\n"],
  ["dekker", "5000", "0 of 10000 increments lost\n"],
])("examples/dekker/%s.c never fails once it is fenced", ([name, size, expected], context) => {
  needTools(context, "gcc");
  if (process.arch !== "x64") context.skip("needs an x86-64 machine");
  const input = mustRun("gcc", ["-O2", "-S", join(ROOT, `examples/dekker/${name}.c`), "-o", "-"]);
  const cwd = scratch({ "fenced.s": fenceText(input, "sc", "x86", { orderReadOnly: true }).text });
  mustRun("gcc", ["-pthread", "fenced.s", "-o", "fenced"], { cwd });
  expect(mustRun(join(cwd, "fenced"), [size])).toBe(expected);

  const listing = mustRun("objdump", ["-d", "--no-show-raw-insn", "fenced"], { cwd });
  const code = readDisassembly(listing.replace(/<(race|count|lock|meet)>:/g, "<t_$1>:"), "x86");
  expect([...code.values()].filter(({ text }) => text.startsWith("lock not")).length).toBeGreaterThan(1);
  expect(unorderedPairs(code, "sc", "x86")).toEqual([]);
});
