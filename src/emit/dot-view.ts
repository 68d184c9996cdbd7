import { PLAIN_KINDS } from "../most/kinds.ts";
import type { Shim, State } from "../synth/shim.ts";
import { type DiagramPlan, groupBy, planDiagram } from "./diagram-plan.ts";
import { arrowsOf, stepOf } from "./dot-arrows.ts";
import { labelText, listLines, wrap } from "./dot-text.ts";
import { plainText } from "./names.ts";
import type { ShimView, StateView } from "./view.ts";

// Widths in characters.
const NOTE_WIDTH = 110;
const HEADING_WIDTH = 16;
const GROUP_WIDTH = 20;
const TABLE_WIDTH = 190;

/** Tables with more cells would dwarf the arrows. */
const MOST_TABLED = 200;
const LEVEL_MEANINGS: Readonly<Record<string, string>> = {
  "-": "nothing",
  x: "the two must be ordered",
  l: "ordered for the issuing core",
  n: "each core must see the two stores in order",
  m: "all other cores must see the first store before any sees the second",
  s: "all cores must see the first store before any sees the second",
  "*": "it depends on the way into the state",
};

const ROWS = [...PLAIN_KINDS.keys()];

function levelOf({ pending }: State, from: string, to: string): string {
  return labelText(plainText(pending.find((cell) => cell.from === from && cell.to === to)?.level ?? "-"));
}

/** The pending tables' columns. Kinds that have the same cells in every state share one. */
function pendingColumns({ states }: Shim): string[][] {
  const kinds = new Set([...ROWS, ...states.flatMap(({ pending }) => pending.map(({ to }) => to))]);
  return groupBy(
    [...kinds],
    (to) =>
      // Loads and stores always stand apart, as in the paper.
      states.flatMap((state) => ROWS.map((from) => levelOf(state, from, to))).join() + (to === ROWS[0]),
  );
}

function marksOf({ isStart, isUnknown }: StateView): string {
  const marks = [...(isStart ? ["start"] : []), ...(isUnknown ? ["unknown"] : [])];
  return marks.length > 0 ? ` (${marks.join(", ")})` : "";
}

/** The table's columns, cut into blocks that are stacked so that the picture does not grow too wide. */
function blocksOf({ states }: ShimView, { tabled }: DiagramPlan): (readonly number[])[][] {
  const widths = tabled.map(
    ([input]) => 8 + Math.max(...states.map(({ transitions }) => transitions[input].sequence.text.length)),
  );
  const total = widths.reduce((sum, width) => sum + width, 0);
  const share = total / Math.ceil(total / TABLE_WIDTH);
  let used = 0;
  return groupBy([...tabled.keys()], (column) => {
    used += widths[column];
    return Math.floor((used - widths[column] / 2) / share);
  }).map((block) => block.map((column) => tabled[column]));
}

/** Explains the levels that occur in this shim's pending tables. */
function pendingNotes({ states }: Shim): string[] {
  const levels = new Set(["-", ...states.flatMap(({ pending }) => pending.map(({ level }) => plainText(level)))]);
  return [
    "Pending: the ordering still to be enforced between an earlier access (row) and a later one (column).",
    [...levels].map((level) => `${level}: ${LEVEL_MEANINGS[level] ?? "the difference of two levels"}.`).join(" "),
  ];
}

function notes({ header, resume }: ShimView, shim: Shim, plan: DiagramPlan, hasTables: boolean): string[] {
  const { grouped, tabled, nodes } = plan;
  return [
    "a / b; c: on the upstream input a, emit b and then c. What emits a fence is bold, with a thick arrow.",
    ...(hasTables ? pendingNotes(shim) : []),
    ...(tabled.length > 0 && !grouped ? ["Arrows show plain loads and stores. The table has the other inputs."] : []),
    ...(grouped && nodes.length > 0
      ? [
          "Arrows show plain loads and stores. A box holds the states that these cannot tell apart, and the steps that stay among them.",
        ]
      : []),
    ...(hasTables ? [] : [`--emit table lists all ${shim.inputs.length} inputs in all ${shim.states.length} states.`]),
    ...(resume.outputs.length > 0 ? [`To resume with unknown history, first emit: ${resume.text}`] : []),
    ...header.slice(1),
  ].flatMap((note) => wrap(note.split(" "), NOTE_WIDTH).map(labelText));
}

/** A shim in the manner of the paper's Figure 13. All of its text is ready for an HTML-like label. */
export function dotView(view: ShimView, shim: Shim): object {
  const plan = planDiagram(shim);
  const hasTables = !plan.grouped || shim.states.length * plan.tabled.length <= MOST_TABLED;
  const columns = pendingColumns(shim);
  const namesOf = (inputs: readonly number[], width: number): string[] =>
    listLines(
      inputs.map((input) => view.inputs[input].text),
      width,
    );
  const states = view.states.map((state) => ({
    index: state.index,
    marks: marksOf(state),
    pending: ROWS.map((from) => ({ from, levels: columns.map(([to]) => levelOf(shim.states[state.index], from, to)) })),
  }));
  const { loops, arrows } = arrowsOf(view, plan);
  const headings = columns.map((kinds) => listLines(kinds.map(plainText), 1));
  return {
    diagram: {
      title: labelText(`${view.upstream.text} on ${view.downstream.text}`),
      notes: notes(view, shim, plan, hasTables),
      hasTables,
      grouped: plan.grouped,
      span: columns.length + 1,
      pendingSpan: columns.length,
      headings,
      pendingHeadings: ROWS.flatMap(() => headings),
      nodes: plan.nodes.map((members) => ({
        ...states[members[0]],
        members,
        names: listLines(
          members.map((state) => state + states[state].marks),
          GROUP_WIDTH,
        ),
        loops: loops.filter(({ from }) => from === members[0]),
        loopHasFence: loops.some(({ from, hasFence }) => from === members[0] && hasFence),
        isStart: members.includes(view.start),
        isUnknown: members.includes(view.unknown),
      })),
      arrows,
      uniform: plan.uniform.map((inputs) => {
        const steps = view.states.map(({ transitions }) => stepOf(transitions[inputs[0]]));
        return {
          ...steps[0],
          inputs: namesOf(inputs, NOTE_WIDTH / 2),
          stays: steps.some(({ next }) => next !== steps[0].next),
        };
      }),
      states,
      blocks: blocksOf(view, plan).map((block) => ({
        headings: block.map((inputs) => namesOf(inputs, HEADING_WIDTH)),
        rows: view.states.map(({ index, transitions }) => ({
          ...states[index],
          steps: block.map(([input]) => stepOf(transitions[input])),
        })),
      })),
    },
  };
}
