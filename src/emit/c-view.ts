import type { Shim } from "../synth/shim.ts";
import { digest } from "./names.ts";
import { render } from "./render.ts";
import cNames from "./templates/c-names.hbs";
import type { ShimView } from "./view.ts";

/** UTF-8 in octal escapes, which end after three digits. A `?` could start a trigraph. */
export function cLiteral(text: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text.replace(/[^\x20-\x7e]|["\\?]/gu, (point) =>
    Array.from(new TextEncoder().encode(point), octal).join(""),
  );
  return `"${escaped}"`;
}

/** In the include guard, it makes two different shims for one pair clash, where one would hide the other. */
function fingerprint({ inputs, outputs, start, unknown, resume, states }: Shim): string {
  const text = JSON.stringify([inputs, outputs, start, unknown, resume, states.map(({ on }) => on)]);
  return digest(text).toUpperCase();
}

/** The C functions that give the names and spellings of inputs and outputs. */
export function nameFunctions(
  { id, constant }: Pick<ShimView, "id" | "constant">,
  { inputs, outputs }: Pick<Shim, "inputs" | "outputs">,
): string {
  return render(cNames, {
    id,
    constant,
    inputs: inputs.map(({ name }) => ({ nameLiteral: cLiteral(name) })),
    outputs: outputs.map(({ name, asm }) => ({ nameLiteral: cLiteral(name), asmLiteral: cLiteral(asm ?? "") })),
  });
}

/** The table has a row for each input, so that one step waits for the last by a single load. */
export function cView(view: ShimView, shim: Shim): object {
  const { inputs, outputs, states } = view;
  return {
    nameFunctions: nameFunctions(view, shim),
    fingerprint: fingerprint(shim),
    inputs: inputs.map((input, code) => ({
      ...input,
      nameLiteral: cLiteral(shim.inputs[code].name),
      transitions: states.map(({ transitions }) => transitions[code]),
    })),
    outputs: outputs.map((output, code) => ({
      ...output,
      nameLiteral: cLiteral(shim.outputs[code].name),
      asmLiteral: cLiteral(shim.outputs[code].asm ?? ""),
    })),
  };
}
