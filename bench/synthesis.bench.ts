import { getModel } from "../src/model/catalogue.ts";
import { buildShim } from "../src/synth/synthesise.ts";
import { APPENDIX_PAIRS } from "../tests/support/appendix.ts";
import { ARMOR, execute, median, medianMilliseconds, milliseconds } from "./measure.ts";

const all = (): unknown =>
  APPENDIX_PAIRS.map(({ upstream, downstream }) =>
    buildShim(getModel(upstream), getModel(downstream), { policy: "paper" }),
  );
medianMilliseconds(100, all);
console.log(`46 appendix shims, synthesised and minimised, warm: ${medianMilliseconds(101, all).toFixed(1)} ms`);

// Extra certificates slow every start of Node.js, which would flatter the ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
const commands = [
  ["-e", "0"],
  ...["sc tso", "x86 aarch64", "aarch64 riscv"].map((pair) => [ARMOR, "shim", ...pair.split(" ")]),
];
const rounds = Array.from({ length: 31 }, () =>
  commands.map((args) => milliseconds(() => execute(process.execPath, args))),
);
const [bare, ...times] = commands.map((_, index) => median(rounds.map((round) => round[index])));
console.log(`node -e 0: ${bare.toFixed(0)} ms`);
for (const [index, time] of times.entries()) {
  console.log(
    `armor ${commands[index + 1].slice(1).join(" ")}: ${time.toFixed(0)} ms, ${(time / bare).toFixed(2)} times that`,
  );
}
