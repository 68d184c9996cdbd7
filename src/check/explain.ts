/** Why an outcome is allowed or forbidden. */

import { printProposition } from "../litmus/print.ts";
import { printInstruction } from "../litmus/spelling.ts";
import { type LitmusTest, locate, type Proposition } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { alignColumns } from "../text/columns.ts";
import type { Candidate } from "./candidate.ts";
import type { Edge } from "./cycle.ts";
import { INITIAL } from "./execution.ts";
import { cast } from "./final-state.ts";
import type { Violation } from "./model.ts";
import { filtered } from "./outcomes.ts";
import { Search, type SearchOptions } from "./search.ts";

interface ExplainedEvent {
  readonly thread: number;
  readonly kind: "read" | "write" | "fence";
  /** The variable, or the name of the fence. */
  readonly name: string;
  /** Absent for a fence, and for a value that rests on itself. */
  readonly value?: string;
  readonly instruction: string;
  readonly line?: number | undefined;
}

export interface Explanation {
  readonly test: string;
  readonly model: string;
  readonly outcome: string;
  readonly allowed: boolean;
  /** A witness if the outcome is allowed, else one candidate that has it. Empty if none has. */
  readonly events: readonly ExplainedEvent[];
  /** The `rf`, `co` and `fr` edges of that execution, without those that follow from the others. */
  readonly edges: readonly Edge[];
  readonly violation?: Violation;
}

function describe(candidate: Candidate, { types }: Search): Pick<Explanation, "events" | "edges"> {
  const { test, readsFrom } = candidate;
  const events = candidate.events.map(({ thread, kind, name }, event): ExplainedEvent => {
    const index = candidate.instructionAt(event);
    const value = kind === "fence" ? undefined : candidate.valueAt(event);
    return {
      thread,
      kind,
      name,
      ...(value !== undefined && { value: String(cast(types.of(name), value)) }),
      instruction: printInstruction(DIALECTS[test.dialect], test.threads[thread][index]) ?? kind,
      line: locate(test, thread, index).line,
    };
  });
  const edges = candidate.variables.flatMap(({ reads, order }) => [
    ...order.slice(1).map((to, rank) => ({ from: order[rank], to, relation: "co" })),
    ...reads.flatMap((read) => {
      const source = readsFrom[read];
      const next = order[order.indexOf(source) + 1];
      return [
        ...(source === INITIAL ? [] : [{ from: source, to: read, relation: "rf" }]),
        ...(next === undefined ? [] : [{ from: read, to: next, relation: "fr" }]),
      ];
    }),
  ]);
  return { events, edges };
}

/** Explains the test's condition, or for `forall` its failure, since that is the outcome to look for. */
export function explain(test: LitmusTest, options: SearchOptions = {}): Explanation {
  const outcome: Proposition = test.quantifier === "forall" ? { kind: "not", term: test.condition } : test.condition;
  const goal = filtered(test, outcome);
  const search = new Search(test, options);
  const heading = { test: test.name, model: search.model.name, outcome: printProposition(test.dialect, outcome) };
  let explanation: Explanation = { ...heading, allowed: false, events: [], edges: [] };

  const visit = (candidate: Candidate, incoherent: boolean): boolean => {
    const allowed = !incoherent && search.allowed() > 0;
    if (allowed) explanation = { ...heading, allowed, ...describe(candidate, search) };
    else if (!explanation.violation) {
      const violation = search.judge().violation();
      explanation = { ...heading, allowed, ...describe(candidate, search), violation };
    }
    return allowed || incoherent;
  };
  const found = search.run({ goal, visit: (candidate) => visit(candidate, false) });
  if (!found && !explanation.violation)
    search.run({ goal, incoherent: true, visit: (candidate) => visit(candidate, true) });
  return explanation;
}

/** a to z, then aa, ab and so on. */
export function eventName(event: number): string {
  return (event < 26 ? "" : eventName(Math.floor(event / 26) - 1)) + String.fromCharCode(97 + (event % 26));
}

export function eventText({ kind, name, value }: ExplainedEvent): string {
  return kind === "fence" ? name : `${kind === "read" ? "R" : "W"} ${name}=${value ?? "?"}`;
}

export function verdictText({ model, outcome, allowed }: Explanation): string {
  return `${model} ${allowed ? "allows" : "forbids"} ${outcome}`;
}

export function shapeOf({ cycle }: Violation): "cycle" | "path" {
  return cycle[0]?.from === cycle.at(-1)?.to ? "cycle" : "path";
}

export function explanationLines(explanation: Explanation): string[] {
  const { events, edges, allowed, violation } = explanation;
  const verdict = verdictText(explanation);
  if (!allowed && !violation) return [`${verdict}: no execution computes these values, in whatever order.`];
  const rows = events.map((event, number) => {
    const source = (relation: string): Edge | undefined =>
      edges.find((edge) => edge.to === number && edge.relation === relation);
    const [rf, co] = [source("rf"), source("co")];
    const origin = rf ? `reads ${eventName(rf.from)}` : "reads the initial value";
    const note = event.kind === "read" ? origin : co ? `overwrites ${eventName(co.from)}` : "";
    return [
      `  ${eventName(number)}:`,
      `P${event.thread}`,
      event.instruction,
      event.kind === "fence" ? "" : eventText(event),
      note,
    ];
  });
  if (!violation) return [`${verdict}. A witness:`, ...alignColumns(rows)];
  const { axiom, cycle } = violation;
  const steps = cycle.map(({ to, relation }) => ` -${relation}-> ${eventName(to)}`).join("");
  const how = steps && ` by the ${shapeOf(violation)} ${eventName(cycle[0].from)}${steps}`;
  return [
    `${verdict}. Every execution that ends so breaks an axiom. One of them:`,
    ...alignColumns(rows),
    `It breaks "${axiom}"${how}`,
  ];
}
