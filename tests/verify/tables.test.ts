// Each of these parts of a table was added for one kind of test. Without it, the shim must lose that test.
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { planCycle } from "../../src/verify/cycles/plan.ts";
import { Trial } from "../../src/verify/cycles/trial.ts";

/** `ld in; addr; st out`, entered at a read if it starts with one, or at `entry`. */
function body({ alphabet }, text, entry) {
  const items = [];
  let link = { before: [] };
  for (const part of text.split("; ")) {
    const [name, variable] = part.split(" ");
    if (["addr", "data", "ctrl"].includes(name)) link.dependency = { kind: name, on: variable ?? "value" };
    else if (!variable) link.before.push(name);
    else {
      items.push({ access: alphabet.accesses.find((access) => access.name === name), variable, ...link });
      link = { before: [] };
    }
  }
  return { items, entry: entry ?? (items[0].access.reads ? "R" : "W"), promises: false };
}

const cycle = (trial, threads) => planCycle(threads.map((text) => ({ body: body(trial, text), relay: false })));

const without =
  (...names) =>
  (model) => ({ ...model, dependencies: model.dependencies.filter(({ name }) => !names.includes(name)) });

const withTable = (name, tableOf) => (model) => ({
  ...model,
  fences: model.fences.map((fence) => (fence.name === name ? { ...fence, table: tableOf(model) } : fence)),
});

const inert = (name) => withTable(name, ({ ppo }) => ppo);
const likeEieio = withTable("dmb.st", ({ kinds }) => ({
  ...getModel("power").fences.find(({ name }) => name === "eieio").table,
  kinds,
}));

const PAIR = "ld.excl+st.excl";
const FORWARDING = ["ld in; data; st z; st z; ld z; data; st out", "ld in; sync; st out"];
const PAIRS = [`${PAIR} in; ${PAIR} out`, `${PAIR} in; ${PAIR} out`];

test.each([
  [
    "dep-same-address",
    "power",
    "aarch64",
    without("dep-same-address"),
    ["ld in; st in; ld in; addr; st out", FORWARDING[1]],
  ],
  ["dep-same-address", "power", "riscv", without("dep-same-address"), FORWARDING],
  ["dep-same-address", "power", "armv7", without("dep-same-address"), FORWARDING],
  ["isync", "power", "riscv", inert("isync"), ["ld in; ctrl; isync; ld out", "st in; sync; st out"]],
  ["isb", "armv7", "riscv", inert("isb"), ["ld in; ctrl; isb; ld out", "st in; dmb; st out"]],
  ["isb", "aarch64", "riscv", inert("isb"), ["ld in; ctrl; isb; ld out", "st in; dmb.ish; st out"]],
  [
    "status",
    "riscv",
    "aarch64",
    without("status"),
    [`${PAIR} in; addr status; st out`, "ld in; fence.rw.rw; ld out"],
    "W",
  ],
  ["exclusive", "armv7", "aarch64", without("exclusive"), PAIRS],
  ["exclusive", "power", "aarch64", without("exclusive", "dep-same-address"), PAIRS],
  ["retry", "armv7", "aarch64", without("retry"), ["ld in; data; rmw z; st out", "ld in; dmb; st out"]],
  ["retry", "armv7", "aarch64", without("retry"), ["cas.fail in; st out", "ld in; dmb; st out"]],
  ["dmb.st", "armv7", "power", likeEieio, ["st in; dmb.st; st out", "st in; dmb; ld out"]],
])("%s of %s is needed on %s", (_, up, down, weaken, [first, second], entry) => {
  const [upstream, downstream] = [getModel(up), getModel(down)];
  const verdicts = [upstream, weaken(upstream)].map((model) => {
    const trial = new Trial(buildShim(model, downstream, { fencesOnly: true }), upstream, downstream);
    const bodies = [body(trial, first, entry), body(trial, second)];
    return trial.fate(planCycle(bodies.map((one) => ({ body: one, relay: false }))));
  });
  expect(verdicts).toEqual(["kept", "lost"]);
});

test("a cas on AArch64 carries no address dependency to a load", () => {
  const [power, aarch64] = [getModel("power"), getModel("aarch64")];
  const accesses = aarch64.accesses.map((access) =>
    access.read === "ld.cas" ? { ...access, read: "ld.rmw" } : access,
  );
  const verdicts = [aarch64, { ...aarch64, accesses }].map((model) => {
    const trial = new Trial(buildShim(power, model, { fencesOnly: true }), power, aarch64);
    return trial.fate(cycle(trial, ["cas in; addr; ld out", "st in; sync; st out"]));
  });
  expect(verdicts).toEqual(["kept", "lost"]);
});

// No catalogue pair needs this one on its own, but it is an ordering that upstream promises.
test.each([
  ["aarch64", "rmw in; ld.acqpc in; ld out", "rmw in; ld in; ld out", "st in; dmb.ish; st out"],
  ["riscv", "rmw in; ld in; addr; ld out", "ld in; st in; ld in; addr; ld out", "st in; fence.rw.rw; st out"],
])("rmw-forward of %s is a real ordering", (up, ordered, unordered, other) => {
  const trial = new Trial(buildShim(getModel(up), getModel("sc"), {}), getModel(up), getModel("sc"));
  expect([ordered, unordered].map((text) => trial.fate(cycle(trial, [text, other])))).toEqual(["kept", "allowed"]);
});
