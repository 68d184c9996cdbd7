import { Fragment, type VNode } from "preact";
import { RESUME } from "../../model/model.ts";
import type { Shim } from "../../synth/shim.ts";
import type { TraceStep } from "../../verify/trace.ts";
import type { Navigation } from "../navigation.ts";
import type { Outcome } from "../outcome.ts";
import { Notice } from "../parts/notice.tsx";

interface Props extends Navigation {
  readonly shim: Shim;
  readonly steps: Outcome<TraceStep[]>;
  /** How many of the steps have been taken. */
  readonly taken: number;
}

function Emitted({ shim, step }: { shim: Shim; step: TraceStep }): VNode {
  const isFence = (output: string): boolean =>
    shim.outputs.some(({ name, type }) => name === output && type === "fence");
  return (
    <span class="emitted">
      {step.emit.length === 0 && "nothing"}
      {step.emit.map((output, index) => (
        <Fragment key={index}>
          {index > 0 && "; "}
          {isFence(output) ? <b class="fence">{output}</b> : output}
        </Fragment>
      ))}
    </span>
  );
}

/** A stream of upstream operations to build and to step through. */
export function Stream({ shim, steps: { value: steps = [], problem }, taken, link, go, adjust }: Props): VNode {
  const last = steps[taken - 1];
  const stepTo = (step: number): void => adjust({ step: Math.max(0, Math.min(steps.length, step)) });
  const edit = (stream: string[]): void => adjust({ stream, step: stream.length });
  const place = (index: number, input: string, emitted: VNode, state: number): VNode => (
    <label key={index} class={index > taken ? "stand-in ahead" : "stand-in"}>
      <input type="radio" name="step" checked={index === taken} onChange={() => stepTo(index)} />
      <span class="input">{input}</span>
      {emitted}
      <small>state {state}</small>
    </label>
  );
  return (
    <section class="card stream">
      <div class="card-head">
        <h2>Stream</h2>
        {/* A disabled button would lose the keyboard's focus. */}
        <button type="button" aria-disabled={taken === 0} onClick={() => stepTo(taken - 1)}>
          Back
        </button>
        <button type="button" class="primary" aria-disabled={taken === steps.length} onClick={() => stepTo(taken + 1)}>
          Step
        </button>
      </div>
      <div class="card-body">
        {problem && <Notice title="This stream cannot be run" problem={problem} />}
        <fieldset class="tape" aria-label="Place in the stream">
          {place(0, "start", <span class="emitted">emits:</span>, shim.start)}
          {steps.map((step, index) => place(index + 1, step.input, <Emitted shim={shim} step={step} />, step.next))}
        </fieldset>
        <p class="why" role="status">
          {last ? (
            <>
              In state {last.state}, <code>{last.input}</code> emits <Emitted shim={shim} step={last} /> and leads to
              state {last.next}: {last.why}.
            </>
          ) : (
            `The shim starts in state ${shim.start}. Step through the stream, and the diagram follows.`
          )}
        </p>
        <fieldset class="operations">
          <legend>Append</legend>
          {[...shim.inputs.map(({ name }) => name), RESUME].map((name) => (
            <button key={name} type="button" onClick={() => edit([...link.stream, name])}>
              {name}
            </button>
          ))}
          <span class="undo">
            <button type="button" onClick={() => edit(link.stream.slice(0, -1))}>
              Drop last
            </button>
            <button type="button" onClick={() => go({ stream: [], step: 0 })}>
              Clear
            </button>
          </span>
        </fieldset>
      </div>
    </section>
  );
}
