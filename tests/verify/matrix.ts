// `npm run verify`: the verdict on every pair of processors and every pair in generated/, through the built command.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { armor, ROOT } from "../support/run.ts";

const MODELS = ["sc", "x86", "aarch64", "riscv", "power", "armv7"];
const NON_ATOMIC = ["power", "armv7"];

/** LoongArch has no cat file. On a host with non-atomic stores, proofs cover the strong guests only. */
function mustBeProved([upstream, downstream]) {
  if (NON_ATOMIC.includes(upstream) || downstream === "loongarch") return false;
  return !NON_ATOMIC.includes(downstream) || ["sc", "tso", "x86"].includes(upstream);
}

const generated = readdirSync(join(ROOT, "generated")).flatMap((file) => {
  const [, upstream, downstream, fencesOnly] = /^(.+)-on-(.+?)(-fences-only)?\.ts$/.exec(file) ?? [];
  return upstream ? [[upstream, downstream, ...(fencesOnly ? ["--fences-only"] : [])]] : [];
});

const runs = [
  ...generated,
  ...MODELS.flatMap((upstream) => MODELS.map((downstream) => [upstream, downstream])),
  ["x86", "riscv", "--fences-only"],
  ["x86", "riscv", "--level", "zalasr+zacas"],
  ["x86", "aarch64", "--plain-inputs"],
  ["x86", "aarch64", "--level", "armv8.0"],
  ["x86", "aarch64", "--level", "armv8.0", "--fences-only"],
  ["x86", "aarch64", "--level", "lse"],
];

// A given size runs the search beside the proof, so that each checks the other.
for (const [label, args] of new Map(runs.map((own) => [own.join(" "), own]))) {
  const start = performance.now();
  const { status, stdout, stderr } = armor(["verify", ...args, "--size", "3", "--json"]);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const { verdict, counts } = JSON.parse(stdout || "{}");
  const passes = status === 0 && counts.forbidden > 0 && (verdict === "proved" || !mustBeProved(args));
  console.log(
    `${label}: ${passes ? `${verdict}; ${counts.tests} litmus runs; ${seconds} s` : `FAILED\n${stdout}${stderr}`}`,
  );
  if (!passes) process.exitCode = 1;
}

// `armor shim` runs the monitor. `npm test` does so for the pairs that are quick to synthesise.
const catalogue = JSON.parse(armor(["models", "--json"]).stdout).map(({ name }) => name);
for (const policy of ["optimal", "paper"]) {
  const outcomes = ["aarch64", "riscv", "riscv-ztso"].flatMap((upstream) =>
    catalogue.map((downstream) => armor(["shim", upstream, downstream, "--policy", policy])),
  );
  const failed = outcomes.filter(({ status, stderr }) => status !== 0 && !/no shim for|than the limit of/.test(stderr));
  console.log(
    `${policy} policy: the monitor passes ${outcomes.filter(({ status }) => status === 0).length} more shims`,
  );
  for (const { stderr } of failed) console.log(`FAILED ${stderr}`);
  if (failed.length > 0) process.exitCode = 1;
}
