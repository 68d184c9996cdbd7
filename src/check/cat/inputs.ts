/** The members of each primitive set and relation, read off a candidate execution. */
import type { Primitive, PrimitiveSet } from "../../cat/primitives.ts";
import type { Term } from "../../cat/term.ts";
import { MEMBERSHIP } from "../event-sets.ts";
import { type Event, INITIAL, type SourcesKey } from "../execution.ts";
import type { Input } from "./circuit.ts";
import { type Layout, NONE } from "./layout.ts";
import type { RegisterEvents } from "./register-events.ts";

type Reach = "any" | "internal" | "external";

function eventsWhere(belongs: (event: Event) => boolean, andInitial = false): Input<Layout> {
  return ({ candidate: { events, variables }, numbers, firstInitial }, sink) => {
    for (let event = 0; event < events.length; event++) if (belongs(events[event])) sink.add(0, numbers[event]);
    if (andInitial)
      for (let variable = 0; variable < variables.length; variable++) sink.add(0, firstInitial + variable);
  };
}

function pairsWhere(related: (layout: Layout, from: number, to: number) => boolean): Input<Layout> {
  return (layout, sink) => {
    for (let from = 0; from < layout.size; from++) {
      if (!layout.exists(from)) continue;
      for (let to = 0; to < layout.size; to++) if (layout.exists(to) && related(layout, from, to)) sink.add(from, to);
    }
  };
}

function programOrder(oneVariable: boolean): Input<Layout> {
  return ({ threads, variables, steps, firstInitial, registers }, sink) => {
    // The program's own events stand in program order, and register events do not.
    const anywhere = registers !== undefined && !oneVariable;
    const end = anywhere ? threads.length : firstInitial;
    for (let from = 0; from < end; from++) {
      const thread = threads[from];
      if (thread === NONE || (oneVariable && variables[from] === NONE)) continue;
      for (let to = anywhere ? 0 : from + 1; to < end && (anywhere || threads[to] <= thread); to++) {
        if (threads[to] === thread && steps[from] < steps[to] && (!oneVariable || variables[from] === variables[to]))
          sink.add(from, to);
      }
    }
  };
}

function listed(key: SourcesKey, only?: Event["atomic"]): Input<Layout> {
  return ({ candidate: { events }, numbers }, sink) => {
    for (let to = 0, first = 0; to < events.length; to++) {
      if (events[to].thread !== events[first].thread) first = to;
      const sources = events[to][key];
      for (let index = 0; index < sources.length; index++) {
        const from = numbers[first + sources[index]];
        if (from !== numbers[to] && (!only || events[to].atomic === only)) sink.add(from, numbers[to]);
      }
    }
  };
}

function reaches(reach: Reach, threads: readonly number[], from: number, to: number): boolean {
  return from !== to && (reach === "any" || (threads[from] === threads[to]) === (reach === "internal"));
}

function readsFrom(reach: Reach): Input<Layout> {
  return ({ candidate, numbers, threads, firstInitial }, sink) => {
    for (let variable = 0; variable < candidate.variables.length; variable++) {
      const { reads } = candidate.variables[variable];
      for (let index = 0; index < reads.length; index++) {
        const source = candidate.readsFrom[reads[index]];
        const from = source === INITIAL ? firstInitial + variable : numbers[source];
        if (reaches(reach, threads, from, reads[index])) sink.add(from, reads[index]);
      }
    }
  };
}

function coherence(reach: Reach): Input<Layout> {
  return ({ candidate: { variables }, numbers, threads, firstInitial }, sink) => {
    for (let variable = 0; variable < variables.length; variable++) {
      const { order } = variables[variable];
      for (let later = 0; later < order.length; later++) {
        const to = numbers[order[later]];
        if (reach !== "internal") sink.add(firstInitial + variable, to);
        for (let earlier = 0; earlier < later; earlier++) {
          if (reaches(reach, threads, numbers[order[earlier]], to)) sink.add(numbers[order[earlier]], to);
        }
      }
    }
  };
}

function fromRead(reach: Reach): Input<Layout> {
  return ({ candidate, numbers, threads }, sink) => {
    for (let variable = 0; variable < candidate.variables.length; variable++) {
      const { reads, order } = candidate.variables[variable];
      for (let index = 0; index < reads.length; index++) {
        const read = reads[index];
        for (let later = order.length - 1; later >= 0 && order[later] !== candidate.readsFrom[read]; later--) {
          if (reaches(reach, threads, read, numbers[order[later]])) sink.add(read, numbers[order[later]]);
        }
      }
    }
  };
}

function lastWrite({ candidate, numbers, firstInitial }: Layout, variable: number): number {
  const { order } = candidate.variables[variable];
  return order.length > 0 ? numbers[order[order.length - 1]] : firstInitial + variable;
}

/** The value that an access reads or writes. An AMO that is one event has the value that it writes. */
function valueOfEvent({ candidate, numbers, variables, firstInitial }: Layout, event: number): unknown {
  if (variables[event] === NONE) return undefined;
  if (event >= firstInitial) return candidate.initialValue(candidate.variables[variables[event]].name);
  return candidate.valueAt(numbers.lastIndexOf(event));
}

const sameThread = ({ threads }: Layout, a: number, b: number): boolean =>
  threads[a] !== NONE && threads[a] === threads[b];

function registerSet(name: keyof RegisterEvents): Input<Layout> {
  return ({ registers }, sink) => {
    for (const member of registers?.[name] ?? []) {
      if (typeof member === "number") sink.add(0, member);
      else sink.add(member[0], member[1]);
    }
  };
}

const member = (set: PrimitiveSet, andInitial = false): Input<Layout> =>
  eventsWhere(MEMBERSHIP[set] as (event: Event) => boolean, andInitial);

const INPUTS: Readonly<Partial<Record<Primitive, Input<Layout>>>> = {
  W: member("W", true),
  M: member("M", true),
  IW: eventsWhere(() => false, true),
  FW(layout, sink) {
    for (const variable of layout.candidate.variables.keys()) sink.add(0, lastWrite(layout, variable));
  },
  AMO({ numbers }, sink) {
    for (let event = 0; event < numbers.length; event++) if (numbers[event] !== event) sink.add(0, numbers[event]);
  },
  po: programOrder(false),
  "po-loc": programOrder(true),
  loc: pairsWhere(({ variables }, a, b) => variables[a] !== NONE && variables[a] === variables[b]),
  int: pairsWhere(sameThread),
  ext: pairsWhere((layout, a, b) => !sameThread(layout, a, b)),
  "same-instance": pairsWhere((layout, a, b) => sameThread(layout, a, b) && layout.steps[a] === layout.steps[b]),
  "same-instr": pairsWhere((layout, a, b) => {
    if (!sameThread(layout, a, b)) return false;
    const { executed } = layout.candidate.paths[layout.threads[a]];
    return executed[layout.steps[a]] === executed[layout.steps[b]];
  }),
  "same-value": pairsWhere((layout, a, b) => {
    const value = valueOfEvent(layout, a);
    return value !== undefined && value === valueOfEvent(layout, b);
  }),
  rmw: listed("rmw"),
  amo: listed("rmw", "amo"),
  addr: listed("addr"),
  data: listed("data"),
  ctrl: listed("ctrl"),
  pick: listed("pick"),
  "pick-addr": listed("pickAddr"),
  "pick-ctrl": listed("pickCtrl"),
  rf: readsFrom("any"),
  rfe: readsFrom("external"),
  rfi: readsFrom("internal"),
  co: coherence("any"),
  coe: coherence("external"),
  coi: coherence("internal"),
  fr: fromRead("any"),
  fre: fromRead("external"),
  fri: fromRead("internal"),
  // The initial write comes before the others, and they before the last.
  co0(layout, sink) {
    for (const [variable, { writes }] of layout.candidate.variables.entries()) {
      const last = lastWrite(layout, variable);
      for (const write of writes.map((event) => layout.numbers[event])) {
        sink.add(layout.firstInitial + variable, write);
        if (write !== last) sink.add(write, last);
      }
    }
  },
};

export function inputOf(leaf: Term): Input<Layout> {
  switch (leaf.op) {
    case "primitive": {
      const { primitive } = leaf;
      if (INPUTS[primitive]) return INPUTS[primitive];
      return primitive in MEMBERSHIP
        ? member(primitive as PrimitiveSet)
        : registerSet(primitive as keyof RegisterEvents);
    }
    case "fence":
      return eventsWhere(({ kind, name }) => kind === "fence" && name === leaf.key);
    case "access":
      return eventsWhere(({ instruction }) => !!instruction && "form" in instruction && instruction.form === leaf.key);
    case "location":
      return ({ candidate, variables }, sink) => {
        for (const [event, variable] of variables.entries())
          if (candidate.variables[variable]?.name === leaf.key) sink.add(0, event);
      };
    case "constant":
      return (_, sink) => {
        for (const events of leaf.members) sink.add(events.length === 1 ? 0 : events[0], events[events.length - 1]);
      };
    default:
      return (layout, sink) => {
        for (let event = 0; event < layout.size; event++) if (layout.exists(event)) sink.add(0, event);
      };
  }
}
