import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { compare, type ExplainedComparison } from "../../compare/compare.ts";
import { describeTest } from "../../compare/describe-test.ts";
import { type TableReference, tableNames } from "../../compare/subject.ts";
import { sameName } from "../../model/model.ts";
import { RELATION_PHRASES } from "../../most/algebra.ts";
import type { Navigation } from "../navigation.ts";
import { outcomeOf } from "../outcome.ts";
import { GridTable, LevelKey } from "../parts/grid-table.tsx";
import { Notice } from "../parts/notice.tsx";
import { entryOf, OWN, shelf } from "../shelf.ts";

const EXAMPLES = [
  ["dmb ish", "lwsync"],
  ["fence.tso", "dmb ishld"],
  ["stlr", "dmb ish; str"],
  ["lfence", "lwsync"],
];

/** Links call the visitor's model `own`, which the library does not know. */
function referenceOf(text: string, ownText: string | undefined): TableReference {
  const [id, ...rest] = text.trim().split(":");
  return sameName(id, OWN) ? { model: entryOf(id, ownText).model, table: rest.join(":") || undefined } : text;
}

function SubjectField({ side, label, link, go }: Navigation & { side: "a" | "b"; label: string }): VNode {
  return (
    <label class="field spelling">
      <span>{label}</span>
      <input
        key={link[side]}
        type="text"
        class="typed"
        list="tables"
        spellcheck={false}
        autocapitalize="off"
        defaultValue={link[side]}
        onChange={({ currentTarget }) => go({ [side]: currentTarget.value })}
      />
    </label>
  );
}

function Result({ a, b, relation, explanation, tests, cells, restsOn, leftOut, tables }: ExplainedComparison): VNode {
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
        <div class="explanation">
          {explanation.map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
          {tests.map(describeTest).map(({ caption, lines }) => (
            <figure key={caption}>
              <figcaption>{caption}</figcaption>
              <pre>{lines.join("\n")}</pre>
            </figure>
          ))}
        </div>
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
  const { link, go, href } = navigation;
  const { value, problem } = useMemo(
    () => outcomeOf(() => compare(referenceOf(link.a, link.model), referenceOf(link.b, link.model))),
    [link.a, link.b, link.model],
  );
  const tables = shelf(link.model).flatMap(({ id, model }) => tableNames(model).map((table) => `${id}:${table}`));
  return (
    <>
      <p class="lead">
        Type two fences, accesses or sequences as you would in assembly, and press Enter. A model's name stands for its
        program order, and <code>MODEL:</code> settles whose instruction you mean.
      </p>
      <div class="controls">
        <SubjectField {...navigation} side="a" label="First" />
        <button type="button" onClick={() => go({ a: link.b, b: link.a })}>
          Swap
        </button>
        <SubjectField {...navigation} side="b" label="Second" />
        <datalist id="tables">
          {tables.map((table) => (
            <option key={table} value={table} />
          ))}
        </datalist>
      </div>
      <nav class="uses" aria-label="Examples">
        {EXAMPLES.map(([a, b]) => (
          <a key={a} href={href({ a, b })}>
            {a} against {b}
          </a>
        ))}
      </nav>
      {problem ? <Notice title="These cannot be compared" problem={problem} /> : <Result {...value} />}
    </>
  );
}
