import { getModel, longRunCost, synthesise } from "../src/index.ts";
import { APPENDIX_PAIRS } from "../tests/support/appendix.ts";

const HARDWARE = ["sc", "x86", "aarch64", "riscv", "power", "armv7"];

function printTable(pairs: readonly { upstream: string; downstream: string }[]): void {
  const short = (name: string): string => name.replace("isca15-", "");
  const [upstreams, downstreams] = (["upstream", "downstream"] as const).map((side) => [
    ...new Set(pairs.map((pair) => pair[side])),
  ]);
  const cell = (up: string, down: string): string =>
    pairs.some(({ upstream, downstream }) => upstream === up && downstream === down)
      ? (["optimal", "paper"] as const)
          .map((policy) => longRunCost(synthesise(up, down, { policy }), getModel(down)).toFixed(2))
          .join(" / ")
      : "";
  console.log(`\n| Upstream | ${downstreams.map(short).join(" | ")} |\n|---${"|---".repeat(downstreams.length)}|`);
  for (const up of upstreams)
    console.log(`| ${short(up)} | ${downstreams.map((down) => cell(up, down)).join(" | ")} |`);
}

console.log("Long-run cost per input under the default profile: optimal / paper");
printTable(APPENDIX_PAIRS);
printTable(
  HARDWARE.flatMap((upstream) =>
    HARDWARE.slice(1)
      .filter((other) => other !== upstream)
      .map((downstream) => ({ upstream, downstream })),
  ),
);
