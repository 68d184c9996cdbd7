/**
 * Finds a small litmus test that one subject forbids and the other allows. It tries rings of two threads, with a lone
 * store between them where that makes another shape, and has each model's axioms judge them.
 */
import { printLitmus } from "../litmus/print.ts";
import { type Model, servesAs } from "../model/model.ts";
import { LOAD, STORE } from "../most/kinds.ts";
import { lowerTo } from "../translate/translate.ts";
import { PLAIN_LOAD, PLAIN_STORE, partOf, type TestAccess, testAccesses } from "../verify/cycles/accesses.ts";
import { type Body, type Dependency, exitOf, IN, type Item, OUT } from "../verify/cycles/body.ts";
import { testOf } from "../verify/cycles/code.ts";
import { shapeOf } from "../verify/cycles/counterexample.ts";
import { Judge } from "../verify/cycles/judge.ts";
import { type Plan, planCycle, relayChoices, type Stage } from "../verify/cycles/plan.ts";
import { unlessRefused } from "../verify/cycles/trial.ts";
import { isProgramOrder, type Subject } from "./subject.ts";

export interface DistinguishingTest {
  /** Such as `MP`. */
  readonly shape: string;
  /** The names of the two subjects. */
  readonly forbiddenBy: string;
  readonly allowedBy: string;
  /** Each access with the value that it reads or writes. `THIS` is either subject, and `fence` a full fence. */
  readonly threads: readonly string[];
  /** The last value of each variable that has several writes. */
  readonly finals: readonly string[];
  /** The test with each subject, for herd7, where its model has a dialect. */
  readonly litmus: { readonly forbidden?: string | undefined; readonly allowed?: string | undefined };
}

type Port = Body["entry"];
/** One step of a thread: the subject's fences, a neighbouring access, or the whole subject with its access. */
type Slot =
  | "subject's fences"
  | "full fence"
  | { readonly variable: string; readonly neighbour: TestAccess }
  | { readonly variable: string; readonly fails: boolean };

interface Outline {
  readonly entry: Port;
  readonly exit: Port;
  readonly slots: readonly Slot[];
}

/** The first and last access of each thread. MP, SB and LB are the best known, and come first. */
const RINGS = "WW+RR RR+WW WR+WR RW+RW WW+RW RW+WW WW+WR WR+WW WW+WW RW+RR RR+RW RR+WR WR+RR RW+WR WR+RW RR+RR"
  .split(" ")
  .map((ring) => ring.split("+").map((thread) => [...thread] as Port[]));
const PLAIN = { R: PLAIN_LOAD, W: PLAIN_STORE };
const PRIVATE = "z";
const LINKS: readonly Dependency["kind"][] = ["addr", "data", "ctrl"];

function accessOf({ access }: Subject, fails: boolean): TestAccess | undefined {
  const ways = access ? testAccesses([partOf({ name: access.name, access })]) : [];
  return ways[fails ? 1 : 0];
}

/** Loads or stores with an ordering of their own that both models have. */
function sharedForms(port: Port, models: readonly Model[]): TestAccess[] {
  const operation = port === "R" ? LOAD : STORE;
  return models[0].accesses
    .filter((access) => access.operation === operation && access.name !== operation && servesAs("downstream")(access))
    .filter(({ name }) => models[1].accesses.some((other) => other.name === name))
    .flatMap((access) => testAccesses([partOf({ name: access.name, access })]));
}

/** The ways to put the subjects into a thread between two given accesses. */
function outlinesBetween(
  subjects: readonly Subject[],
  [entry, exit]: readonly Port[],
  ends: readonly TestAccess[],
): Outline[] {
  const [first, last] = [IN, OUT].map((variable, at) => ({ variable, neighbour: ends[at] }));
  const hasAccess = subjects.some(({ access }) => access);
  const offers = (port: Port, fails: boolean): boolean =>
    subjects.every((subject) => accessOf(subject, fails)?.[port === "R" ? "reads" : "writes"]);
  const ways = [false, ...(subjects.some(({ access }) => access?.failed) ? [true] : [])];
  const withAccess = ways.flatMap((fails): Slot[][] => [
    ...(offers(exit, fails) ? [[first, { variable: OUT, fails }]] : []),
    ...(offers(entry, fails) ? [[{ variable: IN, fails }, last]] : []),
    [first, { variable: PRIVATE, fails }, last],
    ...(offers(entry, fails) && offers(exit, fails) ? [[IN, OUT].map((variable) => ({ variable, fails }))] : []),
  ]);
  // Reading its own store back shows whether a core may see it early.
  const early: Slot[] = [first, "subject's fences", { variable: IN, neighbour: PLAIN_LOAD }, last];
  const withFences: Slot[][] = [[first, "subject's fences", last], ...(entry === "W" && exit === "R" ? [early] : [])];
  return (hasAccess ? withAccess : withFences).map((slots) => ({ entry, exit, slots }));
}

class SubjectJudge {
  readonly subject: Subject;
  private readonly judge: Judge;

  constructor(subject: Subject) {
    this.subject = subject;
    this.judge = new Judge(subject.model, "downstream");
  }

  /** A lone store-exclusive cannot, nor a dependency that takes more than two accesses. */
  canBeWritten(): boolean {
    const { access, dependency } = this.subject;
    if (dependency) return LINKS.some((kind) => kind === dependency.name);
    return !access || (this.judge.forms.has(access.name) && accessOf(this.subject, false) !== undefined);
  }

  private body({ entry, slots }: Outline): Body {
    const { before: opening, after: closing, dependency: link } = this.subject;
    const kind = LINKS.find((known) => known === link?.name);
    const items: Item[] = [];
    let before: string[] = [];
    let dependency: Dependency | undefined;
    const place = (access: TestAccess, variable: string): void => {
      items.push({ access, variable, before, dependency });
      [before, dependency] = [[], undefined];
    };
    for (const slot of slots) {
      if (slot === "full fence") before = [...(this.judge.partners.bodies[0].items[1].before ?? [])];
      else if (slot !== "subject's fences" && "neighbour" in slot) place(slot.neighbour, slot.variable);
      else {
        before = [...before, ...opening.map(({ name }) => name)];
        if (kind && items.at(-1)?.access.reads) dependency = { kind, on: "value" };
        const access =
          slot !== "subject's fences" && (accessOf(this.subject, slot.fails) ?? accessOf(this.subject, false));
        if (access) place(access, slot.variable);
        before = [...before, ...closing.map(({ name }) => name)];
      }
    }
    return { items, entry, promises: false };
  }

  ring(outlines: readonly Outline[], relays: readonly boolean[]): Stage[] {
    return outlines.map((outline, at) => ({ body: this.body(outline), relay: relays[at] }));
  }

  private test(plan: Plan): ReturnType<typeof testOf> {
    return testOf(
      plan,
      plan.threads.map((thread, at) => this.judge.code(thread, at)),
      this.judge.dialect,
    );
  }

  forbids(ring: readonly Stage[]): boolean | "refused" {
    return unlessRefused(() => this.judge.forbids(this.test(planCycle(ring))));
  }

  litmus(ring: readonly Stage[]): string | undefined {
    if (!this.judge.processor) return undefined;
    const text = unlessRefused(() =>
      printLitmus({ ...lowerTo(this.test(planCycle(ring)), this.subject.model), name: shapeOf(ring) }),
    );
    return text === "refused" ? undefined : text;
  }
}

function describeThreads(outlines: readonly Outline[], ring: readonly Stage[], { subject }: SubjectJudge): string[] {
  const threads = [...planCycle(ring).threads];
  const step = (name: string, { access, variable, sees, leaves }: Plan["threads"][0]["items"][0]): string =>
    `${name} ${variable.replace(/p\d+$/, "")}=${[...(access.reads ? [sees] : []), ...(access.writes ? [leaves] : [])].join("->")}`;
  return outlines.flatMap(({ slots }, at) => {
    const items = [...(threads.shift()?.items ?? [])];
    const steps = slots.flatMap((slot) => {
      if (slot === "full fence") return "fence";
      if (slot !== "subject's fences" && "neighbour" in slot) return step(slot.neighbour.name, items.splice(0, 1)[0]);
      if (slot === "subject's fences" || !subject.access) return "THIS";
      return step(slot.fails ? "THIS, failing," : "THIS", items.splice(0, 1)[0]);
    });
    const relay = ring[at].relay ? threads.shift()?.items.map((item) => step(STORE, item)) : undefined;
    return [steps.join("; "), ...(relay ?? [])];
  });
}

/** Rings with few threads and plain neighbours come first. The subject is in one thread and, if it has no access, in both. */
function* candidates(subjects: readonly Subject[]): Generator<{ outlines: Outline[]; relays: boolean[] }> {
  const models = subjects.map(({ model }) => model);
  const plainly = (ports: readonly Port[]): Outline[] =>
    outlinesBetween(
      subjects,
      ports,
      ports.map((port) => PLAIN[port]),
    );
  const ordered = ([entry, exit]: readonly Port[]): Outline[] =>
    [
      ...sharedForms(entry, models).map((form) => [form, PLAIN[exit]]),
      ...sharedForms(exit, models).map((form) => [PLAIN[entry], form]),
    ].flatMap((ends) => outlinesBetween(subjects, [entry, exit], ends));
  const fenced = ([entry, exit]: readonly Port[]): Outline => ({
    entry,
    exit,
    slots: [{ variable: IN, neighbour: PLAIN[entry] }, "full fence", { variable: OUT, neighbour: PLAIN[exit] }],
  });
  for (const own of [plainly, ordered]) {
    for (const relays of [
      [false, false],
      [false, true],
      [true, false],
      [true, true],
    ]) {
      for (const [ports, others] of RINGS) {
        const partners = [...(subjects.some(({ access }) => access) ? [] : plainly(others)), fenced(others)];
        for (const outline of own(ports))
          for (const partner of partners) yield { outlines: [outline, partner], relays };
      }
    }
  }
}

/** A test that `stronger` forbids and `weaker` allows, if one of those tried is. */
export function tellApart(stronger: Subject, weaker: Subject): DistinguishingTest | undefined {
  const subjects = [stronger, weaker];
  const sides = subjects.map((subject) => new SubjectJudge(subject));
  if (!sides.every((side) => side.canBeWritten())) return undefined;
  for (const { outlines, relays } of candidates(subjects)) {
    const [strong, weak] = sides.map((side) => side.ring(outlines, relays));
    const isCycle = (ring: readonly Stage[]): boolean =>
      ring.every(
        ({ body, relay }, at) =>
          exitOf(body) === outlines[at].exit && relayChoices(body, ring[1 - at].body).includes(relay),
      );
    if (!isCycle(strong) || !isCycle(weak) || sides[0].forbids(strong) !== true || sides[1].forbids(weak) !== false)
      continue;
    const threads = describeThreads(outlines, strong, sides[0]);
    return {
      shape: shapeOf(strong),
      forbiddenBy: stronger.label,
      allowedBy: weaker.label,
      threads: subjects.every(isProgramOrder) ? threads.map((thread) => thread.replaceAll("THIS; ", "")) : threads,
      finals: planCycle(strong).finals.map(([variable, value]) => `${variable}=${value}`),
      litmus: { forbidden: sides[0].litmus(strong), allowed: sides[1].litmus(weak) },
    };
  }
  return undefined;
}
