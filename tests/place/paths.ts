import { streamMonitor } from "../../src/verify/monitor/stream.ts";

export const UNKNOWN_HISTORY = { input: "resume", emit: [] };

/** Every path of `length` blocks from one block, and each shorter one that cannot go on. */
function pathsFrom(blocks, first, length) {
  const successors = length > 1 ? [...new Set(blocks[first].successors)] : [];
  if (successors.length === 0) return [[first]];
  return successors.flatMap((next) => pathsFrom(blocks, next, length - 1)).map((rest) => [first, ...rest]);
}

/** `elsewhere` is what runs in a call, and before an entry, that may come from anywhere. */
export function stepsOf(operations, { emit, tail }, elsewhere) {
  const steps = operations.flatMap((operation, i) => {
    if (typeof operation === "string") return [{ input: operation, emit: emit[i] }];
    if (operation.fence) return [{ emit: [...emit[i], operation.fence] }];
    const between = { call: elsewhere, "foreign-call": [UNKNOWN_HISTORY], syscall: [UNKNOWN_HISTORY] };
    return [{ input: "flush", emit: emit[i] }, ...(between[operation.transfer] ?? [])];
  });
  // Control does not come back from a jump, so a tail after one would never run.
  return ["jump", "return"].includes(operations.at(-1)?.transfer) ? steps : [...steps, { emit: tail }];
}

/** Judges a placed graph by running the monitor along its short paths, and along one long walk that `turns` steers. */
export function pathMonitor(placer, upstream, downstream, options) {
  const monitor = streamMonitor(upstream, downstream, options);

  function faultIn(blocks, placed, other, turns) {
    const code = [...other, "flush"];
    const flushed = stepsOf(code, placer.placeBlock(code, placer.start), [UNKNOWN_HISTORY]);
    const anywhere = options.allTranslated ? flushed : [UNKNOWN_HISTORY];
    const histories = { start: flushed, anywhere, foreign: [UNKNOWN_HISTORY] };
    const steps = blocks.map(({ operations, successors }, i) => {
      const leaves = successors.length === 0 && !operations.at(-1)?.transfer;
      return [...stepsOf(operations, placed[i], anywhere), ...(leaves ? [{ input: "flush", emit: [] }] : [])];
    });
    for (const [first, { entry }] of blocks.entries()) {
      const isImplied = first === 0 || !blocks.some(({ successors }) => successors.includes(first));
      if (!entry && !isImplied) continue;
      const walk = [first];
      for (const turn of turns) {
        const { successors } = blocks[walk.at(-1)];
        if (successors.length > 0) walk.push(successors[turn % successors.length]);
      }
      for (const path of [...pathsFrom(blocks, first, 4), walk]) {
        const fault = monitor([...histories[entry ?? "anywhere"], ...path.flatMap((index) => steps[index])]);
        if (fault) return `${fault.reason}, on the path ${path}`;
      }
    }
    return undefined;
  }

  return { monitor, faultIn };
}
