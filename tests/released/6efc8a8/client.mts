import assert from "node:assert";
import * as armor from "armor-shims";
import { CODE, type Input, type Output, Shim, START, type State, UNKNOWN } from "armor-shims/generated/sc-on-tso";
import type { Block, Operation, PlacedBlock, PlaceOptions, Placer, PlaceState, Transfer } from "armor-shims/place";
import { createPlacer } from "armor-shims/place";

const SB = "X86_64 SB\n{}\n P0 | P1 ;\n movl $1,(x) | movl $1,(y) ;\n movl (y),%eax | movl (x),%eax ;\nexists (0:rax=0 /\\ 1:rax=0)\n";

// Models and tables.
const tso: armor.Model = armor.getModel("TSO");
assert.ok(armor.listModels().includes(tso));
const own = armor.readModel("format: armor-model/1\nname: own\nstores: single-copy\nppo: |\n  . ld st\n  ld X X\n  st X S\n", "own.yaml");
const reference: armor.TableReference = { model: own, table: "ppo" };
assert.deepEqual(armor.show(reference).cells, [["X", "X"], ["X", "S"]]);
const comparison: armor.Comparison = armor.compare("power:lwsync", "tso:ppo");
assert.deepEqual([comparison.a, comparison.b, comparison.relation], ["power:lwsync", "tso:ppo", "weaker"]);
assert.ok(comparison.cells.some(({ row, column, a, b }) => `${row} ${column} ${a} ${b}` === "st st N M"));
assert.equal(armor.compare("aarch64:dmb.ishld", "riscv:fence.r.rw").tables.aMinusB.rows[0], "ld");
const { a, b, relation, cells, restsOn, leftOut, tables } = comparison;
const stored: armor.Comparison = { a, b, relation, cells, restsOn, leftOut, tables };
assert.equal(stored.relation, "weaker");

// Shims.
const costs: armor.CostProfile = armor.readCosts("format: armor-costs/1\nname: c\nmix: { ld: 1, st: 1 }\ncosts: { tso: { mfence: 8 } }");
const options: armor.ShimOptions = { policy: "optimal", fencesOnly: true, keepFences: false, dependencies: true, costs };
const shim: armor.Shim = armor.synthesise("sc", tso, options);
assert.equal(shim.states.length, 2);
assert.ok(armor.longRunCost(shim, tso, costs) > 0);
const steps: armor.TraceStep[] = armor.trace(shim, ["st", "ld"]);
assert.deepEqual(steps.map(({ emit }) => emit), [["st"], ["mfence", "ld"]]);
const formats: armor.Format[] = ["table", "json", "ts", "c", "rust", "verilog", "testbench", "dot"];
for (const format of formats) assert.match(armor.emit(shim, format), /mfence/i);
assert.equal(armor.emitWithTemplate(shim, "ts", "{{upstream.text}} {{start}}"), "sc 0");
const verification: armor.Verification = armor.verifyShim(shim, { threads: 2, size: 1 });
assert.deepEqual([verification.sound, verification.counterexamples, verification.bound.threads], [true, [], 2]);
assert.equal(typeof verification.counts.cycles, "number");
assert.throws(() => armor.synthesise("sc", "pc"), (error) => error instanceof armor.NoShimError && error.cells.length > 0);
assert.throws(() => armor.getModel("nothing"), (error) => error instanceof armor.InputError && error instanceof armor.ArmorError);

// Litmus tests and histories.
const outcomes: armor.Outcomes = armor.runLitmus(armor.readLitmus(SB, "sb.litmus"), { model: "sc", unroll: 1, limit: 100 });
assert.equal(outcomes.states.length, 3);
assert.match(JSON.stringify(armor.translateLitmus(SB, armor.synthesise("x86", "power"))), /PPC SB/);
const history: armor.History = armor.parseHistory("P1: w(x)1 r(y)0; P2: w(y)1 r(x)0");
const anything: armor.HistoryModel = { name: "any", views: "one", orders: (_: armor.HistoryOperation, __, ___: armor.HistoryView) => false };
const verdicts: armor.HistoryVerdict[] = ["sc", "tso", anything].map((model) => armor.checkHistory(history, model));
assert.deepEqual(verdicts.map(({ valid }) => valid), [false, true, true]);
const hasty: armor.HistoryOptions = { locks: "exclusive", maxSteps: 1 };
assert.throws(() => armor.checkHistory(history, armor.historyModels[1], hasty), armor.LimitError);

// Placement.
const placeOptions: PlaceOptions = { allTranslated: true, fencesOnly: true };
const placer: Placer = createPlacer("sc", "x86", placeOptions);
const leave: Transfer = "return";
const last: Operation[] = ["st", { fence: "mfence" }, { transfer: leave }];
const blocks: Block[] = [
  { entry: "start", operations: ["st"], successors: [1] },
  { operations: ["ld"], successors: [1, 2] },
  { operations: last, successors: [] },
];
const placed: PlacedBlock[] = placer.place(blocks);
assert.deepEqual(placed.map(({ emit, tail }) => [...emit.flat(), ...tail].join()), ["st,mfence", "ld", "st"]);
const afterStore: PlaceState = placer.placeBlock(["st"], placer.start, placer.unknown).exit;
assert.equal(placer.entry, placer.start);
assert.equal(placer.join(afterStore, placer.start), afterStore);
assert.equal(placer.canChain(afterStore, placer.start), false);
assert.deepEqual(placer.chainFences(afterStore, placer.start), ["mfence"]);
assert.ok(placer.inputs.length > 0 && placer.outputs.length > 0 && placer.assumptions.length > 0 && placed[0].cost > 0);

// A generated shim.
const state: State = UNKNOWN;
const input: Input = "ld";
const generated = new Shim(state);
const emitted: readonly Output[] = generated.step(input);
assert.deepEqual([emitted, generated.state], [["mfence", "ld"], START]);
assert.deepEqual([generated.stepCode(CODE.st), generated.flush(), generated.resume()], [["st"], ["mfence"], []]);
generated.state = START;
assert.deepEqual(generated.step("ld"), ["ld"]);
console.log("all held");
