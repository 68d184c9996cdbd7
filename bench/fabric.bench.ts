// Cycles and area of `armor fabric` under the six models that Naeem (2013) ranks.
import { emitFabric } from "../src/fabric/emit.ts";
import { getModel } from "../src/model/catalogue.ts";
import { alignColumns } from "../src/text/columns.ts";
import { area } from "../tests/hardware/tools.ts";
import { cyclesOf, PRESETS, RANKED_MODELS } from "../tests/hardware/workload.ts";

const ACCESSES = 4000;

const rows = Object.entries(PRESETS).map(([name, preset]) => {
  const cycles = RANKED_MODELS.map((model) => cyclesOf(model, preset, ACCESSES));
  return [name, ...cycles.map((count) => `${count} (${((100 * count) / cycles[0]).toFixed(1)}%)`)];
});
const areas = RANKED_MODELS.map((model) => area(emitFabric(getModel(model))));
rows.push(["LUT4s", ...areas.map(({ luts }) => String(luts))]);
rows.push(["flip-flops", ...areas.map(({ flipFlops }) => String(flipFlops))]);
console.log(alignColumns([[`${ACCESSES} accesses`, ...RANKED_MODELS], ...rows]).join("\n"));
