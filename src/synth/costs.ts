import files from "most:costs";
import type { Fence, Model } from "../model/model.ts";
import { LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { cellAt, type Heading } from "../most/table.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";

type Numbers = Readonly<Record<string, number>>;
type ByModel = Readonly<Record<string, Numbers>>;

/** What operations cost and how often they come. Names are in lower case. */
export interface CostProfile {
  readonly name: string;
  /** Relative frequency of each upstream input. `other` is that of each input not listed. */
  readonly mix: Numbers;
  /** By downstream model: the cost of a fence, or of an access beyond that of the plain one. */
  readonly costs?: ByModel | undefined;
  /** For what `costs` does not list. Without `fence`, a fence costs by how much it orders. */
  readonly defaults?: { readonly fence?: number | undefined; readonly access?: number | undefined } | undefined;
  /** What the costs count, such as `ns`. */
  readonly unit?: string | undefined;
  /** As `costs`: how far the measurements of each cost lay apart. No choice depends on it. */
  readonly spread?: ByModel | undefined;
  /** As `costs`, in bytes of code. The default profile gives those that are not listed. */
  readonly sizes?: ByModel | undefined;
}

const profiles = files as Readonly<Record<string, CostProfile>>;
const ESTIMATE = { fence: 4, pair: 2, storeToLoad: 8, cumulativeCell: 1, access: 4 };
const USUAL_FENCE_SIZE = 4;

export function profileNames(): string[] {
  return Object.keys(profiles);
}

export function getProfile(profile: CostProfile | string = "default"): CostProfile {
  if (typeof profile !== "string") return profile;
  if (Object.hasOwn(profiles, profile.toLowerCase())) return profiles[profile.toLowerCase()];
  throw new InputError(unknownName("cost profile", profile, profileNames()));
}

function own<Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name.toLowerCase()) ? record[name.toLowerCase()] : undefined;
}

function estimate({ table }: Fence, { ppo }: Model): number {
  const adds = (row: Heading, column: Heading): boolean =>
    (cellAt(table, row, column).least & ~cellAt(ppo, row, column).least) !== 0;
  let cost = ESTIMATE.fence;
  for (const from of PLAIN_KINDS.keys()) {
    for (const to of PLAIN_KINDS.keys()) {
      const isDear = from === STORE && to === LOAD;
      if (adds({ kind: from }, { kind: to, address: "different" }))
        cost += isDear ? ESTIMATE.storeToLoad : ESTIMATE.pair;
      if (adds({ kind: from, cumulative: true }, { kind: to, cumulative: true })) {
        cost += ESTIMATE.cumulativeCell;
      }
    }
  }
  return cost;
}

function listed(numbers: ByModel | undefined, { name, aliases }: Model, operation: string): number | undefined {
  return [name, ...aliases].map((model) => own(own(numbers, model), operation)).find((found) => found !== undefined);
}

/** The fence of this name, or the one that it is the substitute for. */
function fenceFor({ fences }: Model, operation: string): Fence | undefined {
  return fences.find(({ name, substitute }) => name === operation || substitute?.name === operation);
}

/** The cost of one downstream operation. A substitute that the profile does not list costs what its fence does. */
export function costOf(profile: CostProfile, downstream: Model, operation: string): number {
  const fence = fenceFor(downstream, operation);
  const cost = listed(profile.costs, downstream, operation) ?? (fence && listed(profile.costs, downstream, fence.name));
  if (cost !== undefined) return cost;
  if (fence) return profile.defaults?.fence ?? estimate(fence, downstream);
  return operation.includes(".") ? (profile.defaults?.access ?? ESTIMATE.access) : 0;
}

/** The bytes of code that a fence takes, or that an access takes beyond the plain one. */
export function sizeOf(profile: CostProfile, downstream: Model, operation: string): number {
  const size = listed(profile.sizes, downstream, operation) ?? listed(profiles.default.sizes, downstream, operation);
  return size ?? (fenceFor(downstream, operation) ? USUAL_FENCE_SIZE : 0);
}

/** The probability of each of `inputs`. */
export function probabilities({ mix, name }: CostProfile, inputs: readonly string[]): number[] {
  const weights = inputs.map((input) => own(mix, input) ?? mix.other ?? 0);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0)) throw new InputError(`the mix of the cost profile ${name} gives no input any weight`);
  return weights.map((weight) => weight / total);
}
