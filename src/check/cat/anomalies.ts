/**
 * The anomalies that coherence and atomicity forbid, each as what is known of any execution that contains it.
 * A fact is true, false, or `undefined` where it differs between such executions.
 */
import type { Primitive } from "../../cat/primitives.ts";

export type Fact = boolean | undefined;

export interface AnomalyEvent {
  /** Whether it is in the anomaly's own thread, and accesses the anomaly's variable. */
  readonly own?: Fact;
  readonly variable?: Fact;
  readonly reads?: Fact;
  readonly writes?: Fact;
  /** Its place in program order, if it is in the own thread. */
  readonly place?: number | undefined;
  /** It stands for any number of events, or none. */
  readonly summary?: boolean;
}

export interface Anomaly {
  readonly events: readonly AnomalyEvent[];
  /** Known edges, as `po 0 1`. */
  readonly edges: readonly string[];
  /** Communication within the own thread is known to follow program order. */
  readonly coherent?: boolean;
}

const and = (a: Fact, b: Fact): Fact => (a === false || b === false ? false : a && b);
const not = (a: Fact): Fact => (a === undefined ? a : !a);
/** Both have the property, or only one has it, or we cannot tell. */
const share = (a: Fact, b: Fact): Fact => (a === undefined || b === undefined || !(a || b) ? undefined : a && b);

export function inSet({ own, variable, reads, writes }: AnomalyEvent, set: Primitive): Fact {
  if (set === "R" || set === "W") return set === "R" ? reads : writes;
  if (set === "M") return variable || undefined;
  if (set === "F") return variable ? false : undefined;
  return set === "IW" && own ? false : undefined;
}

export function inRelation(anomaly: Anomaly, relation: Primitive, from: number, to: number): Fact {
  const [a, b] = [anomaly.events[from], anomaly.events[to]];
  const fact = (other: Primitive): Fact => inRelation(anomaly, other, from, to);
  const itself = from === to && !a.summary;
  const backwards = itself || (a.place ?? 0) > (b.place ?? Number.POSITIVE_INFINITY);
  if (anomaly.edges.includes(`${relation} ${from} ${to}`)) return true;
  switch (relation) {
    case "int":
      return share(a.own, b.own);
    case "ext":
      return not(fact("int"));
    case "loc":
      return share(a.variable, b.variable);
    case "po":
      return backwards || fact("int") === false ? false : undefined;
    case "po-loc":
      return and(fact("po"), fact("loc"));
    case "rf":
      return itself || fact("loc") === false ? false : undefined;
    case "co":
    case "fr":
      return itself || fact("loc") === false || b.writes === false ? false : undefined;
    case "rfe":
    case "coe":
    case "fre":
      return and(fact(relation.slice(0, 2) as Primitive), fact("ext"));
    case "rfi":
    case "coi":
    case "fri":
      return anomaly.coherent && backwards ? false : and(fact(relation.slice(0, 2) as Primitive), fact("int"));
    default:
      return undefined;
  }
}

/** `merged` says that an AMO is one event, so that a read may be a write too. */
export function anomaliesOf(merged: boolean) {
  const other = merged ? undefined : false;
  const read = { variable: true, reads: true, writes: other };
  const write = { variable: true, reads: other, writes: true };
  const foreignWrite = { ...write, own: false };
  // The write that a read sees. It may be the initial one.
  const source = { ...write, place: 0 };
  const anything = { summary: true };
  const inOrder = (first: AnomalyEvent, second: AnomalyEvent, more: AnomalyEvent[], edges: string): Anomaly => ({
    events: [{ ...first, own: true, place: 1 }, { ...second, own: true, place: 3 }, ...more],
    edges: edges.split(", "),
  });
  const amo = (edges: string): Anomaly => ({
    events: [{ variable: true, reads: true, writes: true, own: true }, foreignWrite, anything],
    edges: edges.split(", "),
  });
  const around = [
    { own: false },
    { own: true, place: 0 },
    { own: true, place: 2, writes: false },
    { own: true, place: 2, variable: false },
    { own: true, place: 4 },
  ];
  const pair = (others: readonly AnomalyEvent[]): Anomaly => ({
    ...inOrder(
      read,
      write,
      [foreignWrite, source, ...others.map((event) => ({ ...event, summary: true }))],
      "rmw 0 1, rf 3 0, co 3 2, co 3 1, co 2 1, fr 0 2, fr 0 1",
    ),
    coherent: true,
  });
  const anywhere = { ...source, place: undefined };
  const mergedAtomicity = merged ? [amo("fr 0 1, co 1 0")] : [];
  return {
    coherence: [
      inOrder(write, write, [anything], "po 0 1, co 1 0"),
      inOrder(read, write, [anything], "po 0 1, rf 1 0"),
      inOrder(read, write, [foreignWrite, anything], "po 0 1, co 1 2, rf 2 0"),
      inOrder(write, read, [anywhere, anything], "po 0 1, rf 2 1, co 2 0, fr 1 0"),
    ],
    loadLoad: [inOrder(read, read, [foreignWrite, anywhere, anything], "po 0 1, rf 2 0, rf 3 1, co 3 2, fr 1 2")],
    // The read of an instruction sees a write that comes after the instruction's own.
    halves: [
      merged
        ? amo("co 0 1, rf 1 0")
        : inOrder(read, write, [foreignWrite, anything], "rmw 0 1, amo 0 1, co 1 2, rf 2 0"),
    ],
    atomicityWithNoOwnWrite: [pair(around), ...mergedAtomicity],
    atomicity: [pair([{}]), ...mergedAtomicity],
  };
}
