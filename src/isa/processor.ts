import type { AssemblySyntax } from "./assembly.ts";
import type { AxiomScope } from "./axioms.ts";
import type { Calibration } from "./calibration.ts";
import type { Dialect } from "./dialect.ts";
import type { LlvmBackEnd } from "./llvm.ts";
import type { Spelling } from "./spelling.ts";
import type { InstructionTable } from "./table.ts";
import type { Target } from "./target.ts";

/** All that is known of one processor, beside its models and costs in most/. */
export interface Processor {
  readonly name: string;
  /** The catalogue's models for it. The first is the usual one. */
  readonly models: readonly string[];
  /** The fence that orders everything, by its name in the models. */
  readonly fullFence: string;
  readonly table: InstructionTable;
  /** Words that may stand before a mnemonic. */
  readonly prefix?: RegExp;
  /** Puts an instruction that a person typed, perhaps in another syntax, into the syntax of the table. */
  readonly normalise?: (spelling: Spelling) => Spelling;
  /** Missing where its assembly files cannot be read. */
  readonly assembly?: AssemblySyntax;
  readonly calibration: Calibration;
  readonly llvm: LlvmBackEnd;
  /** The dialects of litmus tests that are read, and the one that is written. */
  readonly dialects?: readonly Dialect[];
  readonly target?: Target;
  /** Missing where its model has no axioms beside its tables. */
  readonly axioms?: AxiomScope;
}
