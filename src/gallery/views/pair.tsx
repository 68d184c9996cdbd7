import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { checkDrawable } from "../../emit/diagram-plan.ts";
import { emit, FORMATS, targetOf } from "../../emit/emit.ts";
import { fileStem } from "../../emit/names.ts";
import { type Model, sameName } from "../../model/model.ts";
import type { Shim } from "../../synth/shim.ts";
import { trace } from "../../verify/trace.ts";
import { useJob } from "../jobs.ts";
import { HOME, type Link, optionsOf, toPair } from "../link.ts";
import type { Navigation } from "../navigation.ts";
import { outcomeOf } from "../outcome.ts";
import { CopyButton, SaveButton } from "../parts/buttons.tsx";
import { ModelSelect, Select, ShimControls } from "../parts/controls.tsx";
import { Diagram } from "../parts/diagram.tsx";
import { Notice, Waiting } from "../parts/notice.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { entryOf, OWN, shelf } from "../shelf.ts";
import { storedPair, VERDICT_MEANINGS } from "../stored-pairs.ts";
import { Stream } from "./stream.tsx";

/** The command that prints the same code. */
function commandOf(link: Link): string {
  const models = [link.up, link.down].map((id) => (sameName(id, OWN) ? "model.yaml" : id));
  const shellWord = (text: string): string => (/^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  return [
    ...["armor", "shim", ...models],
    ...(link.policy === HOME.policy ? [] : ["--policy", link.policy]),
    ...(link.level === undefined ? [] : ["--level", link.level]),
    ...(link.costs === HOME.costs ? [] : ["--costs", link.costs]),
    ...(link.fencesOnly ? ["--fences-only"] : []),
    ...(link.keepFences ? ["--keep-fences"] : []),
    ...(link.dependencies ? [] : ["--no-dependencies"]),
    ...["--emit", link.format],
  ]
    .map(shellWord)
    .join(" ");
}

function Code({ shim, link, adjust }: Navigation & { shim: Shim }): VNode {
  const { value: code, problem } = useMemo(() => outcomeOf(() => emit(shim, link.format)), [shim, link.format]);
  return (
    <section class="card code">
      <div class="card-head">
        <h2>Code</h2>
        <fieldset class="segments" aria-label="Format">
          {FORMATS.map((format) => (
            <label key={format} class="stand-in">
              <input type="radio" name="format" checked={format === link.format} onChange={() => adjust({ format })} />
              {format}
            </label>
          ))}
        </fieldset>
        {!problem && <CopyButton label="Copy code" text={() => code} />}
        {!problem && (
          <SaveButton file={fileStem(shim.upstream, shim.downstream) + targetOf(link.format).ending} text={code} />
        )}
      </div>
      <p class="command">{commandOf(link)}</p>
      {problem ? (
        <Notice title="This format cannot be written" problem={problem} />
      ) : (
        <Scroller key={link.format} label="Generated code">
          <pre>{code}</pre>
        </Scroller>
      )}
    </section>
  );
}

function FreshVerdict({ link }: { link: Link }): VNode {
  const result = useJob({
    type: "summary",
    up: link.up,
    down: link.down,
    options: optionsOf(link),
    ownText: link.model,
  });
  if (!result) return <>checking…</>;
  return <>{result.value?.verdict ? VERDICT_MEANINGS[result.value.verdict] : result.problem?.reason}</>;
}

function VerdictOf({ link }: { link: Link }): VNode {
  const [up, down] = [link.up, link.down].map((id) => entryOf(id, link.model).id);
  const verdict = storedPair(up, down, optionsOf(link))?.value?.verdict;
  return verdict ? <span>{VERDICT_MEANINGS[verdict]}</span> : <FreshVerdict link={link} />;
}

function ShimDetails({ shim, cost, ...navigation }: Navigation & { shim: Shim; cost: number }): VNode {
  const { link } = navigation;
  const [upstream, downstream] = [link.up, link.down].map((id) => entryOf(id, link.model).model);
  const steps = outcomeOf(() => trace(shim, link.stream, { upstream, downstream }));
  const taken = Math.min(link.step, steps.value?.length ?? 0);
  const state = steps.value?.[taken - 1]?.next ?? shim.start;
  const { value: dot, problem } = useMemo(
    () =>
      outcomeOf(() => {
        checkDrawable(shim);
        return emit(shim, "dot");
      }),
    [shim],
  );
  const facts = {
    States: shim.states.length,
    "Cost per operation": `${cost.toFixed(2)} units`,
    Verdict: <VerdictOf link={link} />,
    Upstream: upstream.title || upstream.name,
    Downstream: downstream.title || downstream.name,
  };
  return (
    <>
      <dl class="facts">
        {Object.entries(facts).map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Stream {...navigation} shim={shim} steps={steps} taken={taken} />
      {problem ? (
        <Notice title="There is no diagram" problem={problem} />
      ) : (
        <Diagram
          title="State machine"
          dot={dot}
          stem={fileStem(shim.upstream, shim.downstream)}
          current={`state-${state}`}
        />
      )}
      <Code {...navigation} shim={shim} />
    </>
  );
}

/** The choice of no extension, for a model that has no levels. */
const BASE = "base";

function levelChoices({ levels, extensions }: Model): string[] {
  return [...(levels.length === 0 && extensions.length > 0 ? [BASE] : levels), ...extensions];
}

export function pairTitle({ up, down, model }: Link): string {
  return outcomeOf(() => `${entryOf(up, model).label} on ${entryOf(down, model).label}`).value ?? "Choose a pair";
}

export function PairView(navigation: Navigation): VNode {
  const { link, go } = navigation;
  const entries = shelf(link.model);
  const [up, down] = [link.up, link.down].map((id) => outcomeOf(() => entryOf(id, link.model)).value);
  const levels = down ? levelChoices(down.model) : [];
  const result = useJob({ type: "shim", up: link.up, down: link.down, options: optionsOf(link), ownText: link.model });
  return (
    <>
      <div class="controls">
        <ModelSelect
          label="Upstream"
          entries={entries}
          value={up?.id}
          onChange={(id) => go({ ...toPair(id, link.down), level: link.level })}
        />
        <button type="button" onClick={() => go(toPair(link.down, link.up))}>
          Swap
        </button>
        <ModelSelect
          label="Downstream"
          entries={entries}
          value={down?.id}
          onChange={(id) => go({ down: id, level: undefined })}
        />
        {levels.length > 0 && (
          <Select
            label="Feature level"
            options={levels}
            value={
              link.level === undefined
                ? (down?.model.levels.at(-1) ?? BASE)
                : levels.find((level) => sameName(level, link.level ?? ""))
            }
            onChange={(level) => go({ level: level === BASE ? undefined : level })}
          />
        )}
        <ShimControls {...navigation} />
      </div>
      {!result && <Waiting>Synthesising the shim…</Waiting>}
      {result?.problem && (
        <Notice
          title={result.problem.isFinding ? "No shim exists for this pair" : "This shim cannot be made"}
          problem={result.problem}
        />
      )}
      {result?.value && <ShimDetails {...navigation} {...result.value} />}
    </>
  );
}
