/** Every body up to a size. ../README.md states the families. */
import { FLUSH, RESUME } from "../../model/model.ts";
import { LimitError } from "../../text/errors.ts";
import { hasPart, PLAIN_LOAD, PLAIN_STORE, type TestAccess } from "./accesses.ts";
import { type Body, type Dependency, IN, type Item, lengthOf, OUT, variantsOf } from "./body.ts";

const MOST_BODIES = 1_000_000;
const KINDS = ["addr", "data", "ctrl"] as const;

export interface Alphabet {
  readonly accesses: readonly TestAccess[];
  readonly fences: readonly string[];
  /** Fences that order only after a dependency, such as `isb`. */
  readonly controlFences: readonly string[];
  readonly dependencies: boolean;
  /**
   * What lies beyond a `flush`. A mapping has `none`. Where downstream has no fence, it is `translated` code. Otherwise
   * it is foreign code, which may come back by `resume`, and may then have left an upstream fence `unpaid`.
   */
  readonly boundaries: "none" | "translated" | "paid" | "unpaid";
}

type Link = Pick<Item, "dependency" | "before">;

export function dependenciesBetween(earlier: TestAccess, later: TestAccess, distance?: number): Link[] {
  const sources: Dependency["on"][] = earlier.reads ? ["value"] : [];
  if (hasPart(earlier, "store-exclusive")) sources.push("status");
  const kinds = KINDS.filter((kind) => kind !== "data" || later.writes || hasPart(later, "cas"));
  return sources.flatMap((on) => kinds.map((kind) => ({ dependency: { kind, on, distance } })));
}

/** Each access beyond two, each fence and each dependency counts one, besides the size of each access. */
function* upToSize(alphabet: Alphabet, items: readonly Item[], left: number): Generator<readonly Item[]> {
  const last = items[items.length - 1];
  const own = [...new Set(items.map(({ variable }) => variable))].filter((name) => name !== IN && name !== OUT);
  for (const access of alphabet.accesses) {
    const links: Link[] = [{}];
    if (access.size < left) {
      links.push(...alphabet.fences.map((fence) => ({ before: [fence] })));
      if (alphabet.dependencies) links.push(...dependenciesBetween(last.access, access));
    }
    for (const [index, link] of links.entries()) {
      const rest = left - access.size - Math.min(index, 1);
      // Two accesses side by side are covered whatever their size.
      if (rest >= 0 || items.length === 1) yield [...items, { access, variable: OUT, ...link }];
      if (rest < 1) continue;
      for (const variable of [IN, OUT, ...own, `own${own.length}`]) {
        yield* upToSize(alphabet, [...items, { access, variable, ...link }], rest - 1);
      }
    }
  }
}

/** From a load, plain accesses that each depend on the one before or share its variable, with one gap at most. */
function* chains(alphabet: Alphabet, items: readonly Item[], left: number, gaps: number): Generator<readonly Item[]> {
  const last = items[items.length - 1];
  if (last.variable !== IN) {
    yield items.map((item) => (item.variable === last.variable ? { ...item, variable: OUT } : item));
  }
  if (left === 0) return;
  for (const access of [PLAIN_LOAD, PLAIN_STORE]) {
    const variable = `own${items.length}`;
    const links = dependenciesBetween(last.access, access);
    if (last.access.reads && access.reads) {
      const dependency = { kind: "ctrl", on: "value" } as const;
      links.push(...alphabet.controlFences.map((fence) => ({ dependency, before: [fence] })));
    }
    for (const link of links) yield* chains(alphabet, [...items, { access, variable, ...link }], left - 1, gaps);
    yield* chains(alphabet, [...items, { access, variable: last.variable }], left - 1, gaps);
    if (gaps > 0 && items.length > 1) yield* chains(alphabet, [...items, { access, variable }], left - 1, gaps - 1);
  }
}

/** Two accesses with a flush or an unknown history between them. */
function* acrossBoundaries({ accesses, fences, boundaries }: Alphabet): Generator<readonly Item[]> {
  const small = accesses.filter(({ size }) => size <= 1);
  for (const earlier of small) {
    for (const later of small) {
      const first = { access: earlier, variable: IN };
      const second = { access: later, variable: OUT };
      const between = earlier.size + later.size === 0 ? [[], ...fences.map((fence) => [fence])] : [[]];
      for (const fence of between) {
        yield [first, { ...second, before: [FLUSH, ...fence] }];
        if (boundaries === "translated") continue;
        yield [first, { ...second, before: [...fence, FLUSH], foreign: true }];
        const history = { ...first, foreign: true };
        yield [history, { ...second, before: [RESUME, ...fence] }];
        if (fence.length > 0 && boundaries === "unpaid") yield [history, { ...second, before: [...fence, RESUME] }];
      }
    }
  }
}

function* everyFamily(alphabet: Alphabet, size: number): Generator<readonly Item[]> {
  for (const access of alphabet.accesses) yield* upToSize(alphabet, [{ access, variable: IN }], size - access.size);
  const plain = size > 0 ? [PLAIN_LOAD, PLAIN_STORE] : [];
  for (const access of plain) {
    for (const items of upToSize(alphabet, [{ access, variable: IN }], size - 1)) {
      for (const earlier of plain) yield [{ access: earlier, variable: IN, early: true }, ...items];
    }
  }
  if (alphabet.dependencies) yield* chains(alphabet, [{ access: PLAIN_LOAD, variable: IN }], size + 1, 1);
  if (alphabet.boundaries !== "none") yield* acrossBoundaries(alphabet);
}

/** Shortest first. `translations` gives a body once for each way to translate it. */
export function bodiesUpTo(alphabet: Alphabet, size: number, translations = (body: Body): Body[] => [body]): Body[] {
  const byLength: Body[][] = [];
  let count = 0;
  for (const items of everyFamily(alphabet, size)) {
    for (const body of variantsOf(items).flatMap(translations)) {
      const length = lengthOf(body);
      byLength[length] ??= [];
      byLength[length].push(body);
      if (++count > MOST_BODIES)
        throw new LimitError(`more thread bodies than the limit of ${MOST_BODIES}; lower --size`);
    }
  }
  return byLength.flat();
}
