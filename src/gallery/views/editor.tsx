import documents from "most:.";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { stringify } from "yaml";
import { show } from "../../compare/show.ts";
import { tableNames } from "../../compare/subject.ts";
import type { Model } from "../../model/model.ts";
import { decodeText } from "../../text/decode.ts";
import { LimitError } from "../../text/errors.ts";
import { HOME, type Link, toPair } from "../link.ts";
import type { Navigation } from "../navigation.ts";
import { type Problem, problemOf } from "../outcome.ts";
import { SaveButton } from "../parts/buttons.tsx";
import { ModelSelect } from "../parts/controls.tsx";
import { GridTable, LevelKey } from "../parts/grid-table.tsx";
import { Notice } from "../parts/notice.tsx";
import { OWN, readOwn, shelf } from "../shelf.ts";
import { type EditorText, useEditorText } from "./editor-text.ts";

/** Room for the largest model in UTF-16. The reader has the exact limit. */
const MAX_FILE_BYTES = 2 ** 19;

function copyOf(id: string): string {
  const copy = { ...(documents[id] as object), name: `my-${id}`, aliases: undefined, group: undefined };
  return stringify(copy, { blockQuote: "literal", lineWidth: 0 });
}

async function textOf(file: File): Promise<string> {
  if (file.size > MAX_FILE_BYTES) throw new LimitError("it is too large for a model");
  return decodeText(new Uint8Array(await file.arrayBuffer()));
}

/** A text area that grows with its text, over a copy that numbers the lines and marks the one at fault. */
function Source({ typing, problem }: { typing: EditorText; problem: Problem | undefined }): VNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const faulty = useRef<HTMLDivElement>(null);
  const lines = typing.text.split("\n");
  const faultyIndex = (problem?.line ?? 0) - 1;
  const goToFault = (): void => {
    const start = lines.slice(0, faultyIndex).reduce((sum, line) => sum + line.length + 1, 0);
    area.current?.focus({ preventScroll: true });
    area.current?.setSelectionRange(start, start + (lines[faultyIndex]?.length ?? 0));
    faulty.current?.scrollIntoView({ block: "center", inline: "start" });
  };
  return (
    <div class="card source">
      <div class="scroller">
        <div class="sheet">
          <div aria-hidden="true">
            {lines.map((line, index) => (
              <div
                key={index}
                ref={index === faultyIndex ? faulty : undefined}
                class={index === faultyIndex ? "line faulty" : "line"}
              >
                {line}
              </div>
            ))}
          </div>
          <textarea
            ref={area}
            aria-label="Model file"
            aria-invalid={problem !== undefined}
            aria-describedby="verdict"
            wrap="off"
            spellcheck={false}
            autocapitalize="off"
            value={typing.text}
            onInput={({ currentTarget }) => typing.type(currentTarget.value)}
            onBlur={typing.settle}
          />
        </div>
      </div>
      <div id="verdict">
        {problem ? (
          <Notice title="The model has an error" problem={problem}>
            {problem.line !== undefined && (
              <button type="button" onClick={goToFault}>
                Go to line {problem.line}
              </button>
            )}
          </Notice>
        ) : (
          <p class="valid" role="status">
            The model is valid.
          </p>
        )}
      </div>
    </div>
  );
}

function Preview({ model, href }: { model: Model; href: Navigation["href"] }): VNode {
  const uses: Record<string, Partial<Link>> = {
    "Run x86 code on it": toPair("x86", OWN),
    "Run its code on x86": toPair(OWN, "x86"),
    "All pairs": { view: "matrix" },
    "Compare a fence": { view: "compare", a: `${OWN}:${model.fences[0]?.name ?? "ppo"}` },
    "Rank its fences": { view: "order" },
  };
  return (
    <section class="card preview">
      <div class="card-head">
        <h2>{model.name}</h2>
      </div>
      <div class="card-body">
        <nav class="uses" aria-label="Use this model">
          {Object.entries(uses).map(([label, changes]) => (
            <a key={label} href={href(changes)}>
              {label}
            </a>
          ))}
        </nav>
        {tableNames(model).map((table) => (
          <GridTable key={table} name={table} grid={show({ model, table })} />
        ))}
        <LevelKey />
      </div>
    </section>
  );
}

export function EditorView(navigation: Navigation): VNode {
  const { link, go, href } = navigation;
  const typing = useEditorText(navigation);
  const { value: { model, warnings = [] } = {}, problem } = readOwn(typing.settled);
  const [unopened, setUnopened] = useState<{ name: string; problem: Problem }>();
  const open = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files ?? [];
    input.value = "";
    if (!file) return;
    try {
      go({ model: await textOf(file) });
      setUnopened(undefined);
    } catch (error) {
      setUnopened({ name: file.name, problem: problemOf(error) });
    }
  };
  const withoutOwn = { ...toPair(HOME.up, HOME.down), view: "matrix", model: undefined, a: HOME.a, b: HOME.b } as const;
  return (
    <>
      <p class="lead">
        Describe a memory model by its ordering tables, and use it in the other views. The text stays in this browser
        and in the page's address, so a link that you share carries it.
      </p>
      <div class="controls">
        <ModelSelect
          label="Start from a copy of"
          entries={shelf(undefined)}
          value={undefined}
          onChange={(id) => go({ model: copyOf(id) })}
        />
        <button type="button" onClick={() => go({ model: EXAMPLE_MODEL })}>
          Example
        </button>
        <label class="button stand-in">
          <input type="file" onChange={({ currentTarget }) => open(currentTarget)} />
          Open a file
        </label>
        <SaveButton file="model.yaml" text={typing.text} />
        {link.model !== undefined && (
          <a class="button" href={href(withoutOwn)}>
            Go on without it
          </a>
        )}
      </div>
      {unopened && <Notice title={`${unopened.name} cannot be opened`} problem={unopened.problem} />}
      {warnings.map(({ reason, location }) => (
        <Notice key={reason} title="Warning" problem={{ reason, line: location.line, isFinding: true }} />
      ))}
      <div class="editor">
        <Source typing={typing} problem={problem} />
        {model && <Preview model={model} href={(changes) => href({ ...changes, model: typing.text })} />}
      </div>
    </>
  );
}
