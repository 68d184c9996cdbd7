// Lints, synthesises, simulates and proves every module in generated/. It fails if any of that does.
import { emit } from "../src/emit/emit.ts";
import { alignColumns } from "../src/text/columns.ts";
import { generatedModules } from "../tests/hardware/generated.ts";
import { isProved } from "../tests/hardware/proof.ts";
import { area, lint, simulate } from "../tests/hardware/tools.ts";

const rows = generatedModules("generated").map(({ file, verilog, shim: makeShim }) => {
  const shim = makeShim();
  const { luts, flipFlops } = area(verilog);
  const checks = [
    lint([verilog]) === "",
    simulate({ "shim.v": verilog, "bench.v": emit(shim, "testbench") }).ok,
    isProved(shim, verilog),
  ];
  if (checks.includes(false)) process.exitCode = 1;
  return [file, shim.states.length, luts, flipFlops, ...checks.map((holds) => (holds ? "ok" : "FAILED"))].map(String);
});
console.log(alignColumns([["module", "states", "LUT4s", "flip-flops", "lint", "bench", "proof"], ...rows]).join("\n"));
