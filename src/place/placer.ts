import { getModel } from "../model/catalogue.ts";
import { FLUSH, type Model } from "../model/model.ts";
import { openLedger } from "../synth/ledger.ts";
import type { ShimInput, ShimOutput } from "../synth/shim.ts";
import { assumptionsOf } from "../synth/synthesise.ts";
import { Flow } from "./flow.ts";
import { independentRuns, readGraph } from "./graph.ts";
import { Outlooks } from "./outlook.ts";
import { placedBlock, type Route, Routes } from "./routes.ts";
import { hide, PAY, States } from "./states.ts";
import type { PlacedBlock, PlaceOptions, Placer } from "./types.ts";

const ALL_TRANSLATED = "All code that calls, returns or jumps into this code pays every debt first.";

/** Places fences in `upstream` code that is to run on `downstream`. Throws `NoShimError` where none can suffice. */
export function createPlacer(upstream: Model | string, downstream: Model | string, options: PlaceOptions = {}): Placer {
  const [up, down] = [getModel(upstream), getModel(downstream)];
  const { allTranslated = false, ...rest } = options;
  const shimOptions = { ...rest, policy: "optimal" } as const;
  const ledger = openLedger(up, down, shimOptions);
  const states = new States(ledger, allTranslated);
  let outlooks = new Outlooks(states, ledger.inputs);
  let routes = new Routes(states);
  const { accesses, upstreamFences } = ledger.pair;
  const forms = new Set(accesses.flatMap((access) => access.forms.map(({ name }) => name)));
  const spelling = (name: string): string | undefined => down.accesses.find((access) => access.name === name)?.asm;
  const canChain: Placer["canChain"] = (exit, entry) => states.includes(states.own(entry), states.own(exit));
  return {
    inputs: [
      ...accesses.map(({ name }): ShimInput => ({ name, type: "access" })),
      ...upstreamFences.map(({ name }): ShimInput => ({ name, type: "fence" })),
      { name: FLUSH, type: "flush" },
    ],
    outputs: [
      ...[...forms].map((name): ShimOutput => ({ name, type: "access", asm: spelling(name) })),
      ...down.fences.map(({ name, asm }): ShimOutput => ({ name, type: "fence", asm })),
    ],
    assumptions: [...assumptionsOf(up, down, shimOptions), ...(allTranslated ? [ALL_TRANSLATED] : [])],
    start: hide(states.start),
    unknown: hide(states.unknown),
    entry: hide(states.entry),
    place(blocks) {
      const placed: PlacedBlock[] = [];
      for (const end of independentRuns(blocks)) {
        if (outlooks.isFull) outlooks = new Outlooks(states, ledger.inputs);
        if (routes.isFull) routes = new Routes(states);
        const nodes = readGraph(blocks, placed.length, end, states);
        new Flow(nodes, states, outlooks, routes).solve();
        for (const { route } of nodes) placed.push(placedBlock(route as Route));
      }
      return placed;
    },
    placeBlock(operations, entry, exit) {
      const codes = [...operations.map((operation) => states.codeOf(operation)), PAY];
      const from = states.own(entry);
      if (routes.isFull) routes = new Routes(states);
      if (exit !== undefined) return placedBlock(routes.cheapest(codes, from, states.own(exit)));
      return placedBlock(outlooks.best(routes.through(codes, from), outlooks.typical));
    },
    join: (a, b) => hide(states.union(states.own(a), states.own(b))),
    canChain,
    chainFences: (exit, entry) =>
      canChain(exit, entry) ? [] : new Routes(states).cheapest([PAY], states.own(exit), states.own(entry)).emit,
  };
}
