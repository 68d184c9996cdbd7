import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { LimitError } from "../text/errors.ts";
import { renderSvg } from "../text/graphviz.ts";

/** Node.js reserves 10 GiB of address space for each WebAssembly memory, unless it was started with this flag. */
const SMALL_RESERVATION = "--disable-wasm-trap-handler";

function canReserveMemory(): boolean {
  try {
    return Boolean(new WebAssembly.Memory({ initial: 1 }));
  } catch {
    return false;
  }
}

/** Asked once, as each probe holds its reservation until it is collected. */
let hasRoom: boolean | undefined;

/** Lays out DOT as SVG, also where `ulimit -v` caps the address space. */
export async function layOut(dot: string): Promise<string> {
  hasRoom ??= canReserveMemory();
  if (hasRoom) return renderSvg(dot);
  const worker = fileURLToPath(new URL("layout-worker.js", import.meta.url));
  const options = { input: dot, encoding: "utf8", maxBuffer: Number.POSITIVE_INFINITY } as const;
  const { stdout, status } = spawnSync(process.execPath, [SMALL_RESERVATION, worker], options);
  const { svg, problem }: { svg?: string; problem?: string } = status === 0 ? JSON.parse(stdout) : {};
  if (svg !== undefined) return svg;
  if (problem !== undefined) throw new Error(problem);
  throw new LimitError("Graphviz cannot get its memory; raise `ulimit -v`, or lay out the result of --emit dot");
}
