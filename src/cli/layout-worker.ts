// A process that turns DOT on standard input into JSON with the `svg`, or with Graphviz's `problem` with the graph.
import { text } from "node:stream/consumers";
import { renderSvg } from "../text/graphviz.ts";

const result = await renderSvg(await text(process.stdin)).then(
  (svg) => ({ svg }),
  (error: Error) => {
    if (error instanceof RangeError || error instanceof WebAssembly.RuntimeError) throw error;
    return { problem: error.message };
  },
);
process.stdout.write(JSON.stringify(result));
