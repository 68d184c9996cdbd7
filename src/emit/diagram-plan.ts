import { PLAIN_KINDS } from "../most/kinds.ts";
import { minimise } from "../synth/machine.ts";
import type { Shim } from "../synth/shim.ts";
import { LimitError } from "../text/errors.ts";

// Past these sizes a drawing turns into a tangle, and a table reads better.
const MOST_ARROWS = 12;
const MOST_ARROW_LABELS = 24;
const MOST_STATE_BOXES = 12;
const MOST_GROUPS = 40;
const MOST_TRANSITIONS = 10_000;

/** Which transitions of a shim are drawn as arrows, and which are written out. Inputs go by their index. */
export interface DiagramPlan {
  /** The states that each node stands for. */
  readonly nodes: readonly (readonly number[])[];
  /** Whether a node may stand for several states, which no stream of the `drawn` inputs tells apart. */
  readonly grouped: boolean;
  readonly drawn: readonly number[];
  /** Inputs that are stated once, as they do the same in every state. Each list holds those that behave alike. */
  readonly uniform: readonly (readonly number[])[];
  /** The columns of the table of the other transitions, likewise. */
  readonly tabled: readonly (readonly number[])[];
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function planDiagram({ inputs, states }: Shim): DiagramPlan {
  const machine = states.map(({ on }) => inputs.map(({ name }) => on[name]));
  const everyState = [...states.keys()];
  const alike = groupBy([...inputs.keys()], (input) => JSON.stringify(machine.map((row) => row[input])));
  const isPlain = (group: readonly number[]): boolean => group.some((input) => PLAIN_KINDS.has(inputs[input].name));
  const isUniform = ([input]: readonly number[]): boolean => {
    const column = machine.map((row) => row[input]);
    return (
      groupBy(column, ({ emit }) => emit.join("\n")).length === 1 &&
      (column.every(({ next }) => next === column[0].next) || column.every(({ next }, state) => next === state))
    );
  };
  const plain = alike.filter(isPlain);
  const uniform = alike.filter((group) => !isPlain(group) && isUniform(group));
  const others = alike.filter((group) => !isPlain(group) && !isUniform(group));

  const varying = [...plain, ...others].flat().sort((a, b) => a - b);
  const count = (keyOf: (transition: (typeof machine)[number][number]) => unknown): number =>
    machine.reduce((sum, row) => sum + groupBy(varying, (input) => keyOf(row[input])).length, 0);
  const apart = { nodes: everyState.map((state) => [state]), grouped: false, uniform };
  if (count(({ next }) => next) <= MOST_ARROWS && count(JSON.stringify) <= MOST_ARROW_LABELS) {
    return { ...apart, drawn: varying, tabled: [] };
  }
  const drawn = plain.flat();
  if (states.length <= MOST_STATE_BOXES) return { ...apart, drawn, tabled: others };
  const { members } = minimise(
    machine.map((row) => drawn.map((input) => row[input])),
    everyState,
  );
  return {
    nodes: members.length <= MOST_GROUPS ? members : [],
    grouped: true,
    drawn,
    uniform,
    tabled: [...plain, ...others],
  };
}

/** Refuses a shim that would keep Graphviz busy for long, for a picture that nobody could read. */
export function checkDrawable({ states, inputs }: Shim): void {
  const transitions = states.length * inputs.length;
  if (transitions <= MOST_TRANSITIONS) return;
  throw new LimitError(`this shim has ${transitions} transitions, past the limit of ${MOST_TRANSITIONS} for a picture`);
}
