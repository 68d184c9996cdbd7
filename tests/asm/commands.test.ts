import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fence } from "../../src/asm/fence.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { armor, scratch } from "../support/run.ts";

const INPUT = "# caf\u00E9\nmovl $1, x\nmovl y, %eax\nret\n";
const OUTPUT = INPUT.replace("movl y", "\tlock notb -136(%rsp)\nmovl y");
const SC_ON_X86 = ["--as", "sc", "--on", "x86"];

test.for([
  ["UTF-8", (text) => Buffer.from(text)],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-16 with a mark", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
])("a file in %s stays so", ([, encode]) => {
  expect(Buffer.from(fence(encode(INPUT), getModel("sc"), getModel("x86")).bytes)).toEqual(encode(OUTPUT));
});

test("fence works in a pipe, and in place", () => {
  expect(armor(["fence", "-", ...SC_ON_X86], { input: INPUT })).toMatchObject({
    status: 0,
    stdout: OUTPUT,
    stderr: "",
  });
  const cwd = scratch({ "a b.s": `${INPUT}frob %eax\nret\n` });
  const { stdout, stderr } = armor(["fence", "a b.s", ...SC_ON_X86, "-o", "a b.s", "--json"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    accesses: 4,
    fences: 3,
    inserted: { mfence: 3 },
    substituted: 1,
    warnings: [{ line: 5 }],
  });
  expect(stderr).toMatch(/^armor: a b.s:5: warning: the unknown instruction "frob"/);
  expect(readFileSync(join(cwd, "a b.s"), "utf8")).toBe(`${OUTPUT}\tmfence\nfrob %eax\n\tmfence\nret\n`);
});

test("a refused file leaves no output", () => {
  const cwd = scratch({ "a.o": "\x7fELF\x02\x01\x01\0\0\0" });
  const { status, stderr } = armor(["fence", "a.o", ...SC_ON_X86, "-o", "out.s"], { cwd });
  expect([status, existsSync(join(cwd, "out.s"))]).toEqual([2, false]);
  expect(stderr).toMatch(/a.o: this is a binary file/);
});

function elfHeader(machine) {
  const header = Buffer.alloc(64);
  header.write("\x7fELF\x02\x01\x01", "latin1");
  header.writeUInt16LE(machine, 18);
  return header;
}

test.for([
  ["#!/bin/sh\n", [], /binary: not an x86-64 ELF file: it does not start as one/],
  [elfHeader(183), [], /not an x86-64 ELF file: it is for AArch64/],
  [elfHeader(62), ["--objdump", "./missing"], /cannot run .\/missing: it was not found; install GNU binutils/],
])("survey says why it cannot read a file (%#)", ([content, flags, reason]) => {
  const { status, stderr } = armor(["survey", "binary", "--on", "aarch64", ...flags], {
    cwd: scratch({ binary: content }),
  });
  expect(stderr).toMatch(reason);
  expect(status).toBe(2);
});
