// The Verilog tools, for tests and benchmarks alike. Each call works in a folder of its own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function runAll(files, ...commands) {
  const cwd = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    let output = "";
    for (const [command, ...args] of commands) {
      const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
      if (error) throw error;
      output += stdout + stderr;
      if (status !== 0) return { ok: false, output };
    }
    return { ok: true, output };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function mustSucceed({ ok, output }) {
  if (!ok) throw new Error(output.slice(-4000));
  return output;
}

export const moduleName = (verilog) => /^module (\w+)/m.exec(verilog)[1];

/** The width of a module's port, where that is a plain number. */
export const portWidth = (verilog, port) => Number(new RegExp(`wire \\[(\\d+):0\\] ${port},`).exec(verilog)[1]) + 1;

/** All that Verilator has to say of some modules, which is nothing if they are clean. */
export function lint(modules, parameters = {}) {
  const files = Object.fromEntries(modules.map((text, i) => [`any_name_${i}.v`, text]));
  const flags = Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`);
  if (modules.length > 1) flags.push("-Wno-MULTITOP");
  const { ok, output } = runAll(files, ["verilator", "--lint-only", "-Wall", ...flags, ...Object.keys(files)]);
  return ok ? output : output || "failed";
}

/** Compiles the .v files as Verilog-2005 and runs them. */
export function simulate(files) {
  const sources = Object.keys(files).filter((name) => name.endsWith(".v"));
  return runAll(files, ["iverilog", "-g2005", "-o", "run", ...sources], ["vvp", "-n", "run"]);
}

export function yosys(files, script) {
  return runAll(files, ["yosys", "-p", script.join("; ")]);
}

/** Synthesises a module without its payload. A latch, a loop or a wire with no driver or two is an error. */
export function area(verilog) {
  const output = mustSucceed(
    yosys({ "module.v": verilog }, [
      "read_verilog module.v",
      "proc",
      "check -assert",
      "select -assert-none t:$*latch*",
      "delete -port o:out_payload",
      "synth",
      "abc -lut 4",
      "opt_clean",
      "stat",
    ]),
  );
  const cells = [...output.slice(output.lastIndexOf("Number of cells")).matchAll(/^ +(\$\S+) +(\d+)$/gm)];
  const count = (pattern) =>
    cells.reduce((sum, [, type, number]) => sum + (pattern.test(type) ? Number(number) : 0), 0);
  return { luts: count(/^\$lut$/), flipFlops: count(/DFF/) };
}
