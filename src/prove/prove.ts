/** Proves a shim or a mapping for any number of threads of any length. README.md in this folder has the argument. */
import { type CatModel, elaborate, shippedCat } from "../cat/model.ts";
import type { CatSource } from "../cat/source.ts";
import { reachable } from "../cat/term.ts";
import { USUAL_CONVENTIONS } from "../isa/conventions.ts";
import { lookUpModel } from "../model/catalogue.ts";
import type { Model, Side as SideName } from "../model/model.ts";
import { processorWithDialect } from "../processors/dialects.ts";
import type { Transducer } from "../synth/transducer.ts";
import { findGaps, type Trail } from "./inclusion.ts";
import { Instructions } from "./instructions.ts";
import { describePath, type Path, pathOf } from "./path.ts";
import { ProvidedOrder } from "./provided.ts";
import { RequiredOrder } from "./required.ts";
import { Segments } from "./segments.ts";
import { providedOrders, requiredOrders } from "./shape.ts";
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

function catOf(model: Model): CatModel | undefined {
  if (model.axioms) return elaborate(model.axioms as CatSource);
  return lookUpModel(model.name) === model ? shippedCat(model.name) : undefined;
}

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
  const exclusives = arcs
    .flat()
    .flatMap(({ translation }) => (translation.upstream[0]?.kind.endsWith("-exclusive") ? translation : []));
  if (!exclusives.some(({ upstream }) => upstream[0].role === "write")) return [];
  if (unknown !== undefined) return ["The translator keeps each exclusive pair atomic."];
  const lost = exclusives.find(({ downstream }) => !downstream.some(({ kind }) => kind.endsWith("-exclusive")));
  if (lost) throw new Unsupported(`${lost.input} is not emitted as an exclusive access, so its pair may not be atomic`);
  return survivesOwnStores ? [] : ["No thread stores to the variable of an exclusive pair between its two halves."];
}

function attempt(transducer: Transducer, upstream: Model, downstream: Model): Proof {
  const [guest, host] = [read(upstream, "upstream"), read(downstream, "downstream")];
  const threads = threadsOf(transducer, new Translator(guest.instructions, host.instructions));
  const [guestEvents, hostEvents] = [guest.instructions.alphabet(), host.instructions.alphabet()];
  const required = requiredOrders({ ...guest, alphabet: guestEvents }, hostEvents.conventions.armDependencies);
  const { orders, pairsSurviveOwnStores } = providedOrders({ ...host, alphabet: hostEvents });
  const assumptions = assumptionsOnPairs(transducer, threads, pairsSurviveOwnStores);

  const provided = orders.map(({ automaton }) => new ProvidedOrder(automaton, hostEvents, transducer.dependencies));
  for (const { check, automaton } of required) {
    const order = new RequiredOrder(automaton, guestEvents);
    let gaps: Trail[] | undefined;
    const isIncluded = (other: ProvidedOrder): boolean => {
      const found = findGaps(threads, new Segments(order, other));
      gaps ??= found;
      return found.length === 0;
    };
    if (provided.some(isIncluded)) continue;
    const paths = (gaps as Trail[]).map(pathOf);
    const reason = `${guest.name} orders \`${describePath(paths[0])}\` by ${check}, and the proof finds no such order on ${host.name}`;
    return { kind: "failed", reason, paths };
  }
  const isDependency = (label: string): boolean => /addr|data|ctrl/.test(label);
  if (
    transducer.dependencies &&
    required.some(({ automaton }) => automaton.edges.some(({ label }) => isDependency(label)))
  )
    assumptions.push("The translator preserves address, data and control dependencies.");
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
