import { UNDEFINED } from "./cat/axioms.ts";
import type { Outcomes } from "./outcomes.ts";

const KINDS = { exists: "Allowed", "~exists": "Forbidden", forall: "Required" } as const;

/** An entry of a log in herd7's format, without its lines for time and hash. */
export function logEntry(outcomes: Outcomes): string {
  const { name, quantifier, places, states, positive, negative, flags = [] } = outcomes;
  const verdict = flags.includes(UNDEFINED) ? "Undef" : outcomes.ok ? "Ok" : "No";
  const [agreeing, disagreeing] = quantifier === "~exists" ? [negative, positive] : [positive, negative];
  return [
    `Test ${name} ${KINDS[quantifier]}`,
    `States ${states.length}`,
    ...states.map((values) => values.map((value, index) => `${places[index]}=${value};`).join(" ")),
    `${outcomes.loopBoundHit ? "Loop " : ""}${verdict}`,
    "Witnesses",
    `Positive: ${agreeing} Negative: ${disagreeing}`,
    ...flags.map((flag) => `Flag ${flag}`),
    `Condition ${quantifier} (${outcomes.condition})`,
    `Observation ${name} ${outcomes.observation} ${positive} ${negative}`,
    "",
  ].join("\n");
}
