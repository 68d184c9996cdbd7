import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkHistory, historyModels, LimitError, parseHistory } from "../../src/index.ts";
import { armor, ROOT } from "../support/run.ts";

const SB = "P1: w(x)1 r(y)0; P2: w(y)1 r(x)0";

describe("the library", () => {
  test("every name and alias finds its own model, in any case", () => {
    const history = parseHistory("P1: w(x)1");
    for (const { name, aliases = [] } of historyModels) {
      for (const alias of [name, ...aliases]) expect(checkHistory(history, alias.toUpperCase()).model).toBe(name);
    }
    expect(checkHistory(history, "Lazy Release Consistency").model).toBe("lrc");
    expect(() => checkHistory(history, "casual")).toThrow('did you mean "causal"?');
  });

  test("a caller can declare a model", () => {
    const local = {
      name: "local",
      views: "per-processor",
      orders: (a, b, view) => a.processor === view.processor && b.processor === view.processor && a.id < b.id,
    };
    expect(checkHistory(parseHistory("P1: w(x)1 w(x)2; P2: r(x)2 r(x)1"), local).valid).toBe(true);
    expect(checkHistory(parseHistory("P1: w(x)1 r(x)0"), local).valid).toBe(false);
  });

  test.each([
    ["pram", "P1: w(x)1 w(y)1; P2: r(y)1 r(x)0; P3: r(x)1", "no legal view for P2", ["P2"]],
    ["cache", "P1: w(x)1 r(x)0 r(y)0", "no legal view for location x", ["x"]],
    ["pc", "P1: w(x)1 r(x)2; P2: w(x)2 r(x)1", "each view exists alone, but they cannot agree", []],
    ["pram", "P1: w(x)1; P2: r(x)2", "r(x)2 in P2 returns a value that no write gave", ["P2"]],
    ["sc", "P1: acq(l); P2: acq(l)", "its locks and barriers cannot all have been passed", ["all"]],
  ])("%s says why %s is invalid", (model, text, reason, withoutView) => {
    expect(checkHistory(parseHistory(text), model)).toMatchObject({ valid: false, reason, withoutView });
  });

  test("atomic does not judge a history with an untimed access", () => {
    expect(checkHistory(parseHistory("P1: w(x)1@1-2 r(x)1"), "atomic").valid).toBe(null);
  });

  test("a release without its acquire is pointed out", () => {
    expect(checkHistory(parseHistory("P1: acq(l) rel(l) rel(m)"), "rc").notes).toEqual([
      "P1 releases m without holding it",
    ]);
  });

  test("a spin lock taken once more than it was freed is refuted in few steps", () => {
    const turns = "rmw(l)0->1 w(l)0 ".repeat(4);
    const history = parseHistory(`P1: ${turns} rmw(l)0->1; P2: ${turns} rmw(l)0->1; P3: ${turns}; P4: ${turns}`);
    for (const model of ["sc", "tso", "pc"]) expect(checkHistory(history, model, { maxSteps: 3e6 }).valid).toBe(false);
    expect(() => checkHistory(history, "sc", { maxSteps: 1e5 })).toThrow(LimitError);
  });
});

describe("armor history", () => {
  const history = (args, input = SB) => armor(["history", "-", ...args], { input });

  test("prints witness orders", () => {
    expect(history(["--model", "PRAM"])).toMatchObject({
      status: 0,
      stdout: "valid under pram\n  P1: w(x)1 r(y)0 P2:w(y)1\n  P2: w(y)1 r(x)0 P1:w(x)1\n",
    });
  });

  test("takes the kind of lock in any letter case", () => {
    const locked = "P1: acq(l) w(x)1 r(y)0 rel(l); P2: acq(l) w(y)1 r(x)0 rel(l)";
    const status = (kind) => history(["--model", "rc", "--locks", kind], locked).status;
    expect(["Exclusive", "OVERLAPPING"].map(status)).toEqual([1, 0]);
  });

  test("names the reads at fault, and exits with 1", () => {
    const { status, stdout } = history(["--model", "sc", "--json"], `${SB} r(y)1; P3: r(x)1`);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      model: "sc",
      valid: false,
      conflictingReads: [
        { processor: "P1", index: 1, operation: "r(y)0" },
        { processor: "P2", index: 1, operation: "r(x)0" },
      ],
    });
  });

  test("gives every model's verdict when none is named", () => {
    const { status, stdout } = armor(["history", join(ROOT, "examples/histories/store-buffering.history"), "--json"]);
    const verdicts = Object.fromEntries(JSON.parse(stdout).models.map((verdict) => [verdict.model, verdict]));
    expect(status).toBe(0);
    expect(verdicts).toMatchObject({
      atomic: { valid: null },
      sc: { valid: false },
      tso: { valid: true },
      pram: { valid: true },
    });
    expect(verdicts.tso.views[0].order).toHaveLength(4);
  });

  test.each([
    [["--model", "atomic"], "needs a time on every access"],
    [["--model", "sc", "--max-steps", "10"], "stopped at its limit of 10 steps; raise it with --max-steps"],
  ])("%j gives no verdict", (args, message) => {
    expect(history(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
