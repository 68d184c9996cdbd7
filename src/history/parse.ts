import { match } from "ts-pattern";
import { normaliseText } from "../text/decode.ts";
import { InputError, LimitError, type Location } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import type { History, HistoryOperation } from "./history.ts";
import { isWhole, NAME, NIL, plainValue, type Token, tokensOf, VALUE } from "./tokens.ts";

const VERSION = "1";
const MOST_OPERATIONS = 1000;
const MOST_PROCESSORS = 64;
const LONGEST_LINE = 50_000;

interface Draft {
  readonly processors: string[];
  readonly operations: HistoryOperation[];
  readonly initial: Map<string, string>;
  readonly guards: Map<string, Set<string>>;
}

type Meaning = Omit<HistoryOperation, "id" | "processor" | "holding" | "dependsOn">;

function meaningOf({ verb, label, name, values }: Token, earlier: readonly HistoryOperation[]): Meaning | undefined {
  const head = label ? `${verb}.${label}` : verb;
  const text = name ? `${head}(${name})${values.join("->")}` : head;
  const [acquire, release] = ["acq", "rel"].map((side) => verb === side || label === side || label === "sync");
  const plain = { text, acquire, release };
  const full = { text, acquire: true, release: true };
  return match<Token["verb"], Meaning | undefined>(verb)
    .with("r", () => ({ ...plain, kind: "access", location: name, read: values[0] }))
    .with("w", () => ({ ...plain, kind: "access", location: name, written: values[0] }))
    .with("rmw", () => ({ ...plain, kind: "access", location: name, read: values[0], written: values[1] }))
    .with("acq", "rel", () => ({ ...plain, kind: "lock", lock: name }))
    .with("stbar", () => ({ ...plain, kind: "fence", separates: "ss" }))
    .with("fence", () => (label ? { ...plain, kind: "fence", separates: label as "ss" } : { ...full, kind: "fence" }))
    .with("sync", () => ({ ...full, kind: "fence" }))
    .with("bar", () => ({
      ...full,
      kind: "barrier",
      meeting: `${name}#${earlier.filter((op) => op.text === text).length}`,
    }))
    .with("branch", "dep", () => undefined)
    .exhaustive();
}

function readDependedOn({ verb, name, place, time }: Token, earlier: readonly HistoryOperation[]): number {
  if (time) throw new InputError(`${verb} takes no time`, place);
  const read = earlier.findLast((op) => op.read !== undefined && (name === "" || op.location === name));
  if (read) return read.id;
  throw new InputError(`${verb} needs an earlier read${name && ` of ${name}`} in its processor`, place);
}

function addProcessor(draft: Draft, processor: string, tokens: Iterable<Token>, place: Location): void {
  if (draft.processors.some((known) => known.toLowerCase() === processor.toLowerCase())) {
    throw new InputError(`processor ${quote(processor)} is listed twice`, place);
  }
  if (draft.processors.push(processor) > MOST_PROCESSORS) {
    throw new LimitError(`more than the limit of ${MOST_PROCESSORS} processors`, place);
  }
  const own: HistoryOperation[] = [];
  const held: string[] = [];
  const branches = new Set<number>();
  const operands = new Map<number, Location>();
  for (const token of tokens) {
    const meaning = meaningOf(token, own);
    if (!meaning) {
      if (token.verb === "branch") branches.add(readDependedOn(token, own));
      else operands.set(readDependedOn(token, own), token.place);
      continue;
    }
    const { time, name } = token;
    const id = draft.operations.length;
    if (id >= MOST_OPERATIONS)
      throw new LimitError(`more than the limit of ${MOST_OPERATIONS} operations`, token.place);
    const overtaken = time && own.find((op) => op.time && op.time.issued > time.finished);
    if (overtaken)
      throw new InputError(`${meaning.text} finishes before the earlier ${overtaken.text} is issued`, token.place);
    if (token.verb === "acq") held.push(name);
    if (token.verb === "rel" && held.includes(name)) held.splice(held.lastIndexOf(name), 1);
    const dependsOn = meaning.kind === "access" ? [...new Set([...branches, ...operands.keys()])] : [];
    if (meaning.kind === "access") operands.clear();
    const operation = { id, processor, ...meaning, ...(time && { time }), holding: [...new Set(held)], dependsOn };
    own.push(operation);
    draft.operations.push(operation);
  }
  const [dangling] = operands.values();
  if (dangling) throw new InputError("dep needs an access after it", dangling);
}

function words(text: string): string[] {
  return text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
}

function addInitialValues(draft: Draft, text: string, place: Location): void {
  for (const word of words(
    text
      .split("=")
      .map((side) => side.trim())
      .join("="),
  )) {
    if (!isWhole(`${NAME}=${VALUE}`, word))
      throw new InputError(`expected an initial value such as x=1, found ${quote(word)}`, place);
    const [name, value] = word.split("=");
    if (draft.initial.has(name)) throw new InputError(`${quote(name)} has two initial values`, place);
    draft.initial.set(name, plainValue(value));
  }
}

function addGuard(draft: Draft, lock: string, text: string, place: Location): void {
  const locations = draft.guards.get(lock) ?? new Set();
  draft.guards.set(lock, locations);
  for (const name of words(text)) {
    if (!isWhole(NAME, name)) throw new InputError(`expected a location, found ${quote(name)}`, place);
    locations.add(name);
  }
}

const GUARD = new RegExp(String.raw`^(?:lock\s+)?(${NAME})\s+guards\b\s*:?`, "iu");
const VERSION_LINE = /^version\b\s*[:=]?\s*/i;
const INITIAL = /^init(?:ial|ially)?\b\s*:?/i;
const PROCESSOR = /^([\p{L}\p{N}_][\p{L}\p{N}_-]*(?: \d+)?)\s*:/u;

/** A `;` ends a statement, unless it only parts two operations of one processor. */
function statementsOf(line: string): { text: string; column: number }[] {
  const spans: { start: number; end: number; listsOperations: boolean }[] = [];
  for (const { 0: part, index: start } of line.matchAll(/[^;\s][^;]*/g)) {
    const declares = [VERSION_LINE, INITIAL, GUARD].some((opening) => opening.test(part));
    const listsOperations = !declares && PROCESSOR.test(part);
    const [last, end] = [spans.at(-1), start + part.trimEnd().length];
    if (last?.listsOperations && !declares && !listsOperations) last.end = end;
    else spans.push({ start, end, listsOperations });
  }
  return spans.map(({ start, end }) => ({ text: line.slice(start, end), column: start + 1 }));
}

function addStatement(draft: Draft, text: string, place: Location): void {
  const [version, initial, guard, processor] = [VERSION_LINE, INITIAL, GUARD, PROCESSOR].map((opening) =>
    opening.exec(text),
  );
  const rest = text.slice((version ?? initial ?? guard ?? processor)?.[0].length);
  if (version) {
    if (rest !== VERSION)
      throw new InputError(
        `history format version ${quote(rest)} is not known; this release reads version ${VERSION}`,
        place,
      );
  } else if (initial) addInitialValues(draft, rest, place);
  else if (guard) addGuard(draft, guard[1].toLowerCase(), rest, place);
  else if (processor) {
    const start = { ...place, column: (place.column ?? 1) + processor[0].length };
    addProcessor(draft, processor[1], tokensOf(rest, processor[1], start), place);
  } else
    throw new InputError(
      `expected a processor and its operations, such as "P1: w(x)1 r(y)0", found ${quote(text)}`,
      place,
    );
}

/** With no declaration, a lock such as `x` or `Lx` guards its namesake, and any other what is accessed under it. */
function guardsOf({ operations, guards }: Draft): History["guards"] {
  const locks = new Set(operations.flatMap(({ lock }) => lock ?? []));
  return new Map(
    [...locks].map((lock) => {
      const namesakes = operations.flatMap(({ location }) =>
        location && [location, `l${location}`, `l_${location}`].includes(lock) ? location : [],
      );
      const accessed = operations.flatMap(({ holding, location }) =>
        location && holding.includes(lock) ? location : [],
      );
      const locations = guards.get(lock) ?? (namesakes.length > 0 ? namesakes : accessed);
      return [lock, { locations: [...new Set(locations)], declared: guards.has(lock) }];
    }),
  );
}

/** A location that is read as NIL starts so, unless the file says where that value comes from. */
function initialValuesOf({ operations, initial }: Draft): History["initial"] {
  const writesNil = new Set(operations.filter(({ written }) => written === NIL).map(({ location }) => location));
  const unwritten = operations.flatMap(({ read, location }) =>
    location && read === NIL && !writesNil.has(location) ? [[location, NIL] as const] : [],
  );
  return new Map([...unwritten, ...initial]);
}

/** Reads a history: a line for each processor, such as `P1: w(x)1 r(y)0`. `file` is for messages. */
export function parseHistory(text: string, file?: string): History {
  const draft: Draft = { processors: [], operations: [], initial: new Map(), guards: new Map() };
  for (const [index, line] of normaliseText(text).split("\n").entries()) {
    if (line.length > LONGEST_LINE)
      throw new LimitError(`a line is longer than the limit of ${LONGEST_LINE} characters`, { file, line: index + 1 });
    for (const { text, column } of statementsOf(line.split(/#|\/\//, 1)[0])) {
      addStatement(draft, text, { file, line: index + 1, column });
    }
  }
  const { processors, operations } = draft;
  if (operations.length === 0)
    throw new InputError('no operations; a history has lines such as "P1: w(x)1 r(y)0"', { file });
  return { file, processors, operations, initial: initialValuesOf(draft), guards: guardsOf(draft) };
}
