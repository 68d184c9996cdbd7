import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useJob } from "../jobs.ts";
import { SaveButton } from "./buttons.tsx";
import { Notice, Waiting } from "./notice.tsx";
import { Scroller } from "./scroller.tsx";

interface Props {
  readonly title: string;
  readonly dot: string;
  /** For the saved file, without its ending. */
  readonly stem: string;
  /** The class of the node to point out. */
  readonly current?: string;
  /** It shrinks to the page however small its text gets, until it is enlarged. */
  readonly fitsPage?: boolean;
}

function pictureOf(svg: string): Element {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // Graphviz's titles are its internal names, which would show as tooltips.
  for (const title of picture.querySelectorAll("title")) title.remove();
  picture.style.setProperty("--natural", picture.getAttribute("width"));
  return picture;
}

/** Scrolls the diagram's own box sideways, and leaves the page where it is. */
function centreOn(node: Element): void {
  const box = node.closest(".scroller") as Element;
  const [inner, outer] = [node.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.left >= outer.left && inner.right <= outer.right) return;
  box.scrollBy({ left: (inner.left + inner.right - outer.left - outer.right) / 2 });
}

export function Diagram({ title, dot, stem, current, fitsPage }: Props): VNode {
  const { value: svg, problem } = useJob({ type: "layout", dot }) ?? {};
  const [isEnlarged, setEnlarged] = useState(false);
  const canvas = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (svg) canvas.current?.replaceChildren(pictureOf(svg));
  }, [svg]);
  useLayoutEffect(() => {
    const node = canvas.current?.querySelector(`.${current ?? "node"}`);
    if (!node) return;
    centreOn(node);
    node.classList.toggle("current", current !== undefined);
    return () => node.classList.remove("current");
  }, [svg, current, isEnlarged]);

  return (
    <section class="card diagram">
      <div class="card-head">
        <h2>{title}</h2>
        <button type="button" aria-pressed={isEnlarged} onClick={() => setEnlarged(!isEnlarged)}>
          Full size
        </button>
        {svg && <SaveButton file={`${stem}.svg`} text={svg} />}
      </div>
      {problem && <Notice title="The diagram cannot be drawn" problem={problem} />}
      {!svg && !problem && <Waiting>Laying out the diagram…</Waiting>}
      {svg && (
        <Scroller label={title}>
          <div
            ref={canvas}
            class={isEnlarged ? "canvas enlarged" : fitsPage ? "canvas fitted" : "canvas"}
            role="img"
            aria-label={title}
          />
        </Scroller>
      )}
    </section>
  );
}
