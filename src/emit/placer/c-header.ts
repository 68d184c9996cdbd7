import { match, P } from "ts-pattern";
import type { Convention, GraphOperation } from "../../checker/graph.ts";
import type { Pair } from "../../synth/pair.ts";
import { includes } from "../../synth/pending-sets.ts";
import { nameFunctions } from "../c-view.ts";
import { digest } from "../names.ts";
import { render } from "../render.ts";
import graph from "../templates/c-placer/graph.hbs";
import header from "../templates/c-placer/header.hbs";
import passes from "../templates/c-placer/passes.hbs";
import tablesTemplate from "../templates/c-placer/tables.hbs";
import vectors from "../templates/c-placer/vectors.hbs";
import { COSTS, numberMoves } from "./numbering.ts";
import type { PlacerTables } from "./tables.ts";
import { type PlacerView, vocabularyOf } from "./view.ts";

const COMMENTS = {
  repeated: "One instruction that makes these plain accesses any number of times or never, in no order among them.",
  private: "An access to memory that no other thread touches, or a load from memory that none writes.",
  fence: "A downstream fence that is in the code already.",
  transfer: "Ways to leave the graph. What follows a jump or a return is the way on if it is not taken.",
};

/** The end of an operation's name in C, and the comment that it stands under. */
function describe(operation: GraphOperation, { inputs, fences }: PlacerView): { constant: string; comment?: string } {
  const named = (all: readonly { name: string; constant: string }[], wanted: string): string | undefined =>
    all.find(({ name }) => name === wanted)?.constant;
  const [constant, comment] = match(operation)
    .with(P.string, (input) => [`IN_${named(inputs, input)}`])
    .with({ repeated: P.select() }, (accesses) => [`REPEATED_${accesses.join("_")}`, COMMENTS.repeated])
    .with({ private: P.select() }, (access) => [`PRIVATE_${access}`, COMMENTS.private])
    .with({ weak: P.select() }, (access) => [`WEAK_${access}`])
    .with({ fence: P.select() }, (fence) => [`HAS_${named(fences, fence)}`, COMMENTS.fence])
    .with({ transfer: P.select() }, (transfer) => [transfer.replace("-", "_"), COMMENTS.transfer])
    .exhaustive();
  return { constant: constant.toUpperCase(), ...(comment && { comment }) };
}

const braced = (items: readonly (string | number)[]): string => `{ ${items.join(", ")} }`;
const lines = (rows: readonly string[], indent: string): string => rows.map((row) => `${row},`).join(`\n${indent}`);

function conventionText(accesses: Convention["call"]): string {
  const words = [...new Set(accesses)].sort().map((access) => (access === "ld" ? "loads" : "stores"));
  return words.length === 0 ? "none" : `those of ${words.join(" and ")}`;
}

export function cHeader(tables: PlacerTables, view: PlacerView, pair: Pair): string {
  const { states, modes } = tables;
  const operations = modes[0].operations.map(({ operation }, code) => ({ ...describe(operation, view), code }));
  const { sequences, rows, rowsOfOperations } = numberMoves(
    tables,
    view.outputs,
    operations.map(({ constant }) => constant),
  );
  const costLines = (costs: readonly (readonly number[])[]): string => lines(costs.map(braced), "    ");
  const byPair = (find: (a: bigint, b: bigint) => number): string =>
    lines(
      states.map((a) => braced(states.map((b) => find(a, b)))),
      "  ",
    );
  const data = {
    ...view,
    ...COSTS,
    states,
    sequences,
    mostFences: Math.max(1, ...sequences.map(({ fences }) => fences.length)),
    operationCount: operations.length,
    groups: Object.values(COMMENTS)
      .map((comment) => ({ comment, operations: operations.filter((operation) => operation.comment === comment) }))
      .filter((group) => group.operations.length > 0),
    conventionText: { call: conventionText(view.convention.call), return: conventionText(view.convention.return) },
    entryStates: modes.map(({ entry }) => braced([0, 0, states.indexOf(entry), states.length - 1])).join(", "),
    join: byPair((a, b) => states.findIndex((state) => includes(state, a | b))),
    meet: byPair((a, b) => states.findLastIndex((state) => includes(a & b, state))),
    fitsOneRegister: states.length === 8,
    rowsOfOperations: lines(rowsOfOperations.map(braced), "  "),
    comesBackIn: braced(rows.map(({ after }) => after)),
    rows: rows.map(({ names, moves, costs }) => ({
      text: [...names].join(", "),
      moves: lines(moves.map(braced), "    "),
      costsFrom: costLines(costs),
      costsTo: costLines(costs.map((_, to) => costs.map((row) => row[to]))),
    })),
    nameFunctions: nameFunctions(view, vocabularyOf(pair)),
  };
  const algorithm = [tablesTemplate, vectors, graph, passes].map((template) => render(template, data)).join("\n");
  // In the include guard, it makes two different placers for one pair clash, where one would hide the other.
  const fingerprint = digest(JSON.stringify([sequences, data.nameFunctions, algorithm])).toUpperCase();
  return render(header, { ...data, algorithm, fingerprint });
}
