import { type DiagramPlan, groupBy } from "./diagram-plan.ts";
import { labelText, listLines } from "./dot-text.ts";
import type { ShimView, TransitionView } from "./view.ts";

const INPUTS_WIDTH = 24;

interface DrawnTransition {
  readonly emit: string;
  readonly hasFence: boolean;
  readonly next: number;
}

/** Transitions between two nodes, which go by their first state. Those that emit a fence have a bundle of their own. */
interface Bundle {
  readonly from: number;
  readonly to: number;
  readonly hasFence: boolean;
  readonly lines: readonly string[];
}

export function stepOf({ sequence, next }: TransitionView): DrawnTransition {
  return { emit: labelText(sequence.text), hasFence: sequence.outputs.some(({ isFence }) => isFence), next };
}

function captionOf(transitions: readonly TransitionView[]): string[] {
  return groupBy(transitions, ({ sequence }) => sequence.index).flatMap((alike) => {
    const names = alike.map(({ input }) => input.text);
    const lines = listLines(names, INPUTS_WIDTH);
    return lines.with(-1, `${lines.at(-1)} / ${stepOf(alike[0]).emit}`);
  });
}

/** Nodes in the order in which a depth-first search leaves them. An arrow to a later one closes a cycle. */
function postorder(roots: readonly number[], bundles: readonly Bundle[]): number[] {
  const seen = new Set<number>();
  const visit = (node: number): number[] => {
    if (seen.has(node)) return [];
    seen.add(node);
    return [...bundles.filter(({ from }) => from === node).flatMap(({ to }) => visit(to)), node];
  };
  return roots.flatMap(visit);
}

/**
 * An arrow's caption is a node of its own, so that no other arrow crosses it, and arrows with the same caption and target
 * share it. One that closes a cycle is written backwards, which keeps its caption between its two ends.
 */
export function arrowsOf({ states }: ShimView, { nodes, drawn }: DiagramPlan): { loops: Bundle[]; arrows: object[] } {
  const firsts = nodes.map(([first]) => first);
  const nodeOf = (state: number): number => firsts[nodes.findIndex((members) => members.includes(state))];
  const bundles = firsts.flatMap((from) =>
    groupBy(
      drawn.map((input) => states[from].transitions[input]),
      (each) => `${nodeOf(each.next)} ${stepOf(each).hasFence}`,
    ).map(
      (all): Bundle => ({ from, to: nodeOf(all[0].next), hasFence: stepOf(all[0]).hasFence, lines: captionOf(all) }),
    ),
  );
  const order = postorder(firsts, bundles);
  const between = bundles
    .filter(({ from, to }) => from !== to)
    .map((bundle) => ({ ...bundle, isBack: order.indexOf(bundle.to) > order.indexOf(bundle.from) }));
  return {
    loops: bundles.filter(({ from, to }) => from === to),
    arrows: groupBy(between, ({ to, lines, isBack }) => [to, isBack, ...lines].join("\n")).map((alike) => ({
      ...alike[0],
      from: alike.map(({ from }) => from),
    })),
  };
}
