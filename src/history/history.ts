export interface HistoryOperation {
  /** The index in `History.operations`. Within one processor, ids ascend in program order. */
  readonly id: number;
  readonly processor: string;
  /** As a history file spells it, without its time. */
  readonly text: string;
  readonly kind: "access" | "lock" | "fence" | "barrier";
  /** Set on accesses only. A read-modify-write has both `read` and `written`. */
  readonly location?: string;
  readonly read?: string;
  readonly written?: string;
  /** Set on the acquire or release of a lock. */
  readonly lock?: string;
  /** A `.sync` access, a full fence and a barrier are both an acquire and a release. */
  readonly acquire: boolean;
  readonly release: boolean;
  /** Set on a partial fence: the earlier and the later kind that it orders, load or store. */
  readonly separates?: "ll" | "ls" | "sl" | "ss";
  /** Equal on the barriers at which processors meet. */
  readonly meeting?: string;
  readonly time?: { readonly issued: number; readonly finished: number };
  /** The locks that the processor holds once this operation is done. */
  readonly holding: readonly string[];
  /** The ids of the reads that this operation depends on. */
  readonly dependsOn: readonly number[];
}

export interface History {
  readonly file?: string | undefined;
  readonly processors: readonly string[];
  readonly operations: readonly HistoryOperation[];
  /** A location that is not listed starts at 0. */
  readonly initial: ReadonlyMap<string, string>;
  /** For each lock, the locations that it guards. `declared` is false where these are inferred. */
  readonly guards: ReadonlyMap<string, { readonly locations: readonly string[]; readonly declared: boolean }>;
}

/** From the acquire that takes a lock to the release that frees it, if the history has one. */
export interface CriticalSection {
  readonly acquire: HistoryOperation;
  readonly release: HistoryOperation | undefined;
}

export function initialValue(history: Pick<History, "initial">, location = ""): string {
  return history.initial.get(location) ?? "0";
}

export function locationsOf({ operations }: History): string[] {
  return [...new Set(operations.flatMap(({ location }) => location ?? []))];
}

/** Whether a processor holds the lock that this operation of it names, just before the operation. */
export function alreadyHolds({ operations }: History, { id, processor, lock = "" }: HistoryOperation): boolean {
  const previous = operations[id - 1];
  return previous?.processor === processor && previous.holding.includes(lock);
}

export function criticalSections(history: History): CriticalSection[] {
  const { operations } = history;
  return operations.flatMap((acquire) => {
    const { id, lock, processor } = acquire;
    if (lock === undefined || !acquire.acquire || alreadyHolds(history, acquire)) return [];
    const release = operations.find((op) => op.id > id && op.processor === processor && !op.holding.includes(lock));
    return [{ acquire, release }];
  });
}
