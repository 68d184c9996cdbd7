/** Holds assembly, as it is written, against the placement checker. */
import { fullestLevel } from "../model/levels.ts";
import type { Model } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { createChecker, type EmittedBlock, type GraphOperation } from "../place/index.ts";
import type { CodeAccess } from "./effect.ts";
import type { SourceNode } from "./graph.ts";
import type { Warning } from "./listing.ts";
import type { LoweredBlock } from "./lower.ts";
import { type AssemblyOptions, plainForms, readProgram } from "./program.ts";

/** What the code holds for each operation. Its fences are operations of their own, so this is the accesses' forms. */
function asWritten(blocks: readonly LoweredBlock<SourceNode>[], downstream: Model): EmittedBlock[] {
  const level = fullestLevel(downstream);
  const [ld, st, rmw, cas] = (["ld", "st", "rmw", "cas"] as const).map((own) => formsOf(downstream, own, level));
  const forms = { ld, st, rmw, cas };
  const formOf = ({ name, operation }: CodeAccess): string => {
    const isIt = (form: (typeof ld)[number]): boolean => (form.loop?.join() ?? form.name) === name;
    return (forms[operation].find(isIt) ?? forms[operation][0]).name;
  };
  const emitOf = (operation: GraphOperation, access: CodeAccess | undefined): string[] => {
    if (typeof operation === "string") {
      if (!access) return [];
      return [operation.endsWith(".plain") ? forms[access.operation][0].name : formOf(access)];
    }
    const plain = "repeated" in operation ? operation.repeated : "weak" in operation ? [operation.weak] : [];
    return plain.map((own) => forms[own][0].name);
  };
  return blocks.map(({ operations, accesses }) => ({
    emit: operations.map((operation, i) => emitOf(operation, accesses[i])),
    tail: [],
  }));
}

/**
 * The orderings of `upstream` that assembly for `downstream`'s processor leaves unenforced, under the convention of
 * `fence`. Acquire and release forms count for what they are.
 */
export function checkAssembly(
  text: string,
  upstream: Model,
  downstream: Model,
  options: AssemblyOptions = {},
): Warning[] {
  const { blocks } = readProgram(text, upstream, downstream, { ...options, profile: undefined });
  const checker = createChecker(plainForms(upstream, downstream), downstream, { level: fullestLevel(downstream) });
  return checker.check(blocks, asWritten(blocks, downstream)).map(({ block, operation, reason }) => {
    const { origins, last } = blocks[block];
    return { line: (origins[operation] ?? last).instruction.line, message: reason };
  });
}
