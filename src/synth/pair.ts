import { fencesOf, levelOf } from "../model/levels.ts";
import { type Access, type Fence, type Model, servesAs } from "../model/model.ts";
import { type AccessInput, accessInputs, type Event, formsOf, outcomesOf, plainInputs } from "../model/operations.ts";
import { InputError } from "../text/errors.ts";
import { checkLimit } from "./limits.ts";
import type { ShimOptions } from "./options.ts";

/** An upstream event, and the downstream kind that carries it out. */
export interface Lowered extends Event {
  readonly as: string;
}

/** One way to emit an upstream access. */
export interface Form {
  readonly name: string;
  readonly outcomes: readonly (readonly Lowered[])[];
}

export interface PairInput extends AccessInput {
  readonly forms: readonly Form[];
}

/** Two models, cut down to what the options let a shim take in and put out. */
export interface Pair {
  readonly upstream: Model;
  readonly downstream: Model;
  readonly accesses: readonly PairInput[];
  readonly upstreamFences: readonly Fence[];
  readonly downstreamFences: readonly Fence[];
  readonly dependencies: boolean;
}

function lower(access: Access, form: Access): Form {
  const carriers = outcomesOf(form);
  const outcomes = outcomesOf(access).map((events, i) =>
    events.map((event, j) => ({ ...event, as: carriers[i][j].kind })),
  );
  return { name: form.name, outcomes: access.conditional ? [...outcomes, []] : outcomes };
}

export function pairUp(upstream: Model, downstream: Model, options: ShimOptions): Pair {
  const level = levelOf(downstream, options.level);
  const plainOnly = options.fencesOnly || options.policy === "paper";
  const inputs = [...accessInputs(upstream), ...(options.plainInputs ? plainInputs(upstream) : [])];
  const accesses = inputs.map((input) => {
    const forms = formsOf(downstream, input.access.operation, level).slice(
      0,
      plainOnly || input.plainOnly ? 1 : undefined,
    );
    if (forms.length === 0)
      throw new InputError(`${downstream.name} has no ${input.access.operation} at feature level ${level}`);
    return { ...input, forms: forms.map((form) => lower(input.access, form)) };
  });
  const pair = {
    upstream,
    downstream,
    accesses,
    upstreamFences: upstream.fences.filter(servesAs("upstream")),
    downstreamFences: fencesOf(downstream, level),
    dependencies: options.dependencies ?? true,
  };
  checkLimit("pairs of an upstream and a downstream kind", eventsOf(pair).length);
  return pair;
}

/** Adds each plain input whose form the pair already uses. On a model with no fence, one may be missing. */
export function withPlainInputs(pair: Pair, { level }: ShimOptions): Pair {
  const added = plainInputs(pair.upstream).flatMap((input) => {
    const [plain] = formsOf(pair.downstream, input.access.operation, level);
    const form = pair.accesses.find(({ access }) => access === input.access)?.forms[0];
    return form?.name === plain.name ? [{ ...input, forms: [form] }] : [];
  });
  return { ...pair, accesses: [...pair.accesses.filter(({ plainOnly }) => !plainOnly), ...added] };
}

export function eventKey({ kind, writes, as }: Lowered): string {
  return `${kind} ${writes} ${as}`;
}

/** Every distinct event that the pair's accesses can make. */
export function eventsOf({ accesses }: Pair): Lowered[] {
  const events = accesses.flatMap(({ forms }) => forms.flatMap(({ outcomes }) => outcomes.flat()));
  return [...new Map(events.map((event) => [eventKey(event), event])).values()];
}
