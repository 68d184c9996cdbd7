import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { servesAs } from "../../src/model/model.ts";
import { processorOf } from "../../src/processors/index.ts";
import { readCostsFor } from "../../src/synth/read-costs.ts";
import { armor, mustRun, needTools, run, scratch } from "../support/run.ts";

/** What a shim chooses among: the fences, and the forms of each access that has several. */
function choicesOf(name) {
  const { fences, accesses } = getModel(name);
  const forms = accesses.filter(servesAs("downstream"));
  const hasRival = (form) => forms.some((other) => other !== form && other.operation === form.operation);
  const operations = [...fences.filter(servesAs("downstream")), ...forms.filter(hasRival)];
  return operations.map((operation) => operation.name).filter((operation) => !["ld", "st"].includes(operation));
}

function profileIn(text) {
  const { profile, warnings } = readCostsFor([], text, "profile");
  expect(warnings).toEqual([]);
  return profile;
}

test("the profile of this processor loads with --costs, and JSON has the same figures with their spread", (context) => {
  needTools(context, "cc");
  const cwd = scratch();
  const env = { ...process.env, TMPDIR: cwd };
  const { stdout, stderr, status } = armor(["calibrate", "--seconds", "1", "--json", "-o", "core.yaml"], { cwd, env });
  expect(stderr).toMatch(/^measuring \S+ for up to 1 s\n$/);
  expect(status).toBe(0);
  expect(readdirSync(cwd)).toEqual(["core.yaml"]);
  const profile = JSON.parse(stdout);
  expect(profile).toEqual(profileIn(readFileSync(join(cwd, "core.yaml"), "utf8")));
  expect(profile).toMatchObject({ name: "calibrated", unit: "ns" });
  const [model] = Object.keys(profile.costs);
  expect(Object.keys(profile.costs[model])).toEqual(expect.arrayContaining(choicesOf(model)));
  expect(profile.spread[model]).toHaveProperty([processorOf(getModel(model)).fullFence]);
  expect(armor(["shim", "sc", model, "--costs", "core.yaml"], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

test.for([
  { model: "aarch64", cc: "aarch64-linux-gnu-gcc", qemu: ["qemu-aarch64"], lacks: /^$/ },
  {
    model: "aarch64",
    cc: "aarch64-linux-gnu-gcc",
    qemu: ["qemu-aarch64", "-cpu", "cortex-a53"],
    lacks: /pc$|^(rmw|cas)(?!\.llsc)/,
  },
  {
    model: "riscv",
    cc: "riscv64-linux-gnu-gcc",
    qemu: ["qemu-riscv64", "-cpu", "sifive-u54"],
    lacks: /^(ld|st|cas\.amo)/,
  },
  { model: "power", cc: "powerpc64le-linux-gnu-gcc", qemu: ["qemu-ppc64le"], lacks: /^$/ },
])(
  "$model, lacking $lacks: the C file prices every choice, and says that the times mean nothing",
  ({ model, cc, qemu, lacks }, context) => {
    needTools(context, cc, qemu[0]);
    const cwd = scratch();
    expect(armor(["calibrate", "--source", "-o", "board.c"], { cwd }).status).toBe(0);
    mustRun(cc, ["-O2", "-std=c99", "-Wall", "-Wextra", "-Werror", "-static", "board.c", "-o", "board"], { cwd });
    const { stdout, stderr } = run(qemu[0], [...qemu.slice(1), "./board", "0.05"], { cwd });
    expect(stderr).toContain("the times mean nothing");
    expect(stdout).toContain("the times mean nothing");
    const { costs, spread } = profileIn(stdout);
    expect(Object.keys(costs[model]).sort()).toEqual(choicesOf(model).sort());
    for (const [operation, cost] of Object.entries(costs[model])) {
      const isMissing = lacks.test(operation);
      expect([cost === 1e6, !(operation in spread[model])], operation).toEqual([isMissing, isMissing]);
    }
  },
);

test.for([
  [["--cc", "no-such-compiler"], "cannot run no-such-compiler: it was not found"],
  [["--cc", "cc -no-such-flag"], "-no-such-flag"],
  [["--run", "true"], "true printed no cost profile"],
  [["--run", "echo"], "<the measured profile>"],
  [["--run", "false"], "false ended with status 1"],
  [["--seconds", "26"], "from 1 to 25"],
  [["--source", "--json"], "cannot be used with"],
])("calibrate %j fails, and keeps the old profile", ([args, message], context) => {
  needTools(context, "cc");
  const cwd = scratch({ "core.yaml": "old" });
  const { status, stderr } = armor(["calibrate", "-o", "core.yaml", ...args], { cwd });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(readFileSync(join(cwd, "core.yaml"), "utf8")).toBe("old");
});
