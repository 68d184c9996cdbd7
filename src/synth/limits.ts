import { LimitError } from "../text/errors.ts";

const LIMITS = {
  "pairs of an upstream and a downstream kind": 96,
  states: 4096,
  "distinct pending orderings": 1024,
  "fence sequences": 256,
  transitions: 500_000,
};

/** Stops a synthesis that a model has made explode. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new LimitError(
    `this pair needs more than the limit of ${LIMITS[what]} ${what}; try the other policy or --fences-only, or give the models fewer kinds or fences`,
  );
}
