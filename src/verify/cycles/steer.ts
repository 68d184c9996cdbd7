/** Bodies that take a transducer through a given stream of inputs: one that the monitor rejects, or a proof's path. */
import { FLUSH, RESUME, SAME_SUFFIX } from "../../model/model.ts";
import { halvesOf, hasPart, type TestAccess } from "./accesses.ts";
import { type Alphabet, dependenciesBetween } from "./bodies.ts";
import { type Body, type Dependency, IN, type Item, OUT, variantsOf } from "./body.ts";
import { product } from "./translation.ts";

export interface StreamInput {
  readonly input: string;
  /** Of a compare-and-swap. Without it, both outcomes are tried. */
  readonly fails?: boolean | undefined;
  /** Equal numbers are one variable. Without it, the access has its own, or that of the one before if it promises so. */
  readonly variable?: number | undefined;
  /** `from` is the index of an earlier input. */
  readonly dependency?: { readonly kind: Dependency["kind"]; readonly from: number; readonly on?: Dependency["on"] };
}

const HISTORY = "history";

/** The accesses that can stand in one place of a thread. */
interface Slot extends Omit<Item, "access"> {
  readonly accesses: readonly TestAccess[];
}

const isReservation = (access: TestAccess): boolean => hasPart(access, "load-exclusive") && !access.writes;

/** A store-exclusive brings a load of its own, unless its variable `isReserved` by an earlier one. */
function accessesFor({ accesses }: Alphabet, { input, fails }: StreamInput, isReserved: boolean): TestAccess[] {
  const name = input.replace(SAME_SUFFIX, "");
  const matching = accesses.filter(({ parts }) => parts[parts.length - 1].input === name);
  if (isReserved && matching[0]?.parts.length === 2) return halvesOf(matching[0]).slice(1);
  return matching.filter((access) => fails === undefined || !hasPart(access, "cas") || access.writes !== fails);
}

/** The slots of a stream, and the one at which the cycle enters. */
function slotsOf(alphabet: Alphabet, stream: readonly StreamInput[], first: number): [Slot[], number] {
  const accesses = alphabet.accesses.filter(({ size }) => size <= 1);
  const slots: Slot[] = stream[first].input === RESUME ? [{ accesses, variable: HISTORY, foreign: true }] : [];
  const slotAt: number[] = [];
  let before: string[] = [];
  for (const [at, step] of stream.entries()) {
    const { input, variable: number, dependency: link } = step;
    slotAt[at] = input === RESUME ? 0 : slots.length;
    if (input === RESUME || input === FLUSH || alphabet.fences.includes(input)) {
      before.push(input);
      continue;
    }
    const previous = slots.at(-1)?.variable ?? HISTORY;
    // A promise about the last access of a history is none about an earlier one.
    const own = input.endsWith(SAME_SUFFIX) && previous !== HISTORY ? previous : `own${at}`;
    const dependency = link && { kind: link.kind, on: link.on ?? "value", distance: slots.length - slotAt[link.from] };
    const variable = number === undefined ? own : `same${number}`;
    const isReserved = slots.some((slot) => slot.variable === variable && slot.accesses.every(isReservation));
    slots.push({ accesses: accessesFor(alphabet, step, isReserved), variable, before, dependency });
    before = [];
  }
  if (before.length > 0) slots.push({ accesses, variable: "next", before, foreign: true });
  return [slots, slotAt[first]];
}

/** Names the variables of the access at `entersAt` and of the last one as the ends of a body. */
function bodiesOf(items: readonly Item[], entersAt: number): Body[] {
  const [entry, exit] = [items[entersAt].variable, items[items.length - 1].variable];
  if (entry === exit) return [];
  return variantsOf(
    items.map((item, at) => ({
      ...item,
      variable: item.variable === entry ? IN : item.variable === exit ? OUT : item.variable,
      early: at < entersAt && item.variable === entry,
    })),
  );
}

/** A thread, with the index of the item at which the cycle enters. */
type Run = readonly [items: readonly Item[], entersAt: number];

/** A closing store-exclusive may have made its reservation before all the rest, where its load's fences hide nothing. */
function reservedEarly([items, entersAt]: Run): Run[] {
  const last = items[items.length - 1];
  const others = items.slice(0, -1);
  const isSimple = ({ access, foreign }: Item): boolean =>
    !foreign && (hasPart(access, "load") || hasPart(access, "store"));
  if (last.access.parts.length < 2 || last.foreign || !others.every(isSimple)) return [];
  const [load, store] = halvesOf(last.access);
  return [[[{ access: load, variable: last.variable }, ...others, { ...last, access: store }], entersAt + 1]];
}

function runsOf(alphabet: Alphabet, stream: readonly StreamInput[], first: number): Run[] {
  const [slots, entersAt] = slotsOf(alphabet, stream, first);
  const unpaid = alphabet.boundaries === "unpaid" && stream[first].input === RESUME ? alphabet.fences : [];
  const threads = product(slots.map(({ accesses, ...item }) => accesses.map((access): Item => ({ ...item, access }))));
  return threads
    .flatMap((items) => [
      items,
      ...unpaid.map((fence) => items.with(1, { ...items[1], before: [fence, ...(items[1].before ?? [])] })),
    ])
    .flatMap((items): Run[] => [[items, entersAt], ...reservedEarly([items, entersAt])]);
}

/** Two accesses to one variable are no body. They matter on the way to another access, or from one. */
function extended(alphabet: Alphabet, [items, entersAt]: Run): Body[] {
  const last = items[items.length - 1];
  if (items[entersAt].variable !== last.variable) return bodiesOf(items, entersAt);
  if (items.some(({ foreign }) => foreign)) return [];
  const small = alphabet.accesses.filter((access) => hasPart(access, "load") || hasPart(access, "store"));
  const linked = (earlier: TestAccess, item: Item): Item[] => [
    item,
    ...(alphabet.dependencies ? dependenciesBetween(earlier, item.access) : []).map((link) => ({ ...item, ...link })),
  ];
  return small.flatMap((access) => [
    ...linked(last.access, { access, variable: "next" }).flatMap((next) => bodiesOf([...items, next], entersAt)),
    ...linked(access, items[entersAt]).flatMap((own) =>
      bodiesOf(items.toSpliced(entersAt, 1, { access, variable: "earlier" }, own), entersAt),
    ),
  ]);
}

/**
 * The cycle enters at the input numbered `first` and leaves at the last. A `resume` there stands for any access in the
 * history, and a closing `flush` for any in the code that follows.
 */
export function bodiesOfStream(alphabet: Alphabet, stream: readonly StreamInput[], first: number): Body[] {
  return runsOf(alphabet, stream, first).flatMap((run) => extended(alphabet, run));
}

/** The monitor's streams say nothing of addresses and dependencies, so the two ends are linked in each way in turn. */
export function bodiesOfLooseStream(alphabet: Alphabet, stream: readonly StreamInput[], first: number): Body[] {
  return runsOf(alphabet, stream, first).flatMap(([items, entersAt]) => {
    const end = items.length - 1;
    const [earlier, later] = [items[entersAt], items[end]];
    if (earlier.foreign || later.foreign) return extended(alphabet, [items, entersAt]);
    const links = alphabet.dependencies ? dependenciesBetween(earlier.access, later.access, end - entersAt) : [];
    const aliased = items.map((item) =>
      item.variable === later.variable ? { ...item, variable: earlier.variable } : item,
    );
    const threads = [items, ...links.map((link) => items.with(end, { ...later, ...link }))];
    if (earlier.variable !== later.variable && later.access.reads) threads.push(aliased);
    return threads.flatMap((thread) => extended(alphabet, [thread, entersAt]));
  });
}
