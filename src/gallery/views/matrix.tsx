import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { optionsOf, toPair } from "../link.ts";
import type { Navigation } from "../navigation.ts";
import { GroupChecks, ShimControls } from "../parts/controls.tsx";
import { type Entry, type Group, shelf } from "../shelf.ts";
import { VERDICT_MEANINGS } from "../stored-pairs.ts";
import { type Cell, useCells } from "./matrix-cells.ts";

const FIRST_GROUPS: readonly Group[] = ["hardware", "paper"];
/** The cost that gets the deepest shade. It is fixed, so that shades compare between settings. */
const DEAR = 40;
const MOVES: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function describe(up: Entry, down: Entry, cell: Cell | undefined): string {
  const pair = `${up.label} on ${down.label}`;
  if (!cell) return `${pair}: not computed yet`;
  if (cell.problem) return cell.problem.isFinding ? cell.problem.reason : `${pair}: ${cell.problem.reason}`;
  const { states, cost, verdict } = cell.value;
  const figures = `${states} ${states === 1 ? "state" : "states"}, cost ${cost.toFixed(2)} units per operation`;
  return `${pair}: ${figures}; ${verdict ? VERDICT_MEANINGS[verdict] : "open it for its verdict"}`;
}

function Figures({ cell }: { cell: Cell | undefined }): VNode {
  if (!cell) return <span class="pending">·</span>;
  if (cell.problem) return <span class="none">{cell.problem.isFinding ? "no shim" : "error"}</span>;
  const { states, cost, verdict } = cell.value;
  return (
    <span class="figures" style={{ "--heat": Math.sqrt(Math.min(1, Math.max(0, cost) / DEAR)) }}>
      <b>{cost.toFixed(2)}</b>
      <small>{states === 1 ? "1 state" : `${states} states`}</small>
      {verdict && <small class={`verdict-${verdict}`}>{verdict}</small>}
    </span>
  );
}

/** The table is one stop for the Tab key, and the arrow keys move within it. */
function moveFocus(event: KeyboardEvent): void {
  if (!Object.hasOwn(MOVES, event.key) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const [rows, columns] = MOVES[event.key];
  const cell = (event.target as Element).closest("td") as HTMLTableCellElement;
  const { rowIndex } = cell.parentElement as HTMLTableRowElement;
  cell.closest("table")?.rows[rowIndex + rows]?.cells[cell.cellIndex + columns]?.querySelector("a")?.focus();
}

export function MatrixView(navigation: Navigation): VNode {
  const { link, href, go } = navigation;
  const groups = link.groups ?? FIRST_GROUPS;
  const entries = shelf(link.model, groups);
  const cellOf = useCells(entries, { ...optionsOf(link), level: undefined }, link.model);
  const targets = useMemo(() => entries.map((up) => entries.map((down) => href(toPair(up.id, down.id)))), [link]);
  const [pointed, point] = useState<readonly string[]>([]);
  const [pointedUp, pointedDown] = pointed.map((wanted) => entries.find(({ id }) => id === wanted));
  const [row, column] = [pointedUp ?? entries[0], pointedDown ?? entries[0]];
  const total = entries.length ** 2;
  const done = entries.flatMap((up) => entries.filter((down) => cellOf(up, down))).length;
  const headingClass = (entry: Entry, chosen: Entry | undefined): string => (entry === chosen ? "pointed" : "");

  return (
    <>
      <p class="lead">
        A shim runs code written for one memory model, upstream, on another, downstream, by adding fences. Open a cell
        to see its shim. The number is what it adds to each operation, in estimated units: under the default costs a
        full fence is 20 to 40. <b>Proved</b> holds for all programs, and <b>bounded</b> for the small tests that were
        run.
      </p>
      <div class="controls">
        <GroupChecks groups={groups} go={go} />
        <ShimControls {...navigation} />
      </div>
      <section class="card matrix">
        <div class="card-head">
          <p class="detail">
            {pointedUp && pointedDown
              ? describe(row, column, cellOf(row, column))
              : total > 0
                ? "Point at a cell, or move with the arrow keys."
                : "Choose a group of models."}
          </p>
          {done < total && <progress aria-label="Pairs computed" value={done} max={total} />}
        </div>
        <div class="scroller">
          <table aria-label="Shims by upstream and downstream model" aria-busy={done < total} onKeyDown={moveFocus}>
            <thead>
              <tr>
                <td>
                  <span>downstream →</span>
                  <span>↓ upstream</span>
                </td>
                {entries.map((down) => (
                  <th key={down.id} scope="col" title={down.model.title} class={headingClass(down, pointedDown)}>
                    {down.label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {entries.map((up, i) => (
                <tr key={up.id}>
                  <th scope="row" title={up.model.title} class={headingClass(up, pointedUp)}>
                    {up.label}
                  </th>
                  {entries.map((down, j) => {
                    const cell = cellOf(up, down);
                    return (
                      <td key={down.id}>
                        <a
                          href={targets[i][j]}
                          aria-label={describe(up, down, cell)}
                          tabIndex={up === row && down === column ? 0 : -1}
                          onFocus={() => point([up.id, down.id])}
                          onMouseEnter={() => point([up.id, down.id])}
                        >
                          <Figures cell={cell} />
                        </a>
                      </td>
                    );
                  })}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
    </>
  );
}
