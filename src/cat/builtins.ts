/** The names that a model starts with: what an execution provides, and the functions that cat cannot define itself. */
import { InputError, type Location } from "../text/errors.ts";
import { byVariable, classesOf, keyOf, linearisations, membersOf, setOf } from "./collections.ts";
import { ABSENT, FENCE_SET, PRIMITIVE_RELATIONS, PRIMITIVE_SETS, type Primitive } from "./primitives.ts";
import type { Term } from "./term.ts";
import { type CatValue, type Context, EMPTY, mismatch, termValue } from "./values.ts";

type Builtin = (context: Context, argument: CatValue, at: Location) => CatValue;

function pair(argument: CatValue, at: Location): readonly CatValue[] {
  if (argument.kind !== "tuple" || argument.items.length !== 2) throw mismatch("two arguments", argument, at);
  return argument.items;
}

function relations(context: Context, argument: CatValue, at: Location): Term[] {
  return pair(argument, at).map((item) => context.term(item, "relation", at));
}

function tagName(argument: CatValue, at: Location): string {
  if (argument.kind !== "tag") throw mismatch("a tag", argument, at);
  return argument.name;
}

function setOfSets(context: Context, groups: readonly number[][], at: Location): CatValue {
  const sets = groups.map((group) => group.map((event) => [event]));
  return setOf(
    context,
    sets.map((members) => termValue(context.terms.constant("set", members))),
    at,
  );
}

/** The classes of a set of sets. In a set of events, each event is a class. */
function groupsOf(context: Context, set: CatValue, at: Location): number[][] {
  return membersOf(context, set, at).map((member) => context.members(context.term(member, "set", at), at).flat());
}

/** The greatest part of `equivalence` in which related events can match each other's steps. */
function bisimulation(context: Context, argument: CatValue, at: Location): CatValue {
  const [steps, equivalence] = relations(context, argument, at).map((term) => context.members(term, at));
  const after = (event: number): number[] => steps.filter(([from]) => from === event).map(([, to]) => to);
  for (let pairs = equivalence; ; ) {
    const related = new Set(pairs.map(String));
    const kept = pairs.filter(
      ([a, b]) =>
        after(a).every((x) => after(b).some((y) => related.has(`${x},${y}`))) &&
        after(b).every((y) => after(a).some((x) => related.has(`${x},${y}`))),
    );
    if (kept.length === pairs.length) return termValue(context.terms.constant("relation", kept));
    pairs = kept;
  }
}

const needsBell: Builtin = (_, argument, at) => {
  throw new InputError(`the tag '${tagName(argument, at)} marks no events, as bell files are not read`, at);
};

// A relation between classes is held as the relation between their events, on which every operator gives the same.
const FUNCTIONS: Readonly<Record<string, Builtin>> = {
  domain: (context, value, at) => termValue(context.terms.unary("domain", context.term(value, "relation", at))),
  range: (context, value, at) => termValue(context.terms.unary("range", context.term(value, "relation", at))),
  "classes-loc": (context, set, at) => setOfSets(context, byVariable(context, context.term(set, "set", at), at), at),
  classes: (context, value, at) => setOfSets(context, classesOf(context, context.term(value, "relation", at), at), at),
  linearisations(context, argument, at) {
    const [set, base] = pair(argument, at);
    const orders = linearisations(context, groupsOf(context, set, at), context.term(base, "relation", at), at);
    return setOf(
      context,
      orders.map((pairs) => termValue(context.terms.constant("relation", pairs))),
      at,
    );
  },
  lift(context, argument, at) {
    const { terms } = context;
    const [classes, relation] = pair(argument, at);
    const sets = membersOf(context, classes, at).map((set) => context.term(set, "set", at));
    const same = terms.union(
      "relation",
      sets.map((set) => terms.product(set, set)),
    );
    return termValue(terms.sequence([same, context.term(relation, "relation", at), same]));
  },
  bisimulation,
  map(context, mapper, at) {
    if (mapper.kind !== "function") throw mismatch("a function", mapper, at);
    const images = (set: CatValue): CatValue[] => membersOf(context, set, at).map((member) => mapper.apply(member, at));
    return { kind: "function", apply: (set) => setOf(context, images(set), at) };
  },
  "orders-by-location"(context, argument, at) {
    const [events, base] = pair(argument, at);
    return { kind: "orders", events: context.term(events, "set", at), base: context.term(base, "relation", at) };
  },
  loc2events: ({ terms }, tag, at) => termValue(terms.events("location", tagName(tag, at))),
  tag2events: needsBell,
  tag2scope: needsBell,
  tag2level: needsBell,
  tag2fenced: needsBell,
  fail(context, argument, at) {
    throw new InputError(`the model fails here, on ${keyOf(context, argument, at)}`, at);
  },
};

const PRIMITIVES: ReadonlySet<string> = new Set([...PRIMITIVE_SETS, ...PRIMITIVE_RELATIONS]);

export const BUILTIN_NAMES: readonly string[] = [...PRIMITIVES, ...Object.keys(FUNCTIONS)];

export function builtin(context: Context, name: string): CatValue | undefined {
  const { terms } = context;
  if (PRIMITIVES.has(name)) return termValue(terms.primitive(name as Primitive));
  if (Object.hasOwn(FUNCTIONS, name))
    return { kind: "function", apply: (argument, at) => FUNCTIONS[name](context, argument, at) };
  const own = context.vocabulary.get(name);
  if (own) return termValue(terms.events(...own));
  if (FENCE_SET.test(name)) return termValue(terms.events("fence", name.toLowerCase()));
  return ABSENT.test(name) ? EMPTY : undefined;
}
