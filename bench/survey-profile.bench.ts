// Executed fences, from callgrind's profiles of SQLite and bash, against the rival that executes the fewest.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { CodeNode } from "../src/asm/code.ts";
import type { LoweredBlock } from "../src/asm/lower.ts";
import { BinaryLowering } from "../src/asm/survey/lowering.ts";
import { readBinary } from "../src/cli/objdump.ts";
import { loadBinaryProfile } from "../src/cli/profile.ts";
import { alignColumns } from "../src/text/columns.ts";
import { execute, onPath } from "./measure.ts";
import { BASH, canRead, SQLITE, surveyOf } from "./programs.ts";

const QUERIES = `
  CREATE TABLE t(id INTEGER PRIMARY KEY, bucket, word);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
    INSERT INTO t SELECT i, i * 7919 % 1000, printf('%x', i * 2654435761) FROM n;
  CREATE INDEX words ON t(word);
  SELECT count(*) FROM t a JOIN t b ON a.word = b.word;
  SELECT count(*) FROM (SELECT bucket, max(word) FROM t GROUP BY bucket ORDER BY 2);`;
const SCRIPT = `
  declare -A seen; count() { seen[$1]=$(( \${seen[$1]:-0} + 1 )); }
  for ((i = 0; i < 3000; i++)); do word="w$((i * 7919 % 500))"; [[ $word == w* ]] && count "\${word#w}"; done
  echo \${#seen[@]}`;
const RUNS = [
  { binary: SQLITE, command: ["sqlite3", ":memory:", QUERIES], output: "20000\n1000\n" },
  { binary: BASH, command: [BASH, "-c", SCRIPT], output: "500\n" },
];
/** Those that use fences alone. */
const RIVALS = ["qemu", "risotto", "arancini", "riscv-manual"];
const SETTINGS = [["aarch64", "--costs", "unit"], ["aarch64"], ["riscv"]];

/**
 * No placement of fences executes fewer. TSO orders each load before the next, which takes a fence for each load unless
 * an atomic comes between. A store right after another takes one more, if the first is not the end of an update.
 */
async function lowerBound(binary: string, profile: string): Promise<number> {
  const lowering = new BinaryLowering(await readBinary(binary, "objdump"), {
    profile: loadBinaryProfile(profile, binary),
  });
  const blocks: LoweredBlock<CodeNode>[] = [];
  for (const own of lowering.functions) lowering.lower(own, blocks);
  const isStore = (operation: unknown): boolean => operation === "st" || operation === "st.plain";
  let bound = 0;
  for (const { operations, count = 0 } of blocks) {
    for (const [i, operation] of operations.entries()) {
      if (operation === "ld" || operation === "ld.plain") bound += count;
      else if (operation === "rmw" || operation === "cas") bound -= count;
      else if (isStore(operation) && isStore(operations[i - 1])) bound += count;
    }
  }
  return bound;
}

function executed(binary: string, profile: string, bound: number, [target, ...flags]: readonly string[]): string[] {
  const { schemes } = surveyOf(binary, target, ["--profile", profile, ...flags]);
  const best = (names: readonly string[], key: "fences" | "cost"): number =>
    Math.min(...schemes.flatMap(({ name, executed }) => (executed && names.includes(name) ? executed[key] : [])));
  const below = (own: number, other: number): string => `${(100 - (100 * own) / other).toFixed(1)}%`;
  const [ours, rival] = [best(["armor"], "fences"), best(RIVALS, "fences")];
  return [
    basename(binary),
    [target, ...flags].join(" "),
    `${ours}`,
    `${rival}`,
    below(ours, rival),
    below(bound, rival),
    below(ours, best(["qemu"], "fences")),
    below(best(["armor"], "cost"), best(RIVALS, "cost")),
  ];
}

if (RUNS.every(({ binary }) => canRead(binary)) && ["valgrind", "sqlite3"].every(onPath)) {
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  const profile = join(folder, "callgrind.out");
  const rows = [["binary", "on", "ours", "best rival", "fewer", "fewer at most", "fewer than qemu", "cheaper"]];
  try {
    for (const { binary, command, output } of RUNS) {
      const flags = ["--tool=callgrind", "--dump-instr=yes", `--callgrind-out-file=${profile}`];
      const printed = execute("valgrind", [...flags, ...command]);
      if (printed !== output) throw new Error(`${command[0]} printed ${printed}`);
      const bound = await lowerBound(binary, profile);
      rows.push(...SETTINGS.map((setting) => executed(binary, profile, bound, setting)));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  console.log("Fences only, placed by the same profile; target: 15% fewer. Unit costs minimise the count.");
  console.log(alignColumns(rows).join("\n"));
} else console.log("skipped: needs an x86-64 Linux machine with objdump, valgrind and sqlite3");
