import { needTools } from "../support/run.ts";

let found = false;

/** Starting the tools takes longer than most tests do, so once found they are not looked for again. */
export function needVerilogTools(context) {
  if (!found) needTools(context, "iverilog", "verilator", "yosys");
  found = true;
}
