import { useEffect, useMemo, useState } from "preact/hooks";
import { HOME, type Link, readLink, writeLink } from "./link.ts";
import { outcomeOf, type Problem } from "./outcome.ts";

/** Where the visitor is, and the ways to go elsewhere. Each takes the settings that change. */
export interface Navigation {
  readonly link: Link;
  href(changes: Partial<Link>): string;
  /** Makes an entry in the browser's history. */
  go(changes: Partial<Link>): void;
  /** Makes none, for steps too small to go back through. */
  adjust(changes: Partial<Link>): void;
}

/** The address is the page's only state, so any view can be shared, and back and forward just work. */
export function useNavigation(): Navigation & { readonly problem: Problem | undefined } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return useMemo(() => {
    const { value: link = HOME, problem } = outcomeOf(() => readLink(hash));
    const href = (changes: Partial<Link>): string => writeLink({ ...link, ...changes });
    const move = (method: "pushState" | "replaceState", changes: Partial<Link>): void => {
      const target = href(changes);
      setHash(target);
      history[method](null, "", target);
    };
    return {
      link,
      problem,
      href,
      go: (changes) => move("pushState", changes),
      adjust: (changes) => move("replaceState", changes),
    };
  }, [hash]);
}
