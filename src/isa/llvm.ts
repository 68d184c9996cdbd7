export type LlvmOrdering = "Monotonic" | "Acquire" | "Release" | "AcquireRelease" | "SequentiallyConsistent";

/** An atomic instruction of LLVM that the back end turns into an access form, or into a stronger one. */
export interface LlvmForm {
  readonly ordering: LlvmOrdering;
  /** The target feature without which the back end picks a weaker form. */
  readonly feature?: string;
}

/** What LLVM's back end for a processor can be relied on to emit. */
export interface LlvmBackEnd {
  /** As `Triple::getArchTypeName` gives them. */
  readonly architectures: readonly string[];
  /** By name in the model, apart from plain `ld` and `st`. The pass puts full fences around a form that is missing. */
  readonly forms: Readonly<Record<string, LlvmForm>>;
  /** The fences that LLVM's own `fence` gives exactly. The rest are inline assembly, which is slower to compile. */
  readonly fences?: Readonly<Record<string, LlvmOrdering>>;
  /** Under the default costs, use only `fences`: the others would be so many that compile time could double. */
  readonly prefersOwnFences?: boolean;
  /** A narrower read-modify-write becomes a loop on a whole word, which is none of `forms`. */
  readonly narrowestAtomicBits: number;
  /** An atomic whose result is not used may read into a zero register, and so lose its ordering as a load. */
  readonly needsResultsUsed?: boolean;
  /** A cheaper instruction for the full fence between ordinary accesses, where pointers have 64 bits. */
  readonly cheapFullFence?: string;
}

/** The forms `NAME`, `NAME.acq`, `NAME.rel` and `NAME.acqrel`. */
export function orderedForms(name: string): Record<string, LlvmForm> {
  return {
    [name]: { ordering: "Monotonic" },
    [`${name}.acq`]: { ordering: "Acquire" },
    [`${name}.rel`]: { ordering: "Release" },
    [`${name}.acqrel`]: { ordering: "AcquireRelease" },
  };
}
