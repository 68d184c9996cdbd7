import { useEffect, useRef, useState } from "preact/hooks";
import type { Navigation } from "../navigation.ts";

const PAUSE_MILLISECONDS = 250;
const STORAGE_KEY = "armor-gallery/1:draft";

export interface EditorText {
  /** As typed so far. */
  readonly text: string;
  /** As it stood at the last pause in typing. */
  readonly settled: string;
  type(text: string): void;
  settle(): void;
}

/** Going back drops the model from the address, so the browser keeps the last text typed too, where it may. */
function stored(text?: string): string | undefined {
  try {
    if (text !== undefined) localStorage.setItem(STORAGE_KEY, text);
    return localStorage.getItem(STORAGE_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The editor's text. It goes into the address when typing pauses, as browsers limit how often that may change. */
export function useEditorText({ link, adjust }: Navigation): EditorText {
  const settled = link.model ?? stored() ?? EXAMPLE_MODEL;
  const [typed, setTyped] = useState<{ text: string; over: typeof link }>();
  const text = typed?.over === link ? typed.text : settled;
  const settle = (): void => {
    if (typed?.over !== link || text === settled) return;
    stored(text);
    adjust({ model: text });
  };
  useEffect(() => {
    // A restored text goes into the address too, or a link to this page would show its reader something else.
    if (link.model === undefined && settled !== EXAMPLE_MODEL) adjust({ model: settled });
  }, [link]);
  const latest = useRef(settle);
  latest.current = settle;
  useEffect(() => {
    const timer = setTimeout(() => latest.current(), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
  return { text, settled, settle, type: (next) => setTyped({ text: next, over: link }) };
}
