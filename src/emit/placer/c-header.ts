import { match, P } from "ts-pattern";
import type { Convention, GraphOperation } from "../../checker/graph.ts";
import type { Pair } from "../../synth/pair.ts";
import { includes } from "../../synth/pending-sets.ts";
import { cached } from "../../text/cached.ts";
import { nameFunctions } from "../c-view.ts";
import { digest } from "../names.ts";
import { render } from "../render.ts";
import graph from "../templates/c-placer/graph.hbs";
import header from "../templates/c-placer/header.hbs";
import passes from "../templates/c-placer/passes.hbs";
import tablesTemplate from "../templates/c-placer/tables.hbs";
import vectors from "../templates/c-placer/vectors.hbs";
import type { MoveTable, PlacerTables } from "./tables.ts";
import { type PlacerView, vocabularyOf } from "./view.ts";

/** Costs are 16-bit, and scaled so that the dearest move costs `move`. The C code adds up to three times `never`. */
const COSTS = { move: 400, dearest: 2047, never: 8192 };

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

/** Numbers the distinct sequences and the distinct tables of moves. */
function numberMoves(tables: PlacerTables, view: PlacerView) {
  const { states, tail, noFence, modes } = tables;
  const all = [tail, ...modes.flatMap(({ operations }) => operations.map(({ moves }) => moves))].flat(2);
  const scale = COSTS.move / all.reduce((most, move) => Math.max(most, move?.cost ?? 0), Number.MIN_VALUE * 2 ** 100);
  const sequences = new Map<string, { number: number; fences: number[]; access: number; text: string }>();
  const sequenceOf = (emit: readonly string[], hasForm: boolean): number => {
    const outputs = emit
      .flatMap((name) => view.outputs.filter((output) => output.name === name))
      .filter(({ isFence }) => isFence || hasForm);
    return cached(sequences, outputs.map(({ code }) => code).join(), () => ({
      number: sequences.size,
      fences: outputs.filter(({ isFence }) => isFence).map(({ code }) => code),
      access: outputs.find(({ isAccess }) => isAccess)?.code ?? view.outputs.length,
      text: outputs.map(({ text }) => text).join("; ") || "nothing",
    })).number;
  };
  sequenceOf([], false);
  const rows = new Map<
    string,
    { number: number; names: Set<string>; after: number; moves: number[][]; costs: number[][] }
  >();
  const rowOf = (name: string, table: MoveTable, hasForm: boolean, after = 0, key = ""): number => {
    const moves = table.map((row) => row.map((move) => sequenceOf(move?.emit ?? [], hasForm)));
    const costs = table.map((row) => row.map((move) => (move ? Math.ceil(move.cost * scale - 1e-9) + 0 : COSTS.never)));
    const row = cached(rows, JSON.stringify([key, moves, costs, after]), () => {
      return { number: rows.size, names: new Set<string>(), after, moves, costs };
    });
    row.names.add(name);
    return row.number;
  };
  // The C code knows these two by their numbers, even where they are alike.
  rowOf("a tail", tail, false, 0, "tail");
  rowOf("no fence", noFence, false);
  const rowsOfOperations = modes.map(({ operations }) =>
    operations.map(({ operation, moves, after = states[0] }) =>
      rowOf(describe(operation, view).constant, moves, typeof operation === "string", states.indexOf(after)),
    ),
  );
  return { sequences: [...sequences.values()], rows: [...rows.values()], rowsOfOperations };
}

export function cHeader(tables: PlacerTables, view: PlacerView, pair: Pair): string {
  const { states, modes } = tables;
  const { sequences, rows, rowsOfOperations } = numberMoves(tables, view);
  const operations = modes[0].operations.map(({ operation }, code) => ({ ...describe(operation, view), code }));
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
