import type { ShimView } from "../view.ts";
import { type Beat, beatMachine } from "./beats.ts";
import { type Equation, type Logic, smallLogic } from "./logic.ts";
import { binary, decimal, range, widthFor } from "./numbers.ts";
import { type PortsView, portsView } from "./ports.ts";

/** Past this, minimising would take too long, and the module holds a plain table. */
const MOST_BEATS_TO_MINIMISE = 1500;

function expression({ inverted, products }: Equation): string {
  if (products.length === 0 || products[0].length === 0) return binary(Number(products.length > 0 !== inverted), 1);
  const terms = products.map((product) => product.map(({ name }) => name).join(" && "));
  const sum = terms.join("\n    || ");
  return inverted ? `!(${sum})` : sum;
}

function equationsView({ wires, results }: Logic): object {
  const used = [...results];
  for (const wire of wires.toReversed()) {
    const mentions = ({ products }: Equation): boolean =>
      products.flat().some(({ name }) => name === wire.name || name === `!${wire.name}`);
    if (used.some(mentions)) used.unshift(wire);
  }
  return used.map((equation) => ({
    name: equation.name,
    isInner: wires.includes(equation),
    expression: expression(equation),
  }));
}

function rowsView({ inputs }: ShimView, { inOp, outOp }: PortsView, beats: readonly Beat[], width: number): object {
  const requestPattern = (request: number): string => {
    if (request === inputs.length) return `2'b1?, ${inOp.width}'b?`;
    return inputs[request].isFlush ? `2'b01, ${inOp.width}'b?` : `2'b00, IN_${inputs[request].constant}`;
  };
  return beats.map(({ state, request, output, last, next }) => ({
    when: `${decimal(state, width)}, ${requestPattern(request)}`,
    beat: [
      binary((output ? 2 : 0) + Number(last), 2),
      output ? `OUT_${output.constant}` : decimal(0, outOp.width),
      decimal(next, width),
    ].join(", "),
  }));
}

export function moduleView(view: ShimView): object {
  const ports = portsView(view);
  const machine = beatMachine(view);
  const width = widthFor(machine.stateCount);
  const logic = machine.beats.length <= MOST_BEATS_TO_MINIMISE ? smallLogic(view, ports, machine) : undefined;
  const codes = Array.from({ length: machine.stateCount }, (_, state) => binary(logic?.codes[state] ?? state, width));
  return {
    ...ports,
    states: view.states.map((state) => ({ ...state, code: codes[state.index] })),
    passingStates: codes.slice(view.states.length).map((code, i) => ({ index: view.states.length + i, code })),
    stateWidth: width,
    stateRange: range(width),
    equations: logic ? equationsView(logic) : [],
    rows: logic ? [] : rowsView(view, ports, machine.beats, width),
    beatRange: range(2 + ports.outOp.width + width),
  };
}
