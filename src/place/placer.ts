import { getModel } from "../model/catalogue.ts";
import { FLUSH, type Model } from "../model/model.ts";
import { searchSpace } from "../synth/search-space.ts";
import type { ShimInput, ShimOutput } from "../synth/shim.ts";
import { assumptionsOf } from "../synth/synthesise.ts";
import { Codes } from "./codes.ts";
import { Outlooks } from "./cost-to-go.ts";
import { Flow } from "./flow.ts";
import { independentRuns, readGraph } from "./graph.ts";
import { placedBlock, type Route, Routes } from "./routes.ts";
import { hide, States, TAIL } from "./states.ts";
import type { PlacedBlock, PlaceOptions, Placer } from "./types.ts";

const ALL_TRANSLATED = "All code that calls, returns or jumps into this code pays every ordering first.";

/** Places fences in `upstream` code that is to run on `downstream`. Throws `NoShimError` where none can suffice. */
export function createPlacer(upstream: Model | string, downstream: Model | string, options: PlaceOptions = {}): Placer {
  const [up, down] = [getModel(upstream), getModel(downstream)];
  const { allTranslated = false, ...rest } = options;
  const shimOptions = { ...rest, policy: "optimal" } as const;
  const space = searchSpace(up, down, shimOptions, "graph");
  const states = new States(space);
  const codes = new Codes(states, options.convention ?? (allTranslated ? { call: [], return: [] } : undefined));
  let outlooks = new Outlooks(states, codes);
  let routes = new Routes(states);
  const { accesses, upstreamFences } = space.pair;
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
    entry: hide(codes.entry),
    place(blocks) {
      const placed: PlacedBlock[] = [];
      for (const end of independentRuns(blocks)) {
        if (outlooks.isFull) outlooks = new Outlooks(states, codes);
        if (routes.isFull) routes = new Routes(states);
        const nodes = readGraph(blocks, placed.length, end, states, codes);
        new Flow(nodes, states, outlooks, routes).solve();
        for (const { route } of nodes) placed.push(placedBlock(route as Route));
      }
      return placed;
    },
    cheapestConvention: () => ({ call: ["ld", "st"], return: ["st"] }),
    placeBlock(operations, entry, exit) {
      const own = codes.ofBlock(operations, TAIL);
      const from = states.own(entry);
      if (routes.isFull) routes = new Routes(states);
      if (exit !== undefined) return placedBlock(routes.cheapest(own, from, states.own(exit)));
      return placedBlock(outlooks.best(routes.through(own, from), outlooks.typical));
    },
    join: (a, b) => hide(states.union(states.own(a), states.own(b))),
    canChain,
    chainFences: (exit, entry) =>
      canChain(exit, entry) ? [] : new Routes(states).cheapest([TAIL], states.own(exit), states.own(entry)).emit,
  };
}
