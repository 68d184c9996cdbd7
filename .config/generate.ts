// Writes the shims that the package ships into the folder given. `npm run generate` gives generated/.
import { execFileSync } from "node:child_process";

const BUILDS = [
  "sc:tso tso:pso tso:power",
  "x86:aarch64 x86:riscv x86:power x86:armv7 x86:loongarch aarch64:x86 aarch64:riscv",
  "sc:x86 sc:aarch64 sc:riscv sc:power",
  "x86:aarch64 --fences-only",
];

for (const args of BUILDS) {
  const command = ["dist/cli/main.js", "build", "--out-dir", process.argv[2], ...args.split(" ")];
  execFileSync(process.execPath, command, { stdio: "inherit" });
}
