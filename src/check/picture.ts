import type { Edge } from "./cycle.ts";
import { type Explanation, eventName, eventText, shapeOf, verdictText } from "./explain.ts";

const [COLUMN, ROW] = [260, 90];
const COLOURS: Readonly<Record<string, string>> = { rf: "#1a7f37", co: "#0550ae", fr: "#9a6700" };
const CYCLE = "#cf222e";

function quoted(...lines: string[]): string {
  return `"${lines.map((line) => line.replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

/** An explanation in Graphviz's DOT: a column for each thread, and the violated cycle in bold red. */
export function explanationDot(explanation: Explanation): string {
  const { events, edges, violation } = explanation;
  const cycle = violation?.cycle ?? [];
  const inCycle = (from: number, to: number): boolean => cycle.some((edge) => edge.from === from && edge.to === to);
  // Within a thread, coherence order and from-read mostly repeat program order.
  const tellsMore = ({ from, to, relation }: Edge): boolean =>
    relation === "rf" || from > to || events[from].thread !== events[to].thread;
  const at = (thread: number, row: number): string => `pos="${thread * COLUMN},${-row * ROW}!"`;
  const arrow = ({ from, to, relation }: Edge, colour: string, more = ""): string =>
    `  e${from} -> e${to} [label=${quoted(` ${relation} `)}, color="${colour}", fontcolor="${colour}"${more}];`;

  const nodes = events.flatMap((event, number) => {
    const row = number - events.findIndex(({ thread }) => thread === event.thread);
    const label = quoted(
      `${eventName(number)}: ${eventText(event)}`,
      ...(event.kind === "fence" ? [] : [event.instruction]),
    );
    const node = `  e${number} [label=${label}, ${at(event.thread, row)}];`;
    if (row === 0)
      return [`  p${event.thread} [label="P${event.thread}", shape=plain, ${at(event.thread, -0.55)}];`, node];
    return inCycle(number - 1, number) ? [node] : [node, `  e${number - 1} -> e${number} [color="#8c959f"];`];
  });
  const title = [
    `${explanation.test}: ${verdictText(explanation)}`,
    ...(violation ? [`${cycle.length > 0 ? `The red ${shapeOf(violation)}` : "It"} breaks "${violation.axiom}".`] : []),
  ];
  return [
    "digraph execution {",
    `  graph [layout=neato, inputscale=72, splines=true, esep="+6", sep="+8", pad=0.3, labelloc=t, fontname=Verdana, label=${quoted(...title)}];`,
    "  node [shape=box, style=rounded, fontname=Verdana, fontsize=12];",
    "  edge [fontname=Verdana, fontsize=12];",
    ...nodes,
    ...edges
      .filter((edge) => tellsMore(edge) && !inCycle(edge.from, edge.to))
      .map((edge) => arrow(edge, COLOURS[edge.relation])),
    ...cycle.map((edge) => arrow(edge, CYCLE, ", penwidth=2")),
    "}",
    "",
  ].join("\n");
}
