// `npm run verify`: every pair of processors at the default bound, through the built command.
import { armor } from "../support/run.ts";

const MODELS = ["sc", "x86", "aarch64", "riscv", "power", "armv7"];

const runs = [
  ...MODELS.flatMap((upstream) => MODELS.map((downstream) => [upstream, downstream])),
  ["x86", "aarch64", "--fences-only"],
  ["x86", "riscv", "--fences-only"],
  ["x86", "aarch64", "--level", "armv8.0"],
  ["x86", "aarch64", "--level", "armv8.0", "--fences-only"],
  ["x86", "aarch64", "--level", "lse"],
];

for (const args of runs) {
  const start = performance.now();
  const { status, stdout, stderr } = armor(["verify", ...args]);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const checked = /^checked: (.*)$/m.exec(stdout)?.[1];
  console.log(`${args.join(" ")}: ${status === 0 ? `sound; ${checked}; ${seconds} s` : `FAILED\n${stdout}${stderr}`}`);
  if (status !== 0) process.exitCode = 1;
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
