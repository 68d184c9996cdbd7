/** What a model file is allowed to say, but its author is unlikely to have meant. */
import { join } from "../most/algebra.ts";
import { cellName, columnName, rowName } from "../most/grid.ts";
import { areStores, isCaseOf, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { ORDERED, strengthName, UNORDERED } from "../most/strength.ts";
import { cellAt, type Heading, type Table } from "../most/table.ts";
import type { Path } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import type { Fence, Model } from "./model.ts";
import type { ModelDocument } from "./schema.ts";

export interface Doubt {
  readonly reason: string;
  readonly path: Path;
}

const PLAIN = [...PLAIN_KINDS.keys()];
const OWN_PAIRS = PLAIN.flatMap((earlier) =>
  PLAIN.map((later): [Heading, Heading] => [{ kind: earlier }, { kind: later, address: "different" }]),
);
/** Either half of an exclusive pair is an instruction of its own even where it is ordered as a plain access. */
const EXCLUSIVE = /^\w+\.excl$/;
const NAMED_AS_FULL = /(^|[^a-z])(full|mfence|hwsync)($|[^a-z])/i;

function kindsOfAccesses({ accesses }: Model): string[] {
  return accesses.flatMap(({ read, write, failed }) => [read, write, failed].filter((kind) => kind !== undefined));
}

/** Whether program order makes every load an acquire, or every store a release, as under TSO. */
function needsNoOrdering({ ppo }: Model, kind: string): boolean {
  const pairs = OWN_PAIRS.filter(([row, column]) => (kind === LOAD ? row : column).kind === kind);
  return pairs.every(([row, column]) => cellAt(ppo, row, column).least !== UNORDERED);
}

function idleKinds(model: Model, document: ModelDocument): Doubt[] {
  const { kinds, ppo, fences, dependencies } = model;
  const used = kindsOfAccesses(model);
  const tables = [ppo, ...[...fences, ...dependencies].map(({ table }) => table)];
  const headed = tables.flatMap(({ rows, columns }) => [...rows, ...columns].map(({ kind }) => kind));
  return (document.kinds ?? []).flatMap(({ name }, index) => {
    const path = ["kinds", index];
    if (!used.some((kind) => isCaseOf(kinds, kind, name))) {
      const mend = `list an access named ${name}, or give it as an access's \`read\` or \`write\``;
      return [{ path, reason: `no access has the kind ${quote(name)}, so its rows and columns do nothing; ${mend}` }];
    }
    const plain = PLAIN.filter((kind) => isCaseOf(kinds, name, kind));
    const isOrdered = headed.some((kind) => !PLAIN_KINDS.has(kind) && isCaseOf(kinds, name, kind));
    if (isOrdered || plain.length > 1 || !used.includes(name) || needsNoOrdering(model, plain[0])) return [];
    const reason = `no table has a row or a column for ${quote(name)}, so it counts as a plain ${plain[0]}`;
    return [{ path, reason }];
  });
}

function plainFallbacks({ accesses }: Model, document: ModelDocument): Doubt[] {
  return (document.accesses ?? []).flatMap((entry, index) => {
    const access = accesses.find(({ name }) => name === entry.name);
    const isStated = entry.read ?? entry.write ?? entry.failed ?? entry.conditional;
    if (!access || isStated || access.name === access.operation || EXCLUSIVE.test(access.name)) return [];
    if (![access.read ?? LOAD, access.write ?? STORE].every((kind) => PLAIN_KINDS.has(kind))) return [];
    const keys = [access.read && `read: ${LOAD}`, access.write && `write: ${STORE}`].filter(Boolean).join(", ");
    const reason =
      `${quote(access.name)} counts as a plain ${access.operation}, as no kind has its name; ` +
      `name its kind, or write \`${keys}\` if that is meant`;
    return [{ path: ["accesses", index], reason }];
  });
}

/** What the fence lacks of a full one, as advice. */
function shortfall(model: Model, table: Table): string | undefined {
  const { kinds, stores } = model;
  const across = join(table, model.ppo);
  const isWeak = ([row, column]: readonly Heading[]): boolean => cellAt(across, row, column).least !== ORDERED;
  const cumulative = PLAIN.flatMap((earlier) =>
    PLAIN.flatMap((later) => [
      [{ kind: earlier, cumulative: true }, { kind: later, address: "different" } as const],
      [{ kind: earlier }, { kind: later, cumulative: true }],
    ]),
  );
  if (stores === "non-atomic" && ![...table.rows, ...table.columns].some((heading) => heading.cumulative)) {
    return "it has no AC rows and BC columns, which a model with non-atomic stores needs for cumulativity";
  }
  const weak = [...OWN_PAIRS, ...cumulative].find(isWeak);
  if (!weak) return undefined;
  const [row, column] = weak;
  const found = cellName(kinds, row, column, cellAt(across, row, column));
  const wanted = strengthName(ORDERED, areStores(kinds, row.kind, column.kind));
  return `${rowName(row)} -> ${columnName({ ...column, address: undefined })} is ${found}, and a full one has ${wanted}`;
}

function nearlyFullFences(model: Model): Doubt[] {
  const ordersAll = (table: Table): boolean =>
    OWN_PAIRS.every(([row, column]) => cellAt(table, row, column).most !== UNORDERED);
  const hasFull = model.fences.some(({ table }) => !shortfall(model, table));
  // Beside a full fence, one that is a little weaker is there on purpose.
  const looksFull = ({ name, table }: Fence): boolean =>
    NAMED_AS_FULL.test(name) || (!hasFull && !ordersAll(model.ppo) && ordersAll(join(table, model.ppo)));
  return model.fences.flatMap((fence, index) => {
    const lack = looksFull(fence) && shortfall(model, fence.table);
    const reason = `${quote(fence.name)} looks like a full fence and is not: ${lack}`;
    return lack ? [{ path: ["fences", index], reason }] : [];
  });
}

export function doubtsAbout(model: Model, document: ModelDocument): Doubt[] {
  return [...idleKinds(model, document), ...plainFallbacks(model, document), ...nearlyFullFences(model)];
}
