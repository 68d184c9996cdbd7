// Random histories of 4 processors and 40 operations, each judged under every model in turn.
import { spawnSync } from "node:child_process";
import { checkHistory, historyModels, LimitError, parseHistory } from "../src/index.ts";
import { alignColumns } from "../src/text/columns.ts";
import { ATOMICS, dice, EVERYTHING, LABELLED, LOCKED, PLAIN, randomHistory } from "../tests/history/random.ts";
import { ARMOR, median, medianMilliseconds, milliseconds } from "./measure.ts";

const EACH = Number(process.env.HISTORIES ?? 50);
const MIXES = {
  "reads and writes": PLAIN,
  "half lock operations": LOCKED,
  "mostly lock operations": [...LOCKED, ...Array(12).fill("lock")],
  "half read-modify-writes": ATOMICS,
  "only read-modify-writes": ["rmw"],
  "half labelled": LABELLED,
  "every kind": EVERYTHING,
};

function judge(text: string): (boolean | null | "stopped")[] {
  const history = parseHistory(text);
  return historyModels.map((model) => {
    try {
      return checkHistory(history, model).valid;
    } catch (error) {
      if (error instanceof LimitError) return "stopped";
      throw error;
    }
  });
}

/** Invalid only because one kind of step is taken more often than another allows, which is what the search finds hardest. */
const COUNTING: Readonly<Record<string, (processor: number) => string>> = {
  "a spin lock taken twice": (p) => "rmw(l)0->1 w(l)0 ".repeat(4 + (p >> 1)) + (p < 2 ? "r(l)0 rmw(l)0->1" : ""),
  "a bit flipped under a lock": (p) =>
    p < 2 ? "acq(l) rmw(x)0->1 rel(l) ".repeat(4) : "acq(l) w(x)0 rel(l) ".repeat(3),
  "a bit flipped under a spin lock": (p) =>
    `rmw.acq(l)0->1 r(x)${p % 2} w(x)${1 - (p % 2)} w.rel(l)0 `.repeat(3 - (p % 2)),
};

const roll = dice(1999);
const rows = [["operations", "written values", "histories", "valid", "invalid", "stopped", "median ms", "worst ms"]];
let slowest = { time: 0, text: "" };
for (const [name, mix] of Object.entries(MIXES)) {
  for (const repeated of [false, true]) {
    const verdicts: ReturnType<typeof judge> = [];
    const times = Array.from({ length: EACH }, () => {
      const text = randomHistory(roll, {
        ...{ processors: 4, operations: 40, mix, locations: 1 + roll(4), locks: 1 + roll(3) },
        ...{ values: repeated ? 2 + roll(3) : 0, lag: [0, 4, 12][roll(3)], noise: [0, 0, 1, 3, 40][roll(5)] },
        timed: roll(4) === 0 ? 20 : 0,
      });
      const time = milliseconds(() => verdicts.push(...judge(text)));
      if (time > slowest.time) slowest = { time, text };
      return time;
    });
    const counts = [true, false, "stopped"].map((kind) => verdicts.filter((verdict) => verdict === kind).length);
    const figures = [EACH, ...counts, median(times), Math.max(...times)].map((figure) => figure.toFixed(0));
    rows.push([name, repeated ? "2 to 4" : "distinct", ...figures]);
  }
}
console.log(`Time for all ${historyModels.length} models together; valid, invalid and stopped count verdicts.`);
console.log(alignColumns(rows).join("\n"));
const whole = medianMilliseconds(5, () =>
  spawnSync(process.execPath, [ARMOR, "history", "-"], { input: slowest.text }),
);
console.log(`The slowest, as a whole \`armor history\` process: ${whole.toFixed(0)} ms\n${slowest.text}`);
for (const [name, program] of Object.entries(COUNTING)) {
  const text = [0, 1, 2, 3].map((processor) => `P${processor + 1}: ${program(processor)}`).join("\n");
  const history = parseHistory(text);
  const times = historyModels.map((model) => milliseconds(() => checkHistory(history, model)));
  const [all, worst] = [times.reduce((a, b) => a + b), Math.max(...times)].map((time) => time.toFixed(0));
  console.log(
    `Built to be hard, ${name}, ${history.operations.length} operations: ${all} ms, slowest model ${worst} ms`,
  );
}
