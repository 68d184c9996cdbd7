import { expect, test } from "vitest";
import { needTools, ROOT } from "../support/run.ts";
import released from "./6efc8a8/surface.json" with { type: "json" };
import { surfaceOf } from "./surface.ts";

test("flags and JSON keys stay, and shipped shims keep their inputs, outputs and ports", (context) => {
  needTools(context, "objdump");
  const now = surfaceOf(ROOT);
  const lost = ["flags", "json"].flatMap((topic) =>
    Object.entries(released[topic]).flatMap(([command, entries]) =>
      entries.filter((entry) => !now[topic][command].includes(entry)).map((entry) => `${command}: ${entry}`),
    ),
  );
  expect(lost).toEqual([]);
  expect(now.generated).toMatchObject(released.generated);
});
