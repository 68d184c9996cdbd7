/**
 * The meaning of a model that is given as tables. A load happens at one moment. A store happens at one moment for
 * each observer, and those moments are the same if the model's stores are atomic. An execution is allowed if the
 * moments can be put in one order that respects the tables. README.md in this folder has the rules in words.
 */
import type { Model } from "../../model/model.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { ATOMIC_TO_ALL, ATOMIC_TO_OTHERS, LOCAL, PER_OBSERVER } from "../../most/strength.ts";
import type { Cell, Table } from "../../most/table.ts";
import { shortestCycle } from "../cycle.ts";
import { Communication, type Event, Program } from "../execution.ts";
import type { AxiomaticModel } from "../model.ts";
import { Relation } from "../relation.ts";
import { cellOf, dependencyLinks, fencesFor, hasTermFor, kindOf, type Link } from "./table-terms.ts";

/** A relation that has a cycle, and the axiom that says it may not. */
interface Cyclic {
  readonly axiom: string;
  readonly relation: Relation;
}

function acyclic(axiom: string, relation: Relation): Cyclic | undefined {
  return relation.isAcyclic() ? undefined : { axiom, relation };
}

/** The pairs of accesses that have each guarantee. */
type Guarantees = Readonly<Record<"local" | "perObserver" | "global" | "singleCopy", Relation>>;

/** A table as it applies to one program. */
interface Rule {
  readonly link: Link;
  readonly own: Guarantees;
  /** With another core's access as the row, as the column, and as both. Empty where stores are atomic. */
  readonly cumulative: readonly Guarantees[];
}

const CUMULATIVE = [
  { row: true, column: false },
  { row: false, column: true },
  { row: true, column: true },
] as const;

/** The accesses of one kind, which share their cells. */
interface Group {
  readonly kind: string;
  readonly members: number[];
}

function groupsOf(events: readonly Event[], kindAt: (event: Event, number: number) => string): Group[] {
  const groups: Group[] = [];
  for (const [number, event] of events.entries()) {
    if (event.kind === "fence") continue;
    const kind = kindAt(event, number);
    const group = groups.find((known) => known.kind === kind);
    if (group) group.members.push(number);
    else groups.push({ kind, members: [number] });
  }
  return groups;
}

function rulesOf(model: Model, program: Program, bound: keyof Cell): Rule[] {
  const { events } = program;
  const ownKinds = groupsOf(events, (event, number) => kindOf(model, event, events[number + 1]));
  const otherKinds = groupsOf(events, ({ kind }) => (kind === "read" ? LOAD : STORE));

  const guarantees = (name: string, table: Table, cumulative = { row: false, column: false }): Guarantees => {
    const [local, perObserver, global, singleCopy] = [0, 1, 2, 3].map(() => new Relation(events.length, name));
    const inProgramOrder = !cumulative.row && !cumulative.column;
    for (const rows of cumulative.row ? otherKinds : ownKinds) {
      const row = { kind: rows.kind, cumulative: cumulative.row };
      for (const { kind, members } of cumulative.column ? otherKinds : ownKinds) {
        const same = cellOf(table, row, { kind, cumulative: cumulative.column, address: "same" })[bound];
        const different = cellOf(table, row, { kind, cumulative: cumulative.column, address: "different" })[bound];
        if (!same && !different) continue;
        for (const from of rows.members) {
          for (const to of members) {
            if (inProgramOrder && !program.po.has(from, to)) continue;
            const strength = events[from].name === events[to].name ? same : different;
            const stores = events[from].kind === "write" && events[to].kind === "write";
            if (strength & LOCAL) local.add(from, to);
            if (strength & ATOMIC_TO_OTHERS) global.add(from, to);
            if (stores && strength & PER_OBSERVER) perObserver.add(from, to);
            if (stores && strength & ATOMIC_TO_ALL) singleCopy.add(from, to);
          }
        }
      }
    }
    return { local, perObserver, global, singleCopy };
  };

  const rule = (name: string, table: Table, link: Link): Rule[] => {
    // No execution forwards more than every store to every later load of its variable.
    if (link(program.poLoc).isEmpty()) return [];
    const cumulative =
      model.stores === "non-atomic" ? CUMULATIVE.map((sides) => guarantees(`${name} (cumulative)`, table, sides)) : [];
    return [{ link, own: guarantees(name, table), cumulative }];
  };

  const links = dependencyLinks(program);
  return [
    ...rule("ppo", model.ppo, () => program.po),
    ...[...new Set(events.filter(({ kind }) => kind === "fence").map(({ name }) => name))].flatMap((name) => {
      const pairs = program.fenced((other, between) => (other === name ? between : undefined));
      return (fencesFor(model, name) ?? []).flatMap((fence) => rule(fence.name, fence.table, () => pairs));
    }),
    ...model.dependencies.flatMap(({ name, table }) => {
      const link = links.get(name.toLowerCase());
      return link ? rule(name, table, link) : [];
    }),
  ];
}

/** Each observer has its own order of stores, and only orders that hold for all of them lead from one to another. */
function observersAgree(
  program: Program,
  global: Relation,
  perObserver: Relation,
  { rfe, co, fr }: Communication,
): Cyclic | undefined {
  const threads = new Set(program.events.map(({ thread }) => thread));
  const cores = [...threads].map((thread) => {
    const own = program.where((event) => event.thread === thread);
    // A core need never see a store that its own overwrites.
    return perObserver.or(rfe.to(own), fr.from(own), co.from(own));
  });
  const memory = perObserver.or(co);
  const views = [memory, ...cores];
  const inOneView = memory.star().or(...cores.map((view) => view.star()));
  return (
    views.map((view) => acyclic("one observer's order", view)).find(Boolean) ??
    acyclic("global order", global.seq(inOneView))
  );
}

function axioms(
  model: Model,
  program: Program,
  bound: keyof Cell,
): (communication: Communication) => Cyclic | undefined {
  const rules = rulesOf(model, program, bound);
  const none = new Relation(program.events.length);
  const rmw = program.relation("rmw");

  return (communication) => {
    const { rf, rfi, rfe, co, fr } = communication;
    const linked = rules.map(({ link }) => link(rfi));
    const own = (level: keyof Guarantees): Relation =>
      none.or(...rules.map((rule, index) => rule.own[level].and(linked[index])));
    const noEarlyRead = model.stores === "single-copy" ? rfi : own("singleCopy").seq(rfi);
    const global = own("global").or(rmw, noEarlyRead);
    const perObserver = own("perObserver");
    const ordered = global.or(perObserver);

    const incoherent = acyclic("coherence", own("local").and(program.poLoc).or(rf, co, fr));
    if (incoherent || model.stores !== "non-atomic")
      return incoherent ?? acyclic("global order", ordered.or(rfe, co, fr));

    // Cumulativity rides on an ordered pair: what its first access has seen, and what follows a read of its second.
    const groupA = ordered.star().seq(rfe);
    const groupB = rfe.seq(ordered.star()).plus();
    const reached = linked.map((pairs) => {
      const pair = pairs.and(ordered);
      return [groupA.seq(pair), pair.seq(groupB), groupA.seq(pair).seq(groupB)];
    });
    const cumulative = (level: keyof Guarantees): Relation[] =>
      rules.flatMap((rule, index) => rule.cumulative.map((cells, sides) => cells[level].and(reached[index][sides])));
    return observersAgree(
      program,
      global.or(...cumulative("global")),
      perObserver.or(...cumulative("perObserver")),
      communication,
    );
  };
}

/** The axioms that the search's pruning stands for. Only an explanation meets a candidate that breaks them. */
function perVariable(
  program: Program,
  { rf, co, fr, fre, coe }: Communication,
  loadsInOrder: boolean,
): Cyclic | undefined {
  const { poLoc, R } = program;
  const ordered = loadsInOrder ? poLoc : poLoc.minus(poLoc.from(R).to(R));
  const back = program.relation("rmw").inverse().as("rmw^-1");
  return acyclic("coherence", ordered.or(rf, co, fr)) ?? acyclic("atomicity", fre.seq(coe).seq(back).loops());
}

/** An open cell counts as not provided, or with `most` as fully ordered. */
export function deriveModel(model: Model, bound: keyof Cell = "least"): AxiomaticModel {
  const loadsInOrder = (cellOf(model.ppo, { kind: LOAD }, { kind: LOAD, address: "same" })[bound] & LOCAL) !== 0;
  return {
    name: model.name,
    defines: (instruction) => hasTermFor(model, instruction),
    pruning: () => ({ coherent: true, loadsInOrder, halvesInOrder: true, atomicity: "always" }),
    judge({ events, readsFrom, variables }) {
      const program = new Program(events);
      const broken = axioms(model, program, bound);
      const orders = variables.map(({ order }) => order);
      return {
        flags: [],
        allowed: () => (broken(new Communication(program, readsFrom, orders)) ? 0 : 1),
        violation() {
          const communication = new Communication(program, readsFrom, orders);
          const { axiom, relation } = (perVariable(program, communication, loadsInOrder) ??
            broken(communication)) as Cyclic;
          return { axiom, cycle: shortestCycle(relation) };
        },
      };
    },
  };
}
