/** The flags as after a comparison that found less. */
export const LESS_FLAGS = 8n;
/** No flag is set, so that the result is neither less, nor equal, nor greater. */
export const CLEAR_FLAGS = 32n;

/** How the dialects differ in running one instruction form, as herd7 7.57 has them. */
export interface Conventions {
  /** Accesses and arithmetic work on whole registers, whatever size they name. */
  readonly ignoresSize: boolean;
  /** A signed load extends its sign. */
  readonly extendsLoads: boolean;
  /** Both halves of a read-modify-write carry its whole annotation, and not each its own part. */
  readonly annotatesBothHalves: boolean;
  /** To a cat file, a read-modify-write instruction is one event, both a read and a write. */
  readonly amoIsOneEvent: boolean;
  /** Dependencies pass through loads and memory, and a compare-and-swap has two ways to get its result. */
  readonly armDependencies: boolean;
  /** The operand of a read-modify-write counts as part of its address. */
  readonly operandIsAddress: boolean;
  /** A loop whose count is known beforehand runs in full, whatever the bound on loops. */
  readonly runsCountedLoops: boolean;
  /** What the status of a store-exclusive depends on. */
  readonly status: "nothing" | "operands" | "write";
  /** The flags before any instruction has set them. */
  readonly initialFlags: bigint;
  /** Arithmetic sets the flags by its result alone, so a signed test after it does not see an overflow. */
  readonly flagsIgnoreOverflow: boolean;
  /** A store to the variable between an exclusive load and its store ends their atomicity. */
  readonly ownWriteEndsAtomicity: boolean;
  /** Every read-modify-write is fully ordered. Its model's table says so, and it needs no annotation. */
  readonly locksAtomics: boolean;
}

export const USUAL_CONVENTIONS: Conventions = {
  ignoresSize: false,
  extendsLoads: true,
  annotatesBothHalves: false,
  amoIsOneEvent: false,
  armDependencies: false,
  operandIsAddress: false,
  runsCountedLoops: false,
  status: "nothing",
  initialFlags: 0n,
  flagsIgnoreOverflow: false,
  ownWriteEndsAtomicity: false,
  locksAtomics: false,
};
