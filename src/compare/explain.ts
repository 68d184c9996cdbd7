/** The difference between two tables in plain sentences. */
import type { Model } from "../model/model.ts";
import { compareTables, RELATION_PHRASES } from "../most/algebra.ts";
import { isCaseOf, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { refine } from "../most/refine.ts";
import { ATOMIC_TO_ALL, ATOMIC_TO_OTHERS, implies, PER_OBSERVER, type Strength } from "../most/strength.ts";
import { cellAt, type Heading, type Table } from "../most/table.ts";
import { THIS_FAILED, THIS_LOAD, THIS_STORE } from "./orderings.ts";
import { isProgramOrder, type Subject, spoken } from "./subject.ts";

export interface SubjectTables {
  readonly subject: Subject;
  readonly table: Table;
  /** The part of `table` that holds without the subject's fences and with a plain access. */
  readonly programOrder: Table;
}

interface Pair {
  readonly row: Heading;
  readonly column: Heading;
}

const OWN_PARTS: Readonly<Record<string, string>> = {
  [THIS_LOAD]: "its own read",
  [THIS_STORE]: "its own write",
  [THIS_FAILED]: "its own read when it fails",
};
const PLURALS: Readonly<Record<string, string>> = { [LOAD]: "loads", [STORE]: "stores" };

const isBasic = ({ kind }: Heading): boolean => PLAIN_KINDS.has(kind) || kind in OWN_PARTS;
const isOwnCore = ({ row, column }: Pair): boolean => !row.cumulative && !column.cumulative;
const strengthIn = (table: Table, { row, column }: Pair): Strength => cellAt(table, row, column).least;
const orders = (table: Table, pair: Pair): boolean => (strengthIn(table, pair) & PER_OBSERVER) !== 0;

function listed(items: readonly string[], separator = " and "): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")}${separator}${items.at(-1)}` : items.join();
}

/** A kind by the instruction that has it, as in "ldar". */
function instructionOf(kind: string, { accesses }: Model): string {
  return PLURALS[kind] ?? accesses.find(({ name }) => name === kind)?.asm?.split(" or ")[0] ?? kind;
}

function nameKinds(kinds: readonly string[], when: "earlier" | "later", model: Model): string {
  const others = kinds.filter((kind) => !(kind in OWN_PARTS)).map((kind) => instructionOf(kind, model));
  return listed(
    [...kinds.flatMap((kind) => OWN_PARTS[kind] ?? []), ...(others.length > 0 ? [`${when} ${listed(others)}`] : [])],
    when === "later" ? ", and before " : " and ",
  );
}

/** As in "earlier loads before later loads and stores, and earlier stores before later stores". */
function namePairs(pairs: readonly Pair[], model: Model): string {
  const rowsByColumns = new Map<string, string[]>();
  for (const earlier of new Set(pairs.map(({ row }) => row.kind))) {
    const later = new Set(pairs.filter(({ row }) => row.kind === earlier).map(({ column }) => column.kind));
    const columns = nameKinds([...later], "later", model);
    rowsByColumns.set(columns, [...(rowsByColumns.get(columns) ?? []), earlier]);
  }
  return listed(
    [...rowsByColumns].map(([columns, rows]) => `${nameKinds(rows, "earlier", model)} before ${columns}`),
    ", and ",
  );
}

/** Leaves out a pair that is only a case of another, and one of the subject's access with itself. */
function mostGeneral(pairs: readonly Pair[], { kinds }: Table): Pair[] {
  const isCase = (kind: string, of: string): boolean =>
    kind === of || (!(kind in OWN_PARTS) && isCaseOf(kinds, kind, of));
  const withOthers = pairs.filter(({ row, column }) => !(row.kind in OWN_PARTS && column.kind in OWN_PARTS));
  const told = withOthers.length > 0 ? withOthers : pairs;
  return told.filter(
    (pair) =>
      !told.some(
        (other) =>
          other !== pair && isCase(pair.row.kind, other.row.kind) && isCase(pair.column.kind, other.column.kind),
      ),
  );
}

function orderingSentences(a: SubjectTables, b: SubjectTables, beyond: readonly Pair[]): string[] {
  const [label, other, model] = [spoken(a.subject.label), spoken(b.subject.label), a.subject.model.name];
  const lost = beyond.filter((pair) => isOwnCore(pair) && orders(a.table, pair) && !orders(b.table, pair));
  const anywhere = lost.filter(({ column }) => column.address !== "same");
  const isInherited = (pair: Pair): boolean => !isProgramOrder(a.subject) && orders(a.programOrder, pair);
  const [own, inherited] = [anywhere.filter((pair) => !isInherited(pair)), anywhere.filter(isInherited)];
  const atOneAddress = beyond.filter(
    (pair) =>
      isOwnCore(pair) &&
      pair.column.address === "same" &&
      (lost.includes(pair) || strengthIn(b.table, pair) === 0) &&
      !orders(a.table, { ...pair, column: { ...pair.column, address: "different" } }),
  );
  const say = (pairs: readonly Pair[], ending: string): string[] =>
    pairs.length > 0
      ? [`Only ${label} orders ${namePairs(mostGeneral(pairs, a.table), a.subject.model)}${ending}`]
      : [];
  return [
    ...say(own, "."),
    ...say(inherited, `. That is ${model}'s program order, which holds without it.`),
    ...say(atOneAddress, ` at one address, where ${other} lets them swap.`),
  ];
}

function atomicitySentences(a: SubjectTables, b: SubjectTables, beyond: readonly Pair[]): string[] {
  const [label, other] = [spoken(a.subject.label), spoken(b.subject.label)];
  const ordered = beyond.filter((pair) => isOwnCore(pair) && orders(b.table, pair));
  const gains = (guarantee: Strength): boolean =>
    ordered.some((pair) => strengthIn(a.table, pair) & ~strengthIn(b.table, pair) & guarantee);
  const isCumulative = beyond.some((pair) => !isOwnCore(pair));
  const [isAtomic, isOtherAtomic] = [a, b].map(({ subject }) => subject.model.stores !== "non-atomic");
  if (gains(ATOMIC_TO_OTHERS) || (isCumulative && isAtomic && !isOtherAtomic)) {
    const where = isAtomic ? `on ${a.subject.model.name}` : `with ${label}`;
    return [
      `Store atomicity: ${where}, all other cores see a store at once. With ${other}, each may see it in its own time.`,
    ];
  }
  const plainOnes = beyond.filter(({ row, column }) => row.kind !== THIS_STORE && column.kind !== THIS_STORE);
  if (plainOnes.some((pair) => !isOwnCore(pair) && !isAtomic)) {
    return [
      `Cumulativity: ${label} also orders accesses of other cores that this core has seen, where ${other} does not.`,
    ];
  }
  return gains(ATOMIC_TO_ALL) &&
    beyond.every((pair) => !isOwnCore(pair) || pair.column.address === "same" || orders(b.table, pair))
    ? [
        `Store atomicity: with ${other}, a core may read its own store before other cores can. With ${label} it may not.`,
      ]
    : [];
}

/** What A has beyond B. `cells` are those in which the two differ. */
function surplus(a: SubjectTables, b: SubjectTables, cells: readonly Pair[]): string[] {
  const beyond = cells.filter((pair) => !implies(strengthIn(b.table, pair), strengthIn(a.table, pair)));
  if (beyond.length === 0) return [];
  const sentences = [...orderingSentences(a, b, beyond), ...atomicitySentences(a, b, beyond)];
  const [label, model] = [spoken(a.subject.label), a.subject.model];
  const isInherited = (pair: Pair): boolean =>
    implies(strengthIn(a.programOrder, pair) | strengthIn(b.table, pair), strengthIn(a.table, pair));
  if (sentences.length === 0)
    sentences.push(`With ${spoken(b.subject.label)}, a core may read its own store early, which ${label} rules out.`);
  if (isProgramOrder(a.subject) || !beyond.every(isInherited)) return sentences;
  const adds =
    compareTables(onPlainAccesses(a.table), onPlainAccesses(a.programOrder)).relation === "equal"
      ? ", to which it adds nothing"
      : "";
  return [
    `What ${label} has beyond ${spoken(b.subject.label)} is all ${model.name}'s own program order${adds}.`,
    ...sentences,
  ];
}

function onPlainAccesses(table: Table): Table {
  return refine(table, { rows: table.rows.filter(isBasic), columns: table.columns.filter(isBasic) });
}

export function explain(a: SubjectTables, b: SubjectTables): string[] {
  const { relation, differences } = compareTables(a.table, b.table);
  const plain = compareTables(onPlainAccesses(a.table), onPlainAccesses(b.table)).relation;
  const [first, second] = [a.subject, b.subject];
  const isAlike = Object.keys(OWN_PARTS).every((part) => a.table.kinds.has(part) === b.table.kinds.has(part));
  return [
    ...(relation === "equal" ? ["Both order the same accesses."] : []),
    ...surplus(a, b, differences),
    ...surplus(b, a, differences),
    ...(plain === relation
      ? []
      : [
          `Among plain loads and stores, ${spoken(first.label)} is ${RELATION_PHRASES[plain]} ${spoken(second.label)}.`,
        ]),
    ...(isAlike
      ? []
      : [
          "The two do not make the same access. What one orders about a read or a write that the other lacks is left out.",
        ]),
    ...[first, second].flatMap(({ reading }) => reading ?? []),
  ];
}
