/** The names in a graph may also be assembly spellings. These functions read a text that is not a name already. */
import type { Model } from "../model/model.ts";
import { resolveOperation } from "../processors/resolve.ts";
import { readStream } from "../processors/stream.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";

export function inputSpelt(upstream: Model, inputs: readonly string[], text: string): string {
  const found = readStream(upstream, inputs, text);
  if (found.length === 1) return found[0];
  const transfer = 'a call or a return is written { transfer: "call" } or { transfer: "return" }';
  throw new InputError(
    `${quote(text)} is ${found.length} operations of ${upstream.name}, and must be one; ${transfer}`,
  );
}

export function fenceSpelt(downstream: Model, text: string): string {
  const { type, name } = resolveOperation(downstream, String(text));
  if (type === "fence") return name;
  throw new InputError(`${quote(text)} is no fence of ${downstream.name}`);
}
