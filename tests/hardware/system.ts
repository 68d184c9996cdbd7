import { render } from "../../src/emit/render.ts";
import { emitFabric } from "../../src/fabric/emit.ts";
import template from "./system.hbs";
import { moduleName, mustSucceed, portWidth, simulate } from "./tools.ts";

/** A step at which every core waits until all are there with nothing outstanding. */
export const BARRIER = { barrier: true };

/** Numbers in [0, 1) that depend on the seed alone. */
export function randomNumbers(seed) {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const upstreamOnly = (list) => list.filter(({ only }) => only !== "downstream");

/**
 * Simulates a core for each program. A step is `{op, address, writes, latency, think, independent}`, where `writes` is
 * a value above 0. Each access comes back with the cycles in which it was `issued` and `done`, and the value `found`.
 * With `bare`, the cores stand on the fabric without the module, and their fences do nothing.
 */
export function runSystem(model, programs, { counterWidth = 4, slots = 8, backPressure = false, bare = false } = {}) {
  const verilog = emitFabric(model);
  const accesses = upstreamOnly(model.accesses);
  const names = [...accesses, ...upstreamOnly(model.fences)].map(({ name }) => name);
  const length = Math.max(...programs.map((program) => program.length)) + 1;
  const hex = (value, digits) => value.toString(16).padStart(digits, "0");
  const encode = ({ op, address = 0, writes = 0, latency = 1, think = 0, independent, barrier, stops }) => {
    if (!barrier && !names.includes(op)) throw new Error(`${model.name} has no ${op}`);
    const flags = (stops ? 4 : 0) + (barrier ? 2 : 0) + (independent ? 1 : 0);
    const code = barrier ? 0 : names.indexOf(op);
    return hex(flags, 2) + hex(writes, 2) + hex(code, 2) + hex(address, 4) + hex(latency, 2) + hex(think, 4);
  };
  const steps = programs.flatMap((program) =>
    Array.from({ length }, (_, i) => program[i] ?? { ...BARRIER, stops: true }),
  );

  const system = render(template, {
    module: bare ? "" : moduleName(verilog),
    cores: programs.length,
    length,
    accesses: accesses.length,
    addresses: steps.reduce((most, { address = 0 }) => Math.max(most, address), 0),
    opWidth: portWidth(verilog, "in_op"),
    tagWidth: Number(/\[(\d+)\+\$clog2/.exec(verilog)[1]) + slots.toString(2).length,
    timeout: 100 * steps.length,
    counterWidth,
    slots,
    backPressure,
  });
  const output = mustSucceed(
    simulate({ "system.v": system, "control.v": verilog, "programs.hex": steps.map(encode).join("\n") }),
  );
  const fault = /^(?!done \d+ \d+ \d+ \d+$|end \d+$).+/m.exec(output);
  if (fault) throw new Error(fault[0]);

  const results = programs.map((program) => [...program]);
  for (const line of output.match(/(?<=^done ).+/gm)) {
    const [pc, issued, done, found] = line.split(" ").map(Number);
    const [result, at] = [results[Math.floor(pc / length)], pc % length];
    if (result[at].done !== undefined) throw new Error("an access was issued twice");
    result[at] = { ...result[at], issued, done, found };
  }
  return { cores: results, cycles: Number(/^end (\d+)/m.exec(output)[1]) };
}
