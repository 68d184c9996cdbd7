/** Works out a model's tables from its cat file. README.md has the method. */
import { buildModel } from "../model/build.ts";
import type { Model } from "../model/model.ts";
import type { ModelDocument } from "../model/schema.ts";
import { areStores, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { MULTI_COPY, ORDERED, UNORDERED } from "../most/strength.ts";
import { type Cell, cellAt, exactly, type Heading, OPEN, type Table } from "../most/table.ts";
import { Judge } from "../verify/cycles/judge.ts";
import { gridText, type KnownCell, layOut } from "./layout.ts";
import { type MeasuredCell, Measurer } from "./measure.ts";
import { forbids, type Probe, Prober } from "./probes.ts";
import { DEPENDENCIES } from "./threads.ts";

export interface DerivedCell extends KnownCell {
  /** A forbidden test for what the cell orders, and an allowed one for what it does not. */
  readonly evidence: readonly Probe[];
}

export interface DerivedTable {
  readonly name: string;
  readonly table: Table;
  /** Every cell that was measured, including those that the table leaves to inheritance. */
  readonly cells: readonly DerivedCell[];
}

export interface Derivation {
  readonly document: ModelDocument;
  readonly model: Model;
  /** Program order, then the fences, then the dependencies. */
  readonly tables: readonly DerivedTable[];
  /** It knows the dialect in which the tests were run. */
  readonly judge: Judge;
  /** Dependencies of the given model that no test can make. Their ordered cells are left open. */
  readonly untested: readonly string[];
}

const LOOP_TABLES = ["exclusive", "retry"];

type Measured = readonly (readonly [name: string, cells: readonly MeasuredCell[]])[];

function dependenciesOf(like: Model, measurer: Measurer): Measured {
  return [
    ...Object.entries(DEPENDENCIES).map(([name, threads]) => [name, measurer.dependency(threads)] as const),
    ...like.dependencies
      .filter(({ name }) => LOOP_TABLES.includes(name))
      .map((dependency) => [dependency.name, measurer.ofLoops(dependency)] as const),
  ];
}

/** A store that is ordered before a load of its own address cannot be read early, which is what `S` says. */
function isReadInOrder(cells: readonly MeasuredCell[], { kind, cumulative }: Heading): boolean {
  const isOwn = ({ row, column }: MeasuredCell): boolean =>
    row.kind === (cumulative ? STORE : kind) && column.kind === LOAD && !row.cumulative && !column.cumulative;
  return cells.some((cell) => isOwn(cell) && cell.strength === MULTI_COPY && cell.column.address !== "different");
}

function evidenceFor({ strength, probes }: MeasuredCell, unexplained: Probe | undefined): Probe[] {
  const forbidden = probes.filter((probe) => probe.forbidden && !(probe.needs & ~strength));
  const strongest = forbidden.find(({ needs }) => forbidden.every((other) => !(other.needs & ~needs)));
  return [unexplained ?? strongest ?? [], probes.find((probe) => !probe.forbidden) ?? []].flat();
}

function instructionsOf(
  like: Model,
): Pick<ModelDocument, "levels" | "extensions" | "assumptions" | "kinds" | "accesses"> {
  return {
    levels: [...like.levels],
    extensions: [...like.extensions],
    assumptions: [...like.assumptions],
    kinds: [...like.kinds].filter(([name]) => !PLAIN_KINDS.has(name)).map(([name, is]) => ({ name, is: [...is] })),
    accesses: like.accesses.map(({ name, read, write, failed, conditional, loop, level, only, asm }) => ({
      name,
      ...(!PLAIN_KINDS.has(name) && { read, write, failed, conditional, loop: loop && [...loop], level, only }),
      asm,
    })),
  };
}

/** `like` has the instructions, and the `axioms` that judge them. `heading` is the top of the model file. */
export function derive(
  like: Model,
  heading: Pick<ModelDocument, "name" | "aliases" | "source" | "cat">,
  onTable: (done: number, total: number) => void = () => {},
): Derivation {
  const { kinds } = like;
  const prober = new Prober(like);
  const measurer = new Measurer(like, prober);
  const fences: Measured = like.fences.map(({ name }, at) => {
    onTable(at + 1, like.fences.length + 2);
    return [name, measurer.fence(name)];
  });
  const measured: Measured = [["ppo", measurer.ppo], ...fences, ...dependenciesOf(like, measurer)];
  const isTested = (name: string): boolean =>
    Object.hasOwn(DEPENDENCIES, name.toLowerCase()) || LOOP_TABLES.includes(name);
  const untested = like.dependencies.filter(({ name }) => !isTested(name));
  const opened = ({ cells, ...layout }: Table): Table => ({
    ...layout,
    cells: cells.map((row) => row.map((cell) => (cell.most === UNORDERED ? cell : OPEN))),
  });

  const assemble = (unexplained: ReadonlyMap<MeasuredCell, Probe>): Derivation => {
    const adds = (cell: MeasuredCell): boolean => cell.strength !== UNORDERED || unexplained.has(cell);
    const kept = measured.filter(([, cells], at) => at <= fences.length || cells.some(adds));
    const tables = kept.map(([name, own], at): DerivedTable => {
      const cells = own.map((found): DerivedCell => {
        const { row, column, strength } = found;
        const isWhole =
          !areStores(kinds, row.kind, column.kind) ||
          isReadInOrder([...measurer.ppo, ...(at > fences.length ? [] : own)], row);
        const open = unexplained.get(found);
        const cell: Cell = open ? OPEN : exactly(strength === MULTI_COPY && isWhole ? ORDERED : strength);
        return { row, column, cell, evidence: evidenceFor(found, open) };
      });
      return { name, table: layOut(kinds, cells, !prober.isAtomic), cells };
    });
    const [ppo, ...others] = tables.map(({ name, table }) => ({ name, table: gridText(table) }));
    const ownStore = cellAt(tables[0].table, { kind: STORE }, { kind: LOAD, address: "same" });
    const document: ModelDocument = {
      format: "armor-model/1",
      ...heading,
      stores: prober.stores(ownStore.least !== ORDERED),
      ...instructionsOf(like),
      ppo: ppo.table,
      fences: like.fences.map(({ name, asm, only, unless, substitute }, at) => ({
        name,
        asm,
        only,
        unless,
        substitute,
        table: others[at].table,
      })),
      dependencies: [
        ...others.slice(fences.length),
        ...untested.map(({ name, table }) => ({ name, table: gridText(opened(table)) })),
      ],
    };
    const model = buildModel(document, () => ({ file: heading.name }));
    return { document, model, tables, judge: prober.judge, untested: untested.map(({ name }) => name) };
  };

  // Cells between a core's own plain accesses are opened first, as they account for many others.
  const open = new Map<MeasuredCell, Probe>();
  const all = measured.flatMap(([, cells]) => cells);
  const isPlain = ({ row, column }: MeasuredCell): boolean =>
    [row, column].every(({ kind, cumulative }) => PLAIN_KINDS.has(kind) && !cumulative);
  for (const cells of [all.filter(isPlain), all.filter((cell) => !isPlain(cell))]) {
    const byTables = new Judge({ ...assemble(open).model, cat: undefined }, "upstream");
    for (const cell of cells) {
      const unexplained = cell.surplus.find(({ plan }) => !forbids(byTables, plan));
      if (unexplained) open.set(cell, unexplained);
    }
  }
  return assemble(open);
}
