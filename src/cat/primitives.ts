/** The sets and relations that an execution provides. docs/cat.md explains them to users. */

/** Sets of accesses and fences. `Atomic` and `Exclusive` are ours: herd's `X` means something else in each dialect. */
const SETS = [
  ...["R", "W", "M", "F", "IW", "FW"],
  // Reads that acquire (RCsc, RCpc), writes that release, and atomic reads whose result is discarded.
  ...["A", "Q", "L", "NoRet"],
  // Reads and writes alike, by the annotation that they carry. `RCpc` is ours.
  ...["Acq", "Rel", "AcqRel", "RCpc"],
  // An AMO is a read-modify-write that is one event. `Atomic` has every event of a read-modify-write instruction.
  ...["X", "AMO", "Atomic", "Exclusive"],
] as const;

/** `po` does not relate two events of one instruction. `amo` is the part of `rmw` within one. */
const PROGRAM_RELATIONS = [
  ...["po", "po-loc", "loc", "int", "ext", "rmw", "amo", "same-instance", "same-instr"],
  ...["addr", "data", "ctrl", "pick", "pick-addr", "pick-ctrl"],
] as const;

/** These differ between the executions of one program, and so does `FW`. */
export const COMMUNICATION = ["rf", "rfe", "rfi", "co", "coe", "coi", "fr", "fre", "fri", "co0", "same-value"] as const;

/** A model that uses one of these gets events for registers and branches too. */
const REGISTER_SETS = ["Rreg", "Wreg", "B", "BCC", "PRED", "DATA"] as const;
const REGISTER_RELATIONS = ["iico_data", "iico_ctrl", "iico_order", "rf-reg"] as const;

export const PRIMITIVE_SETS = [...SETS, ...REGISTER_SETS] as const;
export const PRIMITIVE_RELATIONS = [...PROGRAM_RELATIONS, ...COMMUNICATION, ...REGISTER_RELATIONS] as const;

export type PrimitiveSet = (typeof PRIMITIVE_SETS)[number];
export type PrimitiveRelation = (typeof PRIMITIVE_RELATIONS)[number];
export type Primitive = PrimitiveSet | PrimitiveRelation;

export const CHOSEN: ReadonlySet<Primitive> = new Set([...COMMUNICATION, "FW"]);
export const OF_REGISTERS: ReadonlySet<Primitive> = new Set([...REGISTER_SETS, ...REGISTER_RELATIONS]);

/** herd's names for sets of fences, and SPARC's. In lower case, each is the name that model files give the fence. */
export const FENCE_SET =
  /^([MLS]FENCE|(LW|I)?SYNC|EIEIO|STBAR|MEMBAR\.[LS][LS]|ISB|D[MS]B(\.(SY|LD|ST|[ION]SH(LD|ST)?))?|Fence\.(i|tso|(r|w|rw)\.(r|w|rw)))$/;

/** Names for what no test that we read can contain: page tables, tags, faults, cache maintenance and speculation. */
export const ABSENT = new RegExp(
  `^(${[
    "NExp|SPEC|SPURIOUS|Sc|S|NT|T|Instr|Restricted-CMODX|AF|DB|PA|PTE(V|INV|AF0|DB0)?",
    "FAULT(-RD|-WR)?|EXC-(ENTRY|RET)|MMU|Translation|AccessFlag|Permission|TagCheck|UndefinedInstruction",
    "TLBI(IS|nXS)?|E[0-3]|DC\\.[A-Z]+|IC\\.I[A-Z]+",
    "inv-domain|alias|control|success|tst|equiv-spec|aligned",
  ].join("|")})$`,
);
