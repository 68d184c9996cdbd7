// The litmus checker shares no code with the history search. For a random program, the read values that it allows
// must be exactly those that make a valid history.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkHistory, parseHistory, readLitmus, runLitmus } from "../../src/index.ts";

const FENCES = { fence: "fence rw,rw", stbar: "fence w,w", "fence.sl": "fence w,r" };
const ADDRESS = { x: "x1", y: "x2" };

const step = fc.record({
  verb: fc.constantFrom("r", "r", "r", "r", "w", "w", "w", "w", "w", "rmw", ...Object.keys(FENCES)),
  location: fc.constantFrom("x", "y"),
  value: fc.constantFrom(1, 2),
});
const reads = ({ verb }) => verb[0] === "r";
const thread = (first, rest) => fc.tuple(first, fc.array(step, rest)).map(([head, tail]) => [head, ...tail]);
// Threads that start by writing different locations are the ones that tell the models apart.
const writer = (location) => thread(fc.constant({ verb: "w", location, value: 1 }), { minLength: 1, maxLength: 3 });
const programs = fc
  .tuple(writer("x"), writer("y"), thread(step, { maxLength: 2 }))
  .filter((threads) => [2, 3, 4].includes(threads.flat().filter(reads).length));

function instruction({ verb, location, value }, index) {
  const [address, target, source] = [ADDRESS[location], `x${10 + index}`, `x${4 + value}`];
  const accesses = {
    r: `lw ${target},0(${address})`,
    w: `sw ${source},0(${address})`,
    rmw: `amoswap.w ${target},${source},(${address})`,
  };
  return accesses[verb] ?? FENCES[verb];
}

function litmusText(threads, registers) {
  const rows = [0, 1, 2, 3].map((row) => threads.map((steps) => (steps[row] ? instruction(steps[row], row) : "")));
  return `RISCV random
{ ${threads.map((_, p) => `${p}:x1=x; ${p}:x2=y; ${p}:x5=1; ${p}:x6=2;`).join(" ")} }
${[threads.map((_, p) => `P${p}`), ...rows].map((row) => `${row.join(" | ")} ;`).join("\n")}
exists (${registers.map((register) => `${register}=0`).join(" /\\ ")})`;
}

function historyText(threads, values) {
  const left = [...values];
  const spell = ({ verb, location, value }) => {
    if (verb in FENCES) return verb;
    return `${verb}(${location})${[...(verb === "w" ? [] : [left.shift()]), ...(verb === "r" ? [] : [value])].join("->")}`;
  };
  return threads.map((steps, p) => `P${p}: ${steps.map(spell).join(" ")}`).join("\n");
}

test("SC, TSO and PSO allow what the litmus checker allows", () => {
  const separated = new Set();
  const property = fc.property(programs, (threads) => {
    const registers = threads.flatMap((steps, p) =>
      steps.flatMap((one, row) => (reads(one) ? `${p}:x${10 + row}` : [])),
    );
    const litmus = readLitmus(litmusText(threads, registers));
    const candidates = registers.reduce(
      (all) => all.flatMap((some) => [0, 1, 2].map((value) => [...some, value])),
      [[]],
    );
    const histories = candidates.map((values) => [String(values), parseHistory(historyText(threads, values))]);
    const counts = ["sc", "tso", "pso"].map((model) => {
      const { places, states } = runLitmus(litmus, { model });
      const allowed = states.map((state) => String(registers.map((register) => state[places.indexOf(register)])));
      const valid = histories.filter(([, history]) => checkHistory(history, model).valid).map(([values]) => values);
      expect(valid, model).toEqual(allowed.sort());
      return valid.length;
    });
    if (counts[0] < counts[1]) separated.add("sc from tso");
    if (counts[1] < counts[2]) separated.add("tso from pso");
  });
  fc.assert(property, { numRuns: 60 * Number(process.env.HISTORY_DEPTH ?? 1) });
  expect(separated.size).toBe(2);
});
