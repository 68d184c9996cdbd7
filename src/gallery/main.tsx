import { type FunctionComponent, render, type VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Link, VIEWS, type View } from "./link.ts";
import { type Navigation, useNavigation } from "./navigation.ts";
import { CopyButton } from "./parts/buttons.tsx";
import { Notice } from "./parts/notice.tsx";
import { readOwn } from "./shelf.ts";
import { CompareView } from "./views/compare.tsx";
import { EditorView } from "./views/editor.tsx";
import { MatrixView } from "./views/matrix.tsx";
import { OrderView } from "./views/order.tsx";
import { PairView, pairTitle } from "./views/pair.tsx";

interface Page {
  readonly tab: string;
  readonly Body: FunctionComponent<Navigation>;
  title(link: Link): string;
}

const PAGES: Readonly<Record<View, Page>> = {
  matrix: { tab: "All pairs", title: () => "Every model on every other", Body: MatrixView },
  pair: { tab: "Shim", title: pairTitle, Body: PairView },
  compare: { tab: "Compare", title: () => "Two fences side by side", Body: CompareView },
  order: { tab: "Strength", title: () => "Fences by strength", Body: OrderView },
  editor: { tab: "Your model", title: () => "Your own model", Body: EditorView },
};

function App(): VNode {
  const { problem, ...navigation } = useNavigation();
  const { link, href } = navigation;
  const { Body } = PAGES[link.view];
  const title = problem ? "Bad link" : PAGES[link.view].title(link);
  const heading = useRef<HTMLHeadingElement>(null);
  const shown = useRef(link.view);
  useEffect(() => {
    document.title = `${title} · ArMOR shims`;
    // The link that led here may be gone, and the keyboard's place with it.
    if (shown.current !== link.view) heading.current?.focus();
    shown.current = link.view;
  }, [link.view, title]);
  const ownProblem = link.model !== undefined && link.view !== "editor" && readOwn(link.model).problem;

  return (
    <>
      <header>
        <span class="brand">
          ArMOR <span>shims</span>
        </span>
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a key={view} href={href({ view })} aria-current={view === link.view && !problem ? "page" : undefined}>
              {PAGES[view].tab}
            </a>
          ))}
        </nav>
        <CopyButton label="Copy link" text={() => location.href} />
      </header>
      <main>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {ownProblem && (
          <Notice title="Your model is left out, as it has an error" problem={ownProblem}>
            <a href={href({ view: "editor" })}>Mend it in the editor</a>
          </Notice>
        )}
        {problem ? (
          <Notice title="This link cannot be opened" problem={problem}>
            <a href={href({})}>Start from all pairs</a>
          </Notice>
        ) : (
          <Body {...navigation} />
        )}
      </main>
      <footer>
        Computed in this browser by armor-shims, after ArMOR (Lustig, Trippel, Pellauer and Martonosi, ISCA 2015).{" "}
        <a href="armor-gallery-licenses.txt">Licences</a>
      </footer>
    </>
  );
}

render(<App />, document.getElementById("app") as HTMLElement);
