// Prints one process's share of the lines of src/gallery/pairs.json. Its arguments are its index and how many there are.
import { outcomeOf } from "../src/gallery/outcome.ts";
import { summarise } from "../src/gallery/pair-summary.ts";
import { listModels } from "../src/model/catalogue.ts";

const [index, count] = process.argv.slice(2).map(Number);
const pairs = listModels().flatMap((up) => listModels().map((down) => [up, down]));
for (const [up, down] of pairs.filter((_, at) => at % count === index)) {
  console.log(`"${up.name} on ${down.name}": ${JSON.stringify(outcomeOf(() => summarise(up, down)))}`);
}
