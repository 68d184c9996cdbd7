/** The guarantee, on linked machine code as qemu runs it. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { mustRun, needTools, scratch } from "../support/run.ts";
import { accessesOf, faultsOf } from "./judge.ts";
import { HOSTS, passFlags, pluginFor } from "./plugins.ts";
import { FOREIGN, randomProgram, SHARED_ADDRESS } from "./programs.ts";
import { traceOf } from "./trace.ts";

const PROGRAM = randomProgram(Number(process.env.SEED ?? 1), 45);

function traceOfBuild(context, host, flags) {
  needTools(context, "clang-19", `${host.triple}-gcc`, host.qemu);
  const cwd = scratch({ "program.c": PROGRAM, "foreign.c": FOREIGN });
  const common = [`--target=${host.triple}`, "-fexceptions", "-fno-strict-aliasing", "-w", "-c"];
  // Or an atomic is a call to code that is not traced.
  if (host.model === "aarch64") common.push("-mno-outline-atomics");
  mustRun("clang-19", [...common, "-O1", "foreign.c"], { cwd });
  mustRun("clang-19", [...common, ...flags, "program.c"], { cwd });
  const layout = `-Wl,--section-start=shared=0x${SHARED_ADDRESS.toString(16)}`;
  mustRun(`${host.triple}-gcc`, ["-static", layout, "program.o", "foreign.o", "-o", "program"], { cwd });
  return traceOf(join(cwd, "program"), host);
}

let source: object[] | undefined;
const sourceTrace = (context) => (source ??= traceOfBuild(context, HOSTS.x86, ["-O0"]));

test.for([
  ["x86", "-O2"],
  ["aarch64", "-O3", "-march=armv8.3-a"],
  ["aarch64", "-Os"],
  ["aarch64", "-O0", "-march=armv8.1-a"],
  ["riscv", "-O2"],
])("%s %s: the machine code makes the source's accesses in order, fully fenced", ([name, ...flags], context) => {
  const host = HOSTS[name];
  const trace = traceOfBuild(context, host, [...flags, ...passFlags(pluginFor(context, host))]);
  expect(accessesOf(trace).length).toBeGreaterThan(1000);
  expect(accessesOf(trace)).toEqual(accessesOf(sourceTrace(context)));
  expect(faultsOf(trace, host, sourceTrace(context))).toEqual([]);
  const isSpared = (event, index) => !event.fence || index < trace.length / 2;
  expect(faultsOf(trace.filter(isSpared), host, sourceTrace(context))).not.toEqual([]);
});

test("without the pass the same program loses accesses and orderings", (context) => {
  const trace = traceOfBuild(context, HOSTS.aarch64, ["-O2"]);
  expect(accessesOf(trace).length).toBeLessThan(accessesOf(sourceTrace(context)).length);
  expect(faultsOf(trace, HOSTS.aarch64)).not.toEqual([]);
});

test("with -armor-late the optimiser saves accesses, and those that remain are fenced", (context) => {
  const host = HOSTS.riscv;
  // Stores that the optimiser makes into a memset are one access, which a trace does not show.
  const flags = ["-O2", "-fno-builtin-memset", ...passFlags(pluginFor(context, host), "-armor-late")];
  const trace = traceOfBuild(context, host, flags);
  expect(accessesOf(trace).length).toBeLessThan(accessesOf(sourceTrace(context)).length);
  expect(faultsOf(trace, host)).toEqual([]);
});
