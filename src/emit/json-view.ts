import type { Shim } from "../synth/shim.ts";
import type { ShimView } from "./view.ts";

/** The shim's members as JSON, a line each, so that a stored shim reads and diffs well. */
export function jsonView(_: ShimView, { states, ...rest }: Shim): object {
  const members = (record: object): string[] =>
    Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return {
    json: {
      members: members(rest),
      states: states.map(({ pending, on }) => ({ pending: JSON.stringify(pending), on: members(on) })),
    },
  };
}
