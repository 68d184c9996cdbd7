import { beforeEach, describe, expect, test } from "vitest";
import { emitFabric } from "../../src/fabric/emit.ts";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { cellAt } from "../../src/most/table.ts";
import { armor, ROOT } from "../support/run.ts";
import { hostileModel } from "../support/shims.ts";
import { needVerilogTools } from "./need-tools.ts";
import { BARRIER, randomNumbers, runSystem, upstreamOnly } from "./system.ts";
import { area, lint } from "./tools.ts";
import { cyclesOf, PRESETS, RANKED_MODELS } from "./workload.ts";

beforeEach(needVerilogTools);

const FULL_AT_ONCE = { counterWidth: 1, slots: 1 };

describe("litmus tests on several cores", () => {
  // Threads are parted by |. Stores write 1 or what is given, and the outcome in question is what the loads name.
  const SB = (between = "") => `st x; ${between} ld y 0 | st y; ${between} ld x 0`;
  const MP = (writer = "", reader = "") => `st x; ${writer} st y | ld y 1; ${reader} ld x 0`;
  const LB = "ld x 1; st y | ld y 1; st x";
  const OWN_STORE = "st x; st y; ld y 0";
  const OWN_ORDER = "st x 1; st x 2; ld x 1";
  const CORR = "st x | ld x 1; ld x 0";
  const WRC = "st x | ld x 1; st y | ld y 1; ld x 0";
  const IRIW = "st x | st y | ld x 1; ld y 0 | ld y 1; ld x 0";
  const MP_SYNC = "st x; st.rel y | ld.acq y 1; ld x 0";
  const MP_PROTECTED = "st.protected x; st.rel y | ld.acq y 1; ld.protected x 0";
  const SB_SYNC = "st.rel x; ld.acq y 0 | st.rel y; ld.acq x 0";
  const SB_ACQUIRE = "st x; ld.acq y 0 | st y; ld.acq x 0";
  const EXPECTED = {
    sc: { forbidden: [SB(), MP(), LB], allowed: [] },
    tso: { forbidden: [SB("mfence;"), MP(), OWN_STORE, WRC, IRIW], allowed: [SB()] },
    pso: { forbidden: [MP("stbar;"), LB, OWN_ORDER], allowed: [MP(), SB("stbar;")] },
    rmo: { forbidden: [MP("membar.ss;", "membar.ll;"), MP("membar.ss;", "dependent")], allowed: [CORR, LB] },
    wc: { forbidden: [SB_ACQUIRE, CORR], allowed: [MP()] },
    rcsc: { forbidden: [MP_SYNC, SB_SYNC], allowed: [SB_ACQUIRE] },
    rcpc: { forbidden: [MP_SYNC], allowed: [SB_SYNC] },
    prc: { forbidden: [MP_PROTECTED], allowed: [MP_SYNC] },
    // Its table does not order a store before a load, even at one address.
    "isca15-pso": { forbidden: [OWN_STORE, OWN_ORDER], allowed: [MP()] },
    power: { forbidden: [SB("sync;"), MP("lwsync;", "dependent")], allowed: [SB("lwsync;"), MP("lwsync;")] },
  };
  const threadsOf = (litmus) => litmus.split("|").map((thread) => thread.split(";"));

  /** Those of the tests whose outcome shows in some round. */
  function observed(name, tests, options) {
    const random = randomNumbers(2013);
    const programs = Array.from({ length: Math.max(...tests.map((litmus) => threadsOf(litmus).length)) }, () => []);
    const rounds = tests.flatMap((litmus) => new Array(8 * 2 ** threadsOf(litmus).length).fill(litmus));
    for (const [round, litmus] of rounds.entries()) {
      for (const [core, program] of programs.entries()) {
        const steps = (threadsOf(litmus)[core] ?? []).map((text, i) => {
          const [op, place, value = 1] = text.replace("dependent", "").trim().split(" ");
          // A first access is mostly slow and a later one mostly fast, as that is when order is lost.
          const latency = random() < (i === 0 && threadsOf(litmus)[core].length > 1 ? 0.8 : 0.1) ? 5 : 1;
          return {
            op,
            round,
            address: 2 * round + Number(place === "y"),
            [op.startsWith("ld") ? "wanted" : "writes"]: Number(value),
            latency: latency + Math.floor(random() * latency * 2),
            think: Math.floor(random() * 2),
            independent: !text.includes("dependent"),
          };
        });
        program.push(...steps, BARRIER);
      }
    }
    const steps = runSystem(getModel(name), programs, options).cores.flat();
    const missed = new Set(steps.filter((step) => "wanted" in step && step.found !== step.wanted).map((s) => s.round));
    return [...new Set(rounds.filter((_, round) => !missed.has(round)))];
  }

  test.for(Object.entries(EXPECTED))("%s", ([name, { forbidden, allowed }]) => {
    expect(observed(name, forbidden, { bare: true })).toEqual(forbidden);
    expect(observed(name, [...forbidden, ...allowed], { slots: 2 })).toEqual(allowed);
    expect(observed(name, forbidden, FULL_AT_ONCE)).toEqual([]);
  });
});

describe("random programs", () => {
  /** The pairs that a model orders, straight from its tables, where the later access did not wait for the earlier. */
  function overtakings(model, steps) {
    const kindsOf = ({ op }) => {
      const { read, write, failed } = model.accesses.find(({ name }) => name === op);
      return [read, write, failed].filter(Boolean);
    };
    return steps.flatMap((earlier, i) =>
      steps.slice(i + 1).flatMap((later, distance) => {
        if (!(later.issued <= earlier.done)) return [];
        const between = steps.slice(i + 1, i + 1 + distance).map(({ op }) => op);
        const tables = [
          { table: model.ppo },
          ...model.fences.filter(({ name }) => between.includes(name)),
          ...(later.independent ? [] : model.dependencies),
        ];
        const address = earlier.address === later.address ? "same" : "different";
        // L, the lowest level, orders nothing between two addresses.
        const orders = ({ table }, from, to) =>
          cellAt(table, { kind: from }, { kind: to, address }).most > (address === "same" ? 0 : 1);
        const ordered = tables.some((t) => kindsOf(earlier).some((a) => kindsOf(later).some((b) => orders(t, a, b))));
        const incoherent = address === "same" && !(earlier.op.startsWith("ld") && later.op.startsWith("ld"));
        return ordered || incoherent ? `${earlier.op} -> ${later.op}, ${address}` : [];
      }),
    );
  }

  function randomProgram(model, length, addresses) {
    const random = randomNumbers(length);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const everything = upstreamOnly([...model.accesses, ...model.fences]).map(({ name }) => name);
    return Array.from({ length }, () => ({
      op: pick(random() < 0.6 ? ["ld", "st"] : everything),
      address: Math.floor(random() * addresses),
      latency: pick([1, 2, 4, 12]),
      independent: random() < 0.8,
    }));
  }

  test.for([...listModels(), hostileModel()])("$name: every ordered pair waits, and no access is lost", (model) => {
    const program = randomProgram(model, 250, 5);
    const [steps] = runSystem(model, [program], { counterWidth: 2, slots: 3, backPressure: true }).cores;
    const isAccess = ({ op }) => model.accesses.some(({ name }) => name === op);
    expect(steps.map(({ done }) => done !== undefined)).toEqual(program.map(isAccess));
    expect(overtakings(model, steps)).toEqual([]);
  });

  test("without the module, ordered pairs do not wait", () => {
    const model = getModel("aarch64");
    const [steps] = runSystem(model, [randomProgram(model, 100, 5)], { bare: true }).cores;
    expect(overtakings(model, steps)).toEqual(expect.arrayContaining(["st -> ld, same", "ld -> st, different"]));
  });

  test.for([
    ["counter", { counterWidth: 2, slots: 8 }, 3],
    ["address set", { counterWidth: 4, slots: 5 }, 5],
  ])("a full %s holds accesses back until there is room", ([, sizes, room]) => {
    const stores = Array.from({ length: 40 }, (_, address) => ({ op: "st", address, latency: 20 + (address % 7) }));
    const [steps] = runSystem(getModel("pso"), [stores], sizes).cores;
    const inFlight = steps.map(({ issued }) => steps.filter((s) => s.issued <= issued && issued <= s.done).length);
    expect(Math.max(...inFlight)).toBe(room);
    expect(inFlight.at(-1)).toBeGreaterThan(1);
  });
});

test("each weaker model of Naeem's ranking takes fewer cycles", () => {
  const cycles = RANKED_MODELS.map((model) => cyclesOf(model, PRESETS.locks, 200));
  for (let i = 1; i < cycles.length; i++) expect(cycles[i], RANKED_MODELS[i]).toBeLessThan(cycles[i - 1]);
});

test("every model's module is clean under Verilator, also at the smallest sizes", () => {
  expect(lint([...listModels(), hostileModel()].map(emitFabric))).toBe("");
  const smallest = { ADDR_WIDTH: 1, PAYLOAD_WIDTH: 1, COUNTER_WIDTH: 1, ADDRESS_SLOTS: 1 };
  expect(lint([emitFabric(getModel("pso"))], smallest)).toBe("");
});

test("the command reads a user's model, and its module has no latch", () => {
  const { status, stdout } = armor(["fabric", "examples/models/accelerator.yaml"], { cwd: ROOT });
  expect(status).toBe(0);
  expect(stdout).toContain("module armor_fabric_accelerator");
  expect(area(stdout.replace("ADDRESS_SLOTS = 8", "ADDRESS_SLOTS = 2")).flipFlops).toBeGreaterThan(2 * 32);
  expect(armor(["fabric", "tsoo"])).toMatchObject({ status: 2, stderr: expect.stringContaining("tso") });
});
