import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../outcome.ts";

export function Notice(props: { title: string; problem: Problem; children?: ComponentChildren }): VNode {
  const { line, reason, isFinding } = props.problem;
  return (
    <div class={isFinding ? "notice finding" : "notice"} role="alert">
      <strong>{props.title}</strong>
      <p>{line === undefined ? reason : `Line ${line}: ${reason}`}</p>
      {props.children}
    </div>
  );
}

export function Waiting({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}
