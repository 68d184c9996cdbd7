import type { Convention, GraphBlock } from "../checker/graph.ts";
import { getModel } from "../model/catalogue.ts";
import { FLUSH, type Model } from "../model/model.ts";
import { type CostProfile, costOf, getProfile, sizeOf } from "../synth/costs.ts";
import type { Pair } from "../synth/pair.ts";
import { searchSpace } from "../synth/search-space.ts";
import type { ShimInput, ShimOutput } from "../synth/shim.ts";
import { assumptionsOf } from "../synth/synthesise.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { Codes } from "./codes.ts";
import { balancingFactors, cheapestConvention, describeConvention, FLUSH_EVERYWHERE } from "./conventions.ts";
import { CostToGo } from "./cost-to-go.ts";
import { independentRuns, type Run, readGraph } from "./graph.ts";
import type { Route } from "./routes.ts";
import { Search } from "./search.ts";
import { hide, States, TAIL } from "./states.ts";
import type { PlacedBlock, PlaceOptions, Placer } from "./types.ts";
import { estimateWeights } from "./weights.ts";

const OBJECTIVES = ["time", "size"];
/** For the objective `size`, a byte costs this many times the slowest operation, so that time only settles ties. */
const BYTE = 1024;

function sizeFirst(profile: CostProfile, downstream: Model): CostProfile {
  const names = [...downstream.fences, ...downstream.accesses].map(({ name }) => name);
  const byte = BYTE * Math.max(1, ...names.map((name) => costOf(profile, downstream, name)));
  const priceOf = (name: string): number =>
    byte * sizeOf(profile, downstream, name) + costOf(profile, downstream, name);
  const own = Object.fromEntries(names.map((name) => [name.toLowerCase(), priceOf(name)]));
  return { ...profile, costs: { [downstream.name.toLowerCase()]: own } };
}

function interfaceOf({ accesses, upstreamFences, downstream }: Pair): Pick<Placer, "inputs" | "outputs"> {
  const asInput = ({ name }: { name: string }): ShimInput => ({ name, type: "access" });
  const forms = new Set(accesses.flatMap((access) => access.forms.map(({ name }) => name)));
  const spelling = (name: string): string | undefined => downstream.accesses.find((own) => own.name === name)?.asm;
  return {
    // The plain inputs come last, so that the others have the places that they have in a shim.
    inputs: [
      ...accesses.filter(({ plainOnly }) => !plainOnly).map(asInput),
      ...upstreamFences.map(({ name }): ShimInput => ({ name, type: "fence" })),
      { name: FLUSH, type: "flush" },
      ...accesses.filter(({ plainOnly }) => plainOnly).map(asInput),
    ],
    outputs: [
      ...[...forms].map((name): ShimOutput => ({ name, type: "access", asm: spelling(name) })),
      ...downstream.fences.map(({ name, asm }): ShimOutput => ({ name, type: "fence", asm })),
    ],
  };
}

/** Places fences in `upstream` code that is to run on `downstream`. Throws `NoShimError` where none can suffice. */
export function createPlacer(upstream: Model | string, downstream: Model | string, options: PlaceOptions = {}): Placer {
  const [up, down] = [getModel(upstream), getModel(downstream)];
  const {
    allTranslated,
    convention = allTranslated ? FLUSH_EVERYWHERE : undefined,
    objective = "time",
    ...rest
  } = options;
  if (!OBJECTIVES.includes(objective)) throw new InputError(unknownName("objective", String(objective), OBJECTIVES));
  const profile = getProfile(options.costs);
  const costs = objective === "size" ? sizeFirst(profile, down) : profile;
  const shimOptions = { ...rest, costs, plainInputs: false, policy: "optimal" } as const;
  const states = new States(searchSpace(up, down, shimOptions, "graph"));
  const codes = new Codes(states, convention);
  const search = new Search(states);
  const costToGo = new CostToGo(states, codes.of("ld"), codes.of("st"));
  const prices = new Map<readonly string[], number>();
  const priceOf = (names: readonly string[]): number =>
    cached(prices, names, () => names.reduce((sum, name) => sum + costOf(profile, down, name), 0));
  const codesByConvention = new Map([[JSON.stringify(convention), codes]]);

  const isEstimated = (blocks: readonly GraphBlock[]): boolean =>
    objective === "time" && blocks[0]?.weight === undefined;
  const weightsOf = (blocks: readonly GraphBlock[], from: number, to: number): number[] =>
    isEstimated(blocks)
      ? estimateWeights(blocks, from, to)
      : blocks.slice(from, to).map(({ weight }) => (objective === "size" ? 1 : (weight as number)));

  function routesOf(blocks: readonly GraphBlock[], [from, to]: Run, weights: readonly number[], own: Codes): Route[] {
    const nodes = readGraph(blocks, from, to, states, own);
    search.place(nodes, weights, own);
    return nodes.map(({ route }) => route as Route);
  }

  function conventionFor(sample: readonly GraphBlock[]): Convention {
    const runs = independentRuns(sample);
    const functions = runs.map((run) => ({ blocks: sample.slice(...run), weights: weightsOf(sample, ...run) }));
    const factors = isEstimated(sample) ? balancingFactors(functions) : runs.map(() => 1);
    return cheapestConvention((candidate) => {
      const own = cached(codesByConvention, JSON.stringify(candidate), () => new Codes(states, candidate));
      let total = 0;
      for (const [index, { weights }] of functions.entries()) {
        const routes = routesOf(sample, runs[index], weights, own);
        total += factors[index] * routes.reduce((sum, { cost }, block) => sum + weights[block] * cost, 0);
      }
      return total;
    });
  }

  const canChain: Placer["canChain"] = (exit, entry) => states.includes(states.own(entry), states.own(exit));
  return {
    ...interfaceOf(states.space.pair),
    assumptions: [...assumptionsOf(up, down, shimOptions), ...(convention ? [describeConvention(convention)] : [])],
    start: hide(states.start),
    unknown: hide(states.unknown),
    entry: hide(codes.entry),
    place(blocks) {
      const placed: PlacedBlock[] = [];
      for (const run of independentRuns(blocks)) {
        for (const route of routesOf(blocks, run, weightsOf(blocks, ...run), codes))
          placed.push(search.routes.placed(route, priceOf));
      }
      return placed;
    },
    cheapestConvention: conventionFor,
    placeBlock(operations, entry, exit) {
      if (!Array.isArray(operations)) throw new InputError("a block's operations must be a list");
      search.forgetIfFull();
      const [own, from, { routes }] = [codes.ofBlock(operations, TAIL), states.own(entry), search];
      const route =
        exit === undefined ? costToGo.best(routes.through(own, from)) : routes.cheapest(own, from, states.own(exit));
      return search.routes.placed(route, priceOf);
    },
    join: (a, b) => hide(states.union(states.own(a), states.own(b))),
    canChain,
    chainFences: (exit, entry) =>
      canChain(exit, entry) ? [] : search.routes.cheapest([TAIL], states.own(exit), states.own(entry)).emit,
  };
}
