/** Reads the initial state and the closing clauses. */

import type { Dialect, Symbols } from "../isa/dialect.ts";
import { NAME, readInteger } from "../isa/operands.ts";
import { LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import {
  type Declaration,
  INTEGER_TYPES,
  type LitmusTest,
  type Place,
  type Proposition,
  placeKey,
  type Quantifier,
  type Value,
} from "./test.ts";
import type { Tokens } from "./tokens.ts";

const DEEPEST_NESTING = 200;
/** The thread of a symbolic register that is declared for whichever threads use it. */
export const ANY_THREAD = -1;

interface Scope {
  readonly dialect: Dialect;
  readonly symbols: Symbols;
  readonly threadCount: number;
}

const FEATURES: Readonly<Record<string, string>> = {
  pte: "page tables",
  ttd: "page tables",
  pa: "page tables",
  pteval_t: "page tables",
  tag: "memory tags",
  fault: "faults",
  ins_t: "instructions as values",
  __int128: "128-bit values",
  __int128_t: "128-bit values",
  __uint128_t: "128-bit values",
};

function refuseFeature(tokens: Tokens): void {
  const name = tokens.peek().toLowerCase();
  if (Object.hasOwn(FEATURES, name)) tokens.fail(`not modelled: ${FEATURES[name]}, in ${quote(tokens.peek())}`);
}

function readVariable(tokens: Tokens, what: string): string {
  const name = tokens.peek();
  if (!NAME.test(name)) tokens.expected(what);
  const after = tokens.peek(1);
  if (after === "(") refuseFeature(tokens);
  if (after === "[" && tokens.peek(3) === "]" && /^\d/.test(tokens.peek(2)))
    tokens.fail(`not modelled: arrays, in ${quote(name)}`);
  if (after === ":") tokens.fail(`not modelled: tags and code addresses, in ${quote(`${name}:${tokens.peek(2)}`)}`);
  return tokens.next();
}

function startsRegister(tokens: Tokens): boolean {
  return tokens.peek(1) === ":" && /^P?\d+$/i.test(tokens.peek());
}

function readPlace(tokens: Tokens, { dialect, symbols, threadCount }: Scope): Place {
  if (startsRegister(tokens)) {
    const thread = Number(tokens.peek().replace(/P/i, ""));
    if (thread >= threadCount) tokens.fail(`there is no thread ${tokens.peek()}`);
    tokens.next();
    tokens.next();
    const name = tokens.peek();
    const register = dialect.registerNames.get(name.replace("%", "").toLowerCase());
    const symbolic = name[0] === "%" && (register === undefined || !dialect.marksRegisters);
    if (!symbolic && register === undefined)
      tokens.fail(`unknown or unmodelled ${dialect.name} register ${quote(name)}`);
    tokens.next();
    return { thread, register: symbolic ? symbols(name) : (register as number) };
  }
  const bracketed = tokens.accept("[");
  const name = readVariable(tokens, "a variable or a register such as `0:r1`");
  if (bracketed) tokens.expect("]");
  return name;
}

function readValue(tokens: Tokens): Value {
  if (startsRegister(tokens))
    tokens.fail(`not modelled: code addresses, in ${quote(`${tokens.peek()}:${tokens.peek(2)}`)}`);
  if (tokens.peek() === "(") tokens.fail("not modelled: page tables, in a value in brackets");
  if (tokens.peek() === "{") tokens.fail("not modelled: arrays and vectors, in a value in braces");
  if (/^(NOP|instr)$/.test(tokens.peek())) tokens.fail("not modelled: instructions as values");
  tokens.accept("&");
  const number = readInteger(tokens.peek());
  if (number === undefined) return readVariable(tokens, "a number of up to 64 bits, or a variable");
  tokens.next();
  return number;
}

function readType(tokens: Tokens): string | undefined {
  if (tokens.accept("*")) return "int*";
  const after = tokens.peek(1);
  if (!NAME.test(tokens.peek()) || !(/^[\w%*]/.test(after) || (after === "[" && NAME.test(tokens.peek(2)))))
    return undefined;
  refuseFeature(tokens);
  const type = tokens.peek().toLowerCase();
  if (!INTEGER_TYPES.has(type)) tokens.fail(`unknown or unmodelled type ${quote(tokens.peek())}`);
  tokens.next();
  if (!tokens.accept("*")) return type;
  while (tokens.accept("*"));
  return `${type}*`;
}

export function readInitial(tokens: Tokens, scope: Scope): Declaration[] {
  const declarations = new Map<string | number, Declaration>();
  const valued = new Set<string | number>();
  while (tokens.peek()) {
    if (tokens.accept(";")) continue;
    const written = readType(tokens);
    const place =
      tokens.peek()[0] === "%"
        ? { thread: ANY_THREAD, register: scope.symbols(tokens.next()) }
        : readPlace(tokens, scope);
    const key = placeKey(place);
    const earlier = declarations.get(key);
    let value = earlier?.value ?? 0n;
    if (tokens.accept("=")) {
      value = readValue(tokens);
      if (valued.has(key) && value !== earlier?.value) tokens.fail("this place already has another initial value", -1);
      valued.add(key);
    }
    const type = written ?? earlier?.type;
    declarations.set(key, type ? { place, type, value } : { place, value });
    if (tokens.peek()) tokens.expect(";");
  }
  return [...declarations.values()];
}

function readComparison(tokens: Tokens, scope: Scope): Proposition {
  const place = readPlace(tokens, scope);
  const equal = tokens.accept("=") || tokens.accept("==");
  if (!equal && !tokens.accept("!=") && !tokens.accept("<>")) tokens.expected("`=`");
  const term: Proposition =
    startsRegister(tokens) || tokens.peek() === "[" || tokens.accept("*")
      ? { kind: "same", place, other: readPlace(tokens, scope) }
      : { kind: "equals", place, value: readValue(tokens) };
  return equal ? term : { kind: "not", term };
}

/** From the loosest to the tightest, as in herd7: or, and, implication, negation. */
export function readProposition(tokens: Tokens, scope: Scope): Proposition {
  const list = (kind: "and" | "or", signs: readonly string[], item: () => Proposition): Proposition => {
    const terms = [item()];
    while (tokens.accept(signs[0]) || tokens.accept(signs[1])) terms.push(item());
    return terms.length === 1 ? terms[0] : { kind, terms };
  };
  const any = (depth: number): Proposition =>
    list("or", ["\\/", "||"], () => list("and", ["/\\", "&&"], () => implication(depth)));
  const implication = (depth: number): Proposition => {
    const premise = single(depth);
    return tokens.accept("=>") ? { kind: "implies", terms: [premise, implication(depth + 1)] } : premise;
  };
  const single = (depth: number): Proposition => {
    if (depth > DEEPEST_NESTING)
      throw new LimitError(`a condition nests deeper than the limit of ${DEEPEST_NESTING}`, tokens.location());
    if (tokens.accept("~") || tokens.accept("not")) return { kind: "not", term: single(depth + 1) };
    if (tokens.accept("true")) return { kind: "and", terms: [] };
    if (tokens.accept("false")) return { kind: "or", terms: [] };
    if (!tokens.accept("(")) return readComparison(tokens, scope);
    const inner = any(depth + 1);
    tokens.expect(")");
    return inner;
  };
  return any(0);
}

function readQuantifier(tokens: Tokens): Quantifier {
  if (tokens.accept("forall")) return "forall";
  const negated = tokens.accept("~") || tokens.accept("not");
  if (!tokens.accept("exists") && !tokens.accept("final")) tokens.expected("`exists`, `~exists` or `forall`");
  return negated ? "~exists" : "exists";
}

type Closing = Pick<LitmusTest, "locations" | "filter" | "quantifier" | "condition">;

export function readClosing(tokens: Tokens, scope: Scope): Closing {
  const locations: Place[] = [];
  if (tokens.accept("locations")) {
    tokens.expect("[");
    while (!tokens.accept("]")) {
      locations.push(readPlace(tokens, scope));
      tokens.accept("*");
      if (tokens.peek() !== "]") tokens.expect(";");
    }
  }
  const filter = tokens.accept("filter") ? readProposition(tokens, scope) : undefined;
  const optional = { ...(locations.length > 0 && { locations }), ...(filter && { filter }) };
  if (!tokens.peek()) return { ...optional, quantifier: "forall", condition: { kind: "and", terms: [] } };
  const quantifier = readQuantifier(tokens);
  const condition = readProposition(tokens, scope);
  tokens.accept(";");
  // Old tests go on with the verdicts that they expect under some models.
  if (tokens.peek() && !tokens.accept("with")) tokens.expected("the end of the test");
  return { ...optional, quantifier, condition };
}
