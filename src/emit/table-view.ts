import { alignColumns } from "../text/columns.ts";
import type { ShimView } from "./view.ts";

/** Each state's edges as aligned lines. */
export function tableView({ states }: ShimView): object {
  return {
    states: states.map((state) => ({
      ...state,
      lines: alignColumns(
        state.edges.map(({ inputText, emitText, next }) => [inputText, `/ ${emitText}`, `-> ${next}`]),
      ),
    })),
  };
}
