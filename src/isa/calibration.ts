/** What `armor calibrate` needs in order to run a processor's instructions from C. */
export interface Calibration {
  /** A condition for `#if` that holds when C is compiled for this processor. */
  readonly condition: string;
  /** Assembler directives that admit the instructions of every feature level. */
  readonly directives?: readonly string[];
  /**
   * One mnemonic of an access's `asm`, as GNU inline assembly. The registers are `%[address]`, `%[value]` to store or
   * add, `%[old]` to load into or to expect, and `%[scratch]`. A retry loop starts at label 1 and ends at label 2.
   * Only a processor with several forms of an access needs it.
   */
  readonly withOperands?: (mnemonic: string) => string;
  /** The assembly of each fence's substitute, by its name in the model. */
  readonly substitutes?: Readonly<Record<string, string>>;
}

/** For `withOperands`: the operands of the first row that matches. */
export function appendOperands(mnemonic: string, rows: readonly (readonly [RegExp, string])[]): string {
  const row = rows.find(([pattern]) => pattern.test(mnemonic));
  if (!row) throw new Error(`calibration knows no operands for ${mnemonic}`);
  return `${mnemonic} ${row[1]}`;
}
