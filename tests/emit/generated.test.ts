import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mustRun, ROOT, scratch } from "../support/run.ts";

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), "utf8")]));

test("generated/ is what `npm run generate` writes", () => {
  const fresh = scratch();
  mustRun(process.execPath, ["--import", "tsx", ".config/generate.ts", fresh], { cwd: ROOT });
  expect(contents(join(ROOT, "generated"))).toEqual(contents(fresh));
});
