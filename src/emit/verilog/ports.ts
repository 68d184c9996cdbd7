import type { OperationView, ShimView } from "../view.ts";
import { decimal, range, widthFor } from "./numbers.ts";

export interface CodesView {
  readonly width: number;
  readonly range: string;
  readonly codes: readonly (OperationView & { readonly value: string })[];
}

/** What the module and its test bench agree on. */
export interface PortsView {
  readonly module: string;
  readonly inOp: CodesView;
  readonly outOp: CodesView;
}

export function codesView(operations: readonly OperationView[]): CodesView {
  const width = widthFor(Math.max(0, ...operations.map(({ code }) => code)) + 1);
  return {
    width,
    range: range(width),
    codes: operations.map((operation) => ({ ...operation, value: decimal(operation.code, width) })),
  };
}

/** Codes are those of the other languages. A flush has a port of its own, and no code. */
export function portsView({ id, inputs, outputs }: ShimView): PortsView {
  return {
    module: `armor_${id}`,
    inOp: codesView(inputs.filter(({ isFlush }) => !isFlush)),
    outOp: codesView(outputs),
  };
}
