import type { VNode } from "preact";
import { type Comparison, compare } from "../../compare/compare.ts";
import { tableNames } from "../../compare/subject.ts";
import { sameName } from "../../model/model.ts";
import { RELATION_PHRASES } from "../../most/algebra.ts";
import type { Navigation } from "../navigation.ts";
import { outcomeOf } from "../outcome.ts";
import { ModelSelect, Select } from "../parts/controls.tsx";
import { GridTable, LevelKey } from "../parts/grid-table.tsx";
import { Notice } from "../parts/notice.tsx";
import { entryOf, shelf } from "../shelf.ts";

/** The parts of `MODEL:TABLE`. Only the table's name can hold a colon. */
function split(reference: string): { id: string; table: string } {
  const [id, ...rest] = reference.split(":");
  return { id, table: rest.join(":") || "ppo" };
}

function TablePicker({ side, label, link, go }: Navigation & { side: "a" | "b"; label: string }): VNode {
  const { id, table } = split(link[side]);
  const entry = outcomeOf(() => entryOf(id, link.model)).value;
  const names = entry ? tableNames(entry.model) : [];
  const firstFence = (other: string): string => entryOf(other, link.model).model.fences[0]?.name ?? "ppo";
  return (
    <>
      <ModelSelect
        label={`${label} model`}
        entries={shelf(link.model)}
        value={entry?.id}
        onChange={(other) => go({ [side]: `${other}:${firstFence(other)}` })}
      />
      <Select
        label={`${label} table`}
        options={names}
        value={names.find((name) => sameName(name, table))}
        onChange={(name) => go({ [side]: `${id}:${name}` })}
      />
    </>
  );
}

function Result({ a, b, relation, cells, restsOn, leftOut, tables }: Comparison): VNode {
  const differs = (row: string, column: string): boolean =>
    cells.some((cell) => cell.row === row && cell.column === column);
  const surpluses = [
    { name: `Only in ${a}`, grid: tables.aMinusB },
    { name: `Only in ${b}`, grid: tables.bMinusA },
  ];
  return (
    <section class="card">
      <div class="card-body">
        <p class="verdict" role="status">
          <code>{a}</code> is <strong>{RELATION_PHRASES[relation]}</strong> <code>{b}</code>
        </p>
        <p class="hint">
          {cells.length > 0 ? `Cells that differ are boxed: ${cells.length} in each table.` : "No cell differs."}
          {restsOn.length > 0 && " The answer rests on open cells (?), which count as not provided."}
          {leftOut.length > 0 && ` Not compared, as only one model has them: ${leftOut.join(", ")}.`}
        </p>
        <div class="side-by-side">
          <GridTable name={a} grid={tables.a} isMarked={differs} />
          <GridTable name={b} grid={tables.b} isMarked={differs} />
          {surpluses.map(
            ({ name, grid }, side) => cells.length > 0 && <GridTable key={side} name={name} grid={grid} />,
          )}
        </div>
        <LevelKey />
      </div>
    </section>
  );
}

export function CompareView(navigation: Navigation): VNode {
  const { link, go } = navigation;
  const { value, problem } = outcomeOf(() => {
    const [a, b] = [link.a, link.b]
      .map(split)
      .map(({ id, table }) => ({ model: entryOf(id, link.model).model, table }));
    return compare(a, b);
  });
  return (
    <>
      <p class="lead">
        Both tables are refined to one layout and compared cell by cell. A fence's table includes its model's preserved
        program order, <code>ppo</code>.
      </p>
      <div class="controls">
        <TablePicker {...navigation} side="a" label="First" />
        <button type="button" onClick={() => go({ a: link.b, b: link.a })}>
          Swap
        </button>
        <TablePicker {...navigation} side="b" label="Second" />
      </div>
      {problem ? <Notice title="These tables cannot be compared" problem={problem} /> : <Result {...value} />}
    </>
  );
}
