// The exact optimum of a placement, as an integer program for HiGHS. It uses the placer's rules and none of its search.
import loadHighs from "highs";
import { getModel } from "../../src/model/catalogue.ts";
import { Codes } from "../../src/place/codes.ts";
import { readGraph } from "../../src/place/graph.ts";
import { NO_TAIL, States, TAIL } from "../../src/place/states.ts";
import { searchSpace } from "../../src/synth/search-space.ts";

const ALWAYS = "one";

/**
 * A binary variable says that a fence stands at a place, or that an access takes a form. A continuous one is forced
 * up to 1 where an ordering is pending. At a point, `pending` maps the index of an ordering to its variable.
 */
function integerProgram(states, nodes, weights) {
  const { sets, fences } = states.space;
  const [objective, rows, binaries] = [[`0 ${ALWAYS}`], [`${ALWAYS} = 1`], []];
  let count = 0;
  const binary = (cost) => {
    objective.push(`${cost} b${binaries.length}`);
    return binaries[binaries.push(`b${binaries.length}`) - 1];
  };
  const variableOf = (pending, ordering) => pending.get(ordering) ?? pending.set(ordering, `x${count++}`).get(ordering);
  const atLeast = (big, small) => rows.push(`${big.join(" + ")} - ${small.join(" - ")} >= 0`);
  const keepAll = sets.orderings.map((ordering) => sets.setOf([ordering]));
  const rulesOf = (code) =>
    code > NO_TAIL ? states.rules[code] : [{ cost: 0, blockers: 0n, effect: keepAll, arising: 0n }];

  // Only the orderings that can arrive at a block get variables.
  const arriving = nodes.map(({ outside }) => new Set(sets.maximal(outside?.orderings ?? 0n)));
  const after = (orderings, code) =>
    new Set(
      rulesOf(code).flatMap(({ effect, arising }) =>
        [arising, ...[...orderings].map((i) => effect[i])].flatMap(sets.maximal),
      ),
    );
  const queue = [...nodes];
  for (const node of queue) {
    const leaving = node.codes.reduce(after, arriving[node.index]);
    for (const next of node.successors) {
      const { size } = arriving[next.index];
      for (const ordering of leaving) arriving[next.index].add(ordering);
      if (arriving[next.index].size > size) queue.push(next);
    }
  }

  function step(pending, code, weight) {
    if (code === NO_TAIL) return pending;
    const rules = rulesOf(code);
    const takesFences = code === TAIL || rules.some(({ blockers }) => blockers);
    const placed = takesFences ? fences.map(({ cost }) => binary(weight * cost)) : [];
    const forms = rules.map(({ cost }) => binary(weight * cost));
    rows.push(`${forms.join(" + ")} = 1`);
    const formsWhere = (holds) => forms.filter((_, i) => holds(rules[i]));
    const next = new Map();
    for (const [ordering, own] of pending) {
      const enforcing = placed.filter((_, i) => fences[i].effect[ordering] === 0n);
      const isFree = ({ blockers }) => !((blockers >> BigInt(ordering)) & 1n);
      if (!rules.every(isFree)) atLeast(["0 none", ...enforcing, ...formsWhere(isFree)], [own]);
      for (const left of new Set(rules.filter(isFree).flatMap(({ effect }) => sets.maximal(effect[ordering])))) {
        const others = formsWhere((rule) => !isFree(rule) || !sets.maximal(rule.effect[ordering]).includes(left));
        atLeast([variableOf(next, left), ...enforcing, ...others], [own]);
      }
    }
    for (const ordering of new Set(rules.flatMap(({ arising }) => sets.maximal(arising)))) {
      atLeast(
        [variableOf(next, ordering)],
        formsWhere(({ arising }) => sets.maximal(arising).includes(ordering)),
      );
    }
    return next;
  }

  const entries = nodes.map(() => new Map());
  for (const { index } of nodes) for (const ordering of arriving[index]) variableOf(entries[index], ordering);
  for (const { index, codes, successors, outside } of nodes) {
    for (const ordering of sets.maximal(outside?.orderings ?? 0n)) atLeast([entries[index].get(ordering)], [ALWAYS]);
    const exit = codes.reduce((pending, code) => step(pending, code, weights[index]), entries[index]);
    for (const next of successors) {
      for (const [ordering, own] of exit) {
        const there = entries[next.index].get(ordering);
        if (there !== own) atLeast([there], [own]);
      }
    }
  }
  return ["Minimize", objective.join(" + "), "Subject To", ...rows, "Binaries", ...binaries, "End"].join("\n");
}

/** A function from a graph with weights to the least cost of any placement, or to nothing if time runs out. */
export async function exactSolver(upstream, downstream, options = {}, seconds = 20) {
  const highs = await loadHighs();
  const states = new States(searchSpace(getModel(upstream), getModel(downstream), options, "graph"));
  const codes = new Codes(states, options.convention);
  return (blocks) => {
    const weights = blocks.map(({ weight }) => weight);
    const program = integerProgram(states, readGraph(blocks, 0, blocks.length, states, codes), weights);
    const { Status, ObjectiveValue } = highs.solve(program, {
      output_flag: false,
      mip_rel_gap: 1e-7,
      time_limit: seconds,
    });
    if (Status !== "Optimal" && Status !== "Time limit reached") throw new Error(`HiGHS ended with: ${Status}`);
    return Status === "Optimal" ? ObjectiveValue : undefined;
  };
}

export function weightedCost(blocks, placed) {
  return placed.reduce((sum, { cost }, index) => sum + cost * blocks[index].weight, 0);
}
