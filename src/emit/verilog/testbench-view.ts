import type { SequenceView, ShimView } from "../view.ts";
import { decimal, range } from "./numbers.ts";
import { portsView } from "./ports.ts";

const LEAST_CYCLES = 4000;
const CYCLES_PER_TRANSITION = 40;

/** The shim's table as it stands, with none of the module's encodings. */
export function testbenchView(view: ShimView): object {
  const ports = portsView(view);
  const longest = Math.max(1, view.longestSequence);
  const packed = ({ outputs }: SequenceView): string =>
    Array.from({ length: longest }, (_, i) => decimal(outputs[i]?.code ?? 0, ports.outOp.width))
      .reverse()
      .join(", ");
  return {
    ...ports,
    cycles: Math.max(LEAST_CYCLES, CYCLES_PER_TRANSITION * view.states.length * view.inputs.length),
    sequenceRange: range(longest * ports.outOp.width),
    packedSequences: view.sequences.map((sequence) => ({ ...sequence, packed: `{${packed(sequence)}}` })),
  };
}
