import type { ShimView } from "../view.ts";
import { beatMachine } from "./beats.ts";
import { binary, decimal, range, widthFor } from "./numbers.ts";
import { portsView } from "./ports.ts";

export function moduleView(view: ShimView): object {
  const ports = portsView(view);
  const { stateCount, beats } = beatMachine(view);
  const width = widthFor(stateCount);
  const pattern = (request: number): string =>
    request === view.inputs.length
      ? `2'b1?, ${ports.inOp.width}'b?`
      : view.inputs[request].isFlush
        ? `2'b01, ${ports.inOp.width}'b?`
        : `2'b00, IN_${view.inputs[request].constant}`;
  return {
    ...ports,
    stateRange: range(width),
    startCode: binary(view.start, width),
    unknownCode: binary(view.unknown, width),
    rows: beats.map(
      ({ state, request, output, last, next }) =>
        `{${decimal(state, width)}, ${pattern(request)}}: beat = {1'b${Number(output !== undefined)}, 1'b${Number(last)}, ${decimal(output?.code ?? 0, ports.outOp.width)}, ${decimal(next, width)}};`,
    ),
    beatRange: range(2 + ports.outOp.width + width),
  };
}
