import type { VNode } from "preact";
import type { Grid } from "../../most/grid.ts";
import { Scroller } from "./scroller.tsx";

/** An ordering table. `isMarked` picks cells by the names of their row and column. */
export function GridTable(props: { name: string; grid: Grid; isMarked?(row: string, column: string): boolean }): VNode {
  const { rows, columns, cells } = props.grid;
  return (
    <figure class="grid" style={{ "--columns": columns.length }}>
      <figcaption>{props.name}</figcaption>
      <Scroller label={props.name}>
        <table>
          <thead>
            <tr>
              <td />
              {columns.map((column) => (
                <th key={column} scope="col">
                  {/* The address may move to a second line. */}
                  {column.split(/(?=\/)/).flatMap((part) => [part, <wbr key={part} />])}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, i) => (
              <tr key={row}>
                <th scope="row">{row}</th>
                {columns.map((column, j) => (
                  <td key={column} class={cells[i][j] === "-" ? "unordered" : undefined}>
                    {props.isMarked?.(row, column) ? <mark>{cells[i][j]}</mark> : cells[i][j]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </figure>
  );
}

export function LevelKey(): VNode {
  return (
    <p class="hint">
      A row is the earlier access and a column the later one. <b>X</b> is ordered, <b>L</b> ordered for the issuing core
      only, <b>-</b> unordered and <b>?</b> open. Between stores, <b>S</b> is single-copy atomic, <b>M</b> multi-copy
      atomic and <b>N</b> non-atomic. <b>AC</b> and <b>BC</b> are other cores' accesses that cumulativity brings in, and{" "}
      <b>this</b> is the access being compared.
    </p>
  );
}
