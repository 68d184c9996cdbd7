import { test } from "vitest";
import { crossCheck } from "./random.ts";

test.each(["mappings", "weakened hosts", "strengthened guests"])("no proof of random %s has a counterexample", (kind) =>
  crossCheck(kind, { guests: ["sc", "pso", "x86"], seeds: 2, size: 1 }),
);
