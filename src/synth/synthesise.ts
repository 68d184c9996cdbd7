import { getModel } from "../model/catalogue.ts";
import { levelOf } from "../model/levels.ts";
import { FLUSH, type Model, OPERATIONS } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { LOAD, STORE } from "../most/kinds.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { costOf, getProfile, probabilities } from "./costs.ts";
import { solveLongRun } from "./long-run.ts";
import { optimalPolicy } from "./optimal.ts";
import type { ShimOptions } from "./options.ts";
import { paperPolicy } from "./paper.ts";
import type { PolicyResult } from "./policy-result.ts";
import { type Pending, POLICIES, SHIM_FORMAT, type Shim, type ShimInput, type ShimOutput } from "./shim.ts";

const LEVELS = ["x", "s", "m", "n", "l"];

/** What the translator or the hardware must see to, for output made with these options to be sound. */
export function assumptionsOf(upstream: Model, downstream: Model, options: ShimOptions): string[] {
  const assumptions = [
    options.plainInputs
      ? "Accesses are given in program order. Only ld.plain and st.plain may be unaligned: each is ordered as a whole, and not made atomic."
      : "Accesses are aligned, of one size at each address, and given in program order.",
  ];
  // The textbook models list no atomics either, and nobody builds them.
  for (const operation of downstream.group === "own" ? ["rmw", "cas"] : []) {
    if (downstream.accesses.some((access) => access.operation === operation)) continue;
    assumptions.push(
      `${downstream.name} has an atomic ${operation}, ordered as a plain load and store, though its file lists none.`,
    );
  }
  if (upstream.dependencies.length > 0 && (options.dependencies ?? true)) {
    assumptions.push("The translator preserves address, data and control dependencies.");
  }
  if (upstream.accesses.some(({ conditional }) => conditional)) {
    assumptions.push(
      "The translator keeps an exclusive pair atomic, as by a compare-and-swap: the shim only orders it.",
    );
  }
  const level = levelOf(downstream, options.level);
  if (level !== undefined) assumptions.push(`The processor has feature level ${level}.`);
  if (options.policy !== "paper" && !options.keepFences) {
    assumptions.push("Upstream fences may be delayed, merged or dropped, so no access is to device memory.");
  }
  return [...assumptions, ...downstream.assumptions];
}

/** One entry for each cell: its strongest level, or `*` where only some of the merged states have it pending. */
function tidy(merged: readonly (readonly Pending[])[], { kinds }: Model): Pending[] {
  return ([LOAD, STORE] as const).flatMap((from) =>
    [...kinds.keys()].flatMap((to) => {
      const levels = merged.map((cells) =>
        cells.filter((cell) => cell.from === from && cell.to === to).map(({ level }) => level),
      );
      const strongest = LEVELS.find((level) => levels.some((own) => own.includes(level)));
      if (strongest === undefined) return [];
      return { from, to, level: levels.every(({ length }) => length > 0) ? strongest : "*" };
    }),
  );
}

function outputsOf({ pair, machine, resume }: PolicyResult, { level }: ShimOptions): ShimOutput[] {
  const used = new Set([...machine.flat().flatMap(({ emit }) => emit), ...resume]);
  const accesses = OPERATIONS.flatMap((operation) =>
    formsOf(pair.downstream, operation, level).map(({ name, asm, read, write }, _, [plain]): ShimOutput => {
      const orders = read !== plain.read || write !== plain.write;
      return { name, type: "access", ...(asm && { asm }), ...(orders && { orders }) };
    }),
  );
  const fences = pair.downstreamFences.map(
    ({ name, asm }): ShimOutput => ({ name, type: "fence", ...(asm && { asm }) }),
  );
  return [...accesses, ...fences].filter(({ name }) => used.has(name));
}

/** The minimal shim for a pair under a policy. It has not been through the monitor: verify/ does that. */
export function buildShim(upstream: Model, downstream: Model, options: ShimOptions = {}): Shim {
  const policy = options.policy ?? "optimal";
  if (!POLICIES.includes(policy)) throw new InputError(unknownName("policy", String(policy), POLICIES));
  const result = (policy === "paper" ? paperPolicy : optimalPolicy)(upstream, downstream, options);
  const inputs: ShimInput[] = [
    ...result.pair.accesses.map(({ name }): ShimInput => ({ name, type: "access" })),
    ...result.pair.upstreamFences.map(({ name }): ShimInput => ({ name, type: "fence" })),
    { name: FLUSH, type: "flush" },
  ];
  return {
    format: SHIM_FORMAT,
    upstream: upstream.name,
    downstream: downstream.name,
    policy,
    assumptions: assumptionsOf(upstream, downstream, options),
    dependencies: result.pair.dependencies,
    inputs,
    outputs: outputsOf(result, options),
    start: 0,
    unknown: result.unknown,
    resume: result.resume,
    states: result.machine.map((row, state) => ({
      pending: tidy(result.pending[state], upstream),
      on: Object.fromEntries(row.map((transition, input) => [inputs[input].name, transition])),
    })),
  };
}

/** The long-run cost per input of what a shim adds, for a profile's costs and mix. */
export function longRunCost(shim: Shim, downstream: Model | string, costs?: ShimOptions["costs"]): number {
  const profile = getProfile(costs);
  const price = new Map(shim.outputs.map(({ name }) => [name, costOf(profile, getModel(downstream), name)]));
  const inputs = shim.inputs.map(({ name }) => name);
  const choices = shim.states.map(({ on }) =>
    inputs.map((input) => [
      { cost: on[input].emit.reduce((sum, name) => sum + (price.get(name) ?? 0), 0), next: on[input].next },
    ]),
  );
  return solveLongRun(choices, probabilities(profile, inputs)).cost;
}
