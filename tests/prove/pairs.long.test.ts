import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catOf } from "../../src/check/models/index.ts";
import { armor, ROOT } from "../support/run.ts";
import { ATOMIC_STORES, proveShim, summary } from "./support.ts";

const OPTIONS = [
  {},
  { fencesOnly: true },
  { dependencies: false },
  { keepFences: true },
  { policy: "paper" },
  { plainInputs: true },
];
const LEVELS = {
  aarch64: ["armv8.0", "lse"],
  riscv: ["zalasr+zacas", "no-fence-tso"],
  "riscv-ztso": ["zalasr+zacas"],
};

const pairs = (upstreams, downstreams) => upstreams.flatMap((up) => downstreams.map((down) => [up, down]));

test.each([...pairs(ATOMIC_STORES, ATOMIC_STORES), ...pairs(["sc", "tso", "x86"], ["power", "armv7"])])(
  "%s on %s is proved with each option",
  (upstream, downstream) => {
    for (const options of [...OPTIONS, ...(LEVELS[downstream] ?? []).map((level) => ({ level }))])
      expect(summary(proveShim(upstream, downstream, options)), JSON.stringify(options)).toBe("proved");
  },
);

const GENERATED = readdirSync(join(ROOT, "generated")).flatMap((file) => {
  const [, upstream, downstream, option] = /^(.+?)-on-(.+?)(-fences-only)?\.ts$/.exec(file) ?? [];
  return upstream ? [[file, upstream, downstream, option ? ["--fences-only"] : []]] : [];
});

test.each(GENERATED)(
  "generated/%s is proved, or sound within the bound if a model has no cat file",
  (_, up, down, flags) => {
    const { verdict } = JSON.parse(armor(["verify", up, down, ...flags, "--json"]).stdout);
    expect(verdict).toBe(catOf(up) && catOf(down) ? "proved" : "bounded");
  },
);
