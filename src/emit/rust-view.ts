import type { Shim } from "../synth/shim.ts";
import type { OperationView, ShimView } from "./view.ts";

function rustLiteral(text: string): string {
  const escaped = text.replace(/[^\x20-\x7e]|["\\]/gu, (point) =>
    /\p{Surrogate}/u.test(point) ? "\\u{fffd}" : `\\u{${point.codePointAt(0)?.toString(16)}}`,
  );
  return `"${escaped}"`;
}

/** Names in upper camel case, numbered where two would be the same. */
function variants(operations: readonly OperationView[]): string[] {
  const taken = new Set(["Self", "ALL"]);
  return operations.map(({ id }) => {
    const name = id.replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
    let variant = name;
    for (let number = 2; taken.has(variant); number++) variant = `${name}${number}`;
    taken.add(variant);
    return variant;
  });
}

export function rustView({ inputs, outputs, states, sequences, flush }: ShimView, shim: Shim): object {
  const [inputVariants, outputVariants] = [variants(inputs), variants(outputs)];
  return {
    inputs: inputs.map((input, code) => ({
      ...input,
      variant: inputVariants[code],
      nameLiteral: rustLiteral(shim.inputs[code].name),
      transitions: states.map(({ transitions }) => transitions[code]),
    })),
    outputs: outputs.map((output, code) => ({
      ...output,
      variant: outputVariants[code],
      nameLiteral: rustLiteral(shim.outputs[code].name),
      asmLiteral: rustLiteral(shim.outputs[code].asm ?? ""),
    })),
    sequences: sequences.map((sequence) => ({
      ...sequence,
      variants: sequence.outputs.map(({ code }) => outputVariants[code]),
    })),
    flush: { ...flush, variant: inputVariants[flush.code] },
  };
}
