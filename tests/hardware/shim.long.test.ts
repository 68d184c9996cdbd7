import fc from "fast-check";
import { beforeEach, describe, expect, test } from "vitest";
import { emit } from "../../src/emit/emit.ts";
import { render } from "../../src/emit/render.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { armor } from "../support/run.ts";
import { SAMPLE_SHIMS, stepThrough, streamsOf } from "../support/shims.ts";
import driver from "./driver.hbs";
import { needVerilogTools } from "./need-tools.ts";
import { isProved, isRefuted } from "./proof.ts";
import { area, lint, moduleName, mustSucceed, portWidth, simulate } from "./tools.ts";

beforeEach(needVerilogTools);

/** A machine with no order to it: up to three fences on any input and on resuming, some of them twice. */
function scrambledShim(stateCount) {
  const shim = synthesise("sc", "rmo");
  const outputs = [...shim.outputs, { name: "another", type: "fence" }];
  const fences = fc.array(fc.constantFrom(...outputs.flatMap(({ name, type }) => (type === "fence" ? name : []))), {
    maxLength: 3,
  });
  const transition = ({ name, type }) =>
    fc.record({
      emit: fences.map((emit) => (type === "access" ? [...emit, name.split(".")[0]] : emit)),
      next: fc.noBias(fc.nat(stateCount - 1)),
    });
  const on = fc.record(Object.fromEntries(shim.inputs.map((input) => [input.name, transition(input)])));
  const states = fc.sample(on, stateCount).map((transitions) => ({ pending: [], on: transitions }));
  return { ...shim, outputs, states, start: 2, unknown: 1, resume: ["another", "another"] };
}

const SHIMS = {
  ...SAMPLE_SHIMS,
  "any sequences": () => scrambledShim(3),
  "too large to minimise": () => scrambledShim(200),
};

const made = new Map();
function sample(description) {
  if (!made.has(description)) {
    const shim = SHIMS[description]();
    made.set(description, { shim, verilog: emit(shim, "verilog") });
  }
  return made.get(description);
}

/** What the module puts out for a stream, when each side is willing in `percent` of the cycles. */
function drive({ shim, verilog }, stream, percent) {
  const codeOf = (name) => ({ flush: 254, resume: 255 })[name] ?? shim.inputs.findIndex((input) => input.name === name);
  const [inWidth, outWidth] = [portWidth(verilog, "in_op"), portWidth(verilog, "out_op")];
  const output = mustSucceed(
    simulate({
      "shim.v": verilog,
      "driver.v": render(driver, { module: moduleName(verilog), length: stream.length, inWidth, outWidth, percent }),
      "stream.hex": [...stream.map(codeOf), 0].map((code) => code.toString(16)).join("\n"),
    }),
  );
  return {
    outputs: [...output.matchAll(/^out (.+) (.+)$/gm)].map(([, op, payload]) => `${shim.outputs[op]?.name} ${payload}`),
    cycles: Number(/^cycles (\d+)/m.exec(output)[1]),
  };
}

describe.each(Object.keys(SHIMS))("%s", (description) => {
  test("puts out what the shim does, under random back-pressure", () => {
    const { shim } = sample(description);
    const stream = fc.sample(streamsOf(shim), 30).flat();
    const expected = stepThrough(shim, stream).flatMap((names, i) =>
      names.map((name) => `${name} ${["flush", "resume"].includes(stream[i]) ? 0 : i + 1}`),
    );
    expect(expected.length).toBeGreaterThan(200);
    expect(drive(sample(description), stream, 60).outputs).toEqual(expected);
  });

  test("passes its own test bench", () => {
    const { shim, verilog } = sample(description);
    const bench = emit(shim, "testbench").replace(/cycles = \d+/, "cycles = 1000");
    expect(mustSucceed(simulate({ "shim.v": verilog, "bench.v": bench }))).toMatch(/^PASS: 1000 cycles/);
  });

  test("is clean under Verilator", () => {
    expect(lint([sample(description).verilog])).toBe("");
  });
});

test("the test bench reaches the transitions that chance would miss", () => {
  const shim = synthesise("x86", "riscv");
  const files = { "shim.v": emit(shim, "verilog"), "bench.v": emit(shim, "testbench") };
  expect(mustSucceed(simulate(files))).toMatch(/^PASS: .* (\d+) of \1 transitions/);
});

test("only a machine that is too large to minimise is a case table", () => {
  const tables = Object.keys(SHIMS).filter((description) => sample(description).verilog.includes("casez"));
  expect(tables).toEqual(["too large to minimise"]);
});

test("takes one cycle for each output, and one for an operation without any", () => {
  const { shim } = sample("fence sequences");
  const stream = fc.sample(streamsOf(shim), 20).flatMap((ops) => ops.filter((op) => !["flush", "resume"].includes(op)));
  const cycles = stepThrough(shim, stream).reduce((sum, { length }) => sum + Math.max(1, length), 0);
  expect(drive(sample("fence sequences"), stream, 100).cycles).toBe(cycles);
});

test.for([
  ["two states", 10],
  ["fence sequences", 50],
])("%s: no latch, and at most %i LUT4s", ([description, most]) => {
  const { luts, flipFlops } = area(sample(description).verilog);
  expect(flipFlops).toBeGreaterThan(1);
  expect(luts).toBeGreaterThan(0);
  expect(luts).toBeLessThanOrEqual(most);
});

test("a latch would be found", () => {
  const latched = "module m(input a, b, output reg out_payload, q); always @* if (a) q = b; endmodule";
  expect(() => area(latched.replace("endmodule", "always @* out_payload = a; endmodule"))).toThrow(/latch/);
});

test.for(["two states", "no fence at all", "fences on resuming", "hostile names", "any sequences"])(
  "%s: proved by induction",
  (description) => {
    const { shim, verilog } = sample(description);
    expect(isProved(shim, verilog)).toBe(true);
  },
);

test("no short run finds fault with a module that is left as it is", () => {
  const { shim, verilog } = sample("two states");
  expect(isRefuted(shim, verilog)).toBe(false);
});

test.for([
  ["drops its fence", /(wire due_mfence = )[^;]+/, "$1 1'b0"],
  ["forgets a store", /(assign next\[0\] = )[^;]+/, "$1 state[0]"],
  ["loses an access under back-pressure", "!busy && control_ready;", "!busy && last;"],
  ["repeats an access", "!busy && control_ready;", "!busy && control_ready && !flush;"],
  ["skips a fence under back-pressure", "{active && moves}", "{active}"],
  ["resumes in mid-sequence", "{control_ready && resume}", "{resume}"],
  ["flushes in mid-sequence", "if (control_ready) flushing", "flushing"],
  ["spoils the payload", ": in_payload;", ": in_payload | 8'h80;"],
])("a module that %s fails the proof and the test bench", ([, from, to]) => {
  const { shim, verilog } = sample("two states");
  const mutant = verilog.replace(from, to);
  expect(mutant).not.toBe(verilog);
  expect(isProved(shim, mutant)).toBe(false);
  expect(isRefuted(shim, mutant)).toBe(true);
  const { ok, output } = simulate({ "shim.v": mutant, "bench.v": emit(shim, "testbench") });
  expect([ok, output]).toEqual([false, expect.stringMatching(/^FAIL: wrong/)]);
});

test("the commands give a module and a bench that run together", () => {
  const [verilog, bench] = ["verilog", "testbench"].map((to) => armor(["shim", "tso", "power", "--emit", to]).stdout);
  expect(verilog).toBe(emit(synthesise("tso", "power"), "verilog"));
  expect(mustSucceed(simulate({ "shim.v": verilog, "bench.v": bench }))).toMatch(/^PASS: .* (\d+) of \1 transitions/);
});
