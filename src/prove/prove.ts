/** Proves a shim or a mapping for any number of threads of any length. README.md in this folder has the argument. */
import type { CatModel } from "../cat/model.ts";
import { reachable } from "../cat/term.ts";
import { catOf } from "../check/models/index.ts";
import { USUAL_CONVENTIONS } from "../isa/conventions.ts";
import type { Model, Side as SideName } from "../model/model.ts";
import { processorWithDialect } from "../processors/dialects.ts";
import type { Transducer } from "../synth/transducer.ts";
import type { Alphabet } from "./alphabet.ts";
import { findGaps, type Trail } from "./inclusion.ts";
import { type EventType, Instructions } from "./instructions.ts";
import { dependencyOf } from "./links.ts";
import { describePath, type Path, pathOf } from "./path.ts";
import { ProvidedOrder } from "./provided.ts";
import { RequiredOrder } from "./required.ts";
import { Segments } from "./segments.ts";
import { type Order, providedOrders, requiredOrders } from "./shape.ts";
import { type Threads, Translator, threadsOf } from "./threads.ts";
import { Unsupported } from "./unsupported.ts";

export type Proof =
  | { readonly kind: "proved"; readonly assumptions: readonly string[] }
  // The argument does not apply to these models, or to this translation.
  | { readonly kind: "unsupported"; readonly reason: string }
  // It applies, and has a gap. A path is only a suspect until a litmus test confirms it.
  | { readonly kind: "failed"; readonly reason: string; readonly paths: readonly Path[] };

/** A model that is no processor's puts an annotation on the whole of an atomic instruction. */
const NEUTRAL = { ...USUAL_CONVENTIONS, annotatesBothHalves: true };

function read(model: Model, side: SideName): { name: string; cat: CatModel; instructions: Instructions } {
  const cat = catOf(model);
  if (!cat) throw new Unsupported(`${model.name} has no cat file`);
  const terms = reachable(cat.checks.filter(({ role }) => role === "axiom").map(({ term }) => term));
  const named = new Set(terms.flatMap((term) => (term.op === "access" ? term.key : [])));
  const conventions = processorWithDialect(model)?.target?.dialect.conventions ?? NEUTRAL;
  return { name: model.name, cat, instructions: new Instructions(model, conventions, named, side === "upstream") };
}

/** A shim only orders the guest's exclusive pairs. A mapping has to keep them atomic too. */
function assumptionsOnPairs({ unknown }: Transducer, { arcs }: Threads, survivesOwnStores: boolean): string[] {
  const isExclusive = ({ kind }: EventType): boolean => kind.endsWith("-exclusive");
  const exclusives = arcs
    .flat()
    .flatMap(({ translation }) => (translation.upstream.some(isExclusive) ? translation : []));
  if (!exclusives.some(({ upstream }) => upstream[0].role === "write")) return [];
  const paired = "A store-exclusive follows its load-exclusive with no other atomic access in between.";
  if (unknown !== undefined) return [paired, "The translator keeps each exclusive pair atomic."];
  const lost = exclusives.find(({ downstream }) => !downstream.some(isExclusive));
  if (lost) throw new Unsupported(`${lost.input} is not emitted as an exclusive access, so its pair may not be atomic`);
  return survivesOwnStores ? [paired] : [paired, "No thread stores to the variable between the halves of a pair."];
}

function assumptionsOnDependencies({ dependencies }: Transducer, required: readonly Order[]): string[] {
  const isUsed = required.some(({ automaton }) => automaton.edges.some(({ label }) => dependencyOf(label)));
  return dependencies && isUsed ? ["The translator preserves address, data and control dependencies."] : [];
}

/** On Arm, an atomic instruction whose result is discarded neither acquires nor is ordered as a load. */
function assumptionsOnResults({ conventions, classes: { ofRmw, ofCas, inLoops } }: Alphabet): string[] {
  const mayDiscard = conventions.armDependencies && ((ofRmw | ofCas) & ~inLoops) !== 0n;
  return mayDiscard ? ["No atomic instruction of the host reads into the zero register."] : [];
}

/** None if some order of downstream's includes upstream's. Otherwise those of the first, which is the likeliest. */
function gapsIn(threads: Threads, required: RequiredOrder, [first, ...others]: readonly ProvidedOrder[]): Trail[] {
  const gapsOf = (provided: ProvidedOrder): Trail[] => findGaps(threads, new Segments(required, provided));
  const gaps = gapsOf(first);
  return gaps.length > 0 && others.some((other) => gapsOf(other).length === 0) ? [] : gaps;
}

function attempt(transducer: Transducer, upstream: Model, downstream: Model): Proof {
  const [guest, host] = [read(upstream, "upstream"), read(downstream, "downstream")];
  const threads = threadsOf(transducer, new Translator(guest.instructions, host.instructions));
  const [guestEvents, hostEvents] = [guest.instructions.alphabet(), host.instructions.alphabet()];
  const required = requiredOrders({ ...guest, alphabet: guestEvents }, hostEvents.conventions.armDependencies);
  const { orders, pairsSurviveOwnStores } = providedOrders({ ...host, alphabet: hostEvents });
  const assumptions = [
    ...assumptionsOnDependencies(transducer, required),
    ...assumptionsOnResults(hostEvents),
    ...assumptionsOnPairs(transducer, threads, pairsSurviveOwnStores),
  ];

  const provided = orders.map(({ automaton }) => new ProvidedOrder(automaton, hostEvents, transducer.dependencies));
  for (const { check, automaton } of required) {
    const paths = gapsIn(threads, new RequiredOrder(automaton, guestEvents), provided).map(pathOf);
    if (paths.length === 0) continue;
    const ordered = `${guest.name} orders \`${describePath(paths[0])}\` by ${check}`;
    return { kind: "failed", reason: `${ordered}, and the proof finds no such order on ${host.name}`, paths };
  }
  return { kind: "proved", assumptions };
}

/** Whether every outcome of translated code under downstream's cat file is one of its source under upstream's. */
export function prove(transducer: Transducer, upstream: Model, downstream: Model): Proof {
  try {
    return attempt(transducer, upstream, downstream);
  } catch (error) {
    if (error instanceof Unsupported) return { kind: "unsupported", reason: error.message };
    throw error;
  }
}
