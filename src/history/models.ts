// README.md, beside this file, gives the source of each model, and says where and why it departs from that source.
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { History, HistoryOperation } from "./history.ts";
import type { HistoryModel, Relation, View } from "./model.ts";
import {
  access,
  acquire,
  among,
  any,
  both,
  dependency,
  drain,
  either,
  fenced,
  followedBy,
  from,
  labelled,
  load,
  lock,
  lockCovers,
  not,
  own,
  po,
  poWhere,
  read,
  realTime,
  release,
  sameLocation,
  sameLock,
  store,
  sync,
  throughOwnWrite,
  update,
  write,
} from "./relations.ts";

const coherence = both(sameLocation, among(write));
/** With a shared order, this says that a write reaches its own processor first: no value comes from the future. */
const issuerFirst = from(any, own);
const twoWayLocks = either(fenced, poWhere(from(lock, any), from(any, lock)));
const oneWayLocks = either(fenced, poWhere(from(acquire, any), from(any, release), sameLock));
const twoWaySyncs = either(fenced, poWhere(from(sync, any), from(any, sync)));
const allButStoreToLoad = poWhere(from(read, access), among(write));
const ibm370 = either(allButStoreToLoad, poWhere(sameLocation), twoWayLocks);

const ownAndWrites = {
  views: "per-processor",
  holds: (op: HistoryOperation, view: View): boolean => own(op, view) || !load(op, view),
} as const;

// Release consistency and its descendants.
const ownOrder = both(po, among(own));
const ownOrderPc = both(ownOrder, either(sameLocation, not(both(among(labelled), from(store, load)))));
const releasedWrites = both(po, coherence, from(any, followedBy(release)));
const syncTimes = both(among(sync), realTime);
const perLock = either(ownOrderPc, releasedWrites, fenced, both(sameLock, either(po, realTime)));
const lockOrder = either(sameLock, both(among(lock), ownOrder));

// A view has a release where it reaches all processors. Its issuer may read it earlier, and an acquire any own store.
const mayReadEarly = both(from(store, load), either(from(release, any), from(any, acquire)));
const itaniumPairs = either(poWhere(both(sameLocation, not(among(load)), not(mayReadEarly))), oneWayLocks);
const itanium = (pairs: Relation): Relation => either(pairs, both(from(load, any), throughOwnWrite(pairs)));
const itaniumViews = {
  ...ownAndWrites,
  forwarding: true,
  agrees: either(coherence, issuerFirst, from(any, release), from(any, update), from(any, drain)),
};

function untimed({ operations }: History): string | undefined {
  const bare = operations.find((op) => op.kind === "access" && !op.time);
  return bare && `needs a time on every access, such as ${bare.text}@1-2 in ${bare.processor}`;
}

function ignoredSynchronisation({ operations }: History): string[] {
  const found = operations.some((op) => op.kind !== "access" || op.acquire || op.release);
  return found ? ["locks, labels, fences and barriers have no effect"] : [];
}

function undeclaredGuards({ guards }: History): string[] {
  return [...guards]
    .filter(([, { declared }]) => !declared)
    .map(
      ([name, { locations }]) =>
        `no "${name} guards" line, so it is taken to guard ${locations.join(" ") || "nothing"}`,
    );
}

export const historyModels: readonly HistoryModel[] = [
  {
    name: "atomic",
    aliases: ["strict", "linearizable", "linearisable", "linearizability", "linearisability"],
    title: "atomic consistency",
    views: "one",
    orders: either(po, fenced, realTime),
    cannotJudge: untimed,
  },
  {
    name: "sc",
    aliases: ["sequential", "seq"],
    title: "sequential consistency",
    views: "one",
    orders: either(po, fenced),
  },
  { name: "causal", title: "causal consistency", views: "per-processor", orders: either(po, fenced), causal: true },
  {
    name: "pc",
    aliases: ["processor", "pcg", "goodman", "goodman-pc"],
    title: "processor consistency (Goodman)",
    ...ownAndWrites,
    orders: either(po, fenced),
    agrees: coherence,
  },
  { name: "pram", aliases: ["fifo"], title: "pipelined RAM", ...ownAndWrites, orders: either(po, fenced) },
  {
    name: "cache",
    aliases: ["coherence", "coherent"],
    title: "cache consistency",
    views: "per-location",
    orders: po,
    notes: ignoredSynchronisation,
  },
  {
    name: "slow",
    title: "slow memory",
    views: "per-processor",
    holds: (op, view) => write(op, view) || (read(op, view) && own(op, view)),
    orders: poWhere(among(own), coherence),
    notes: ignoredSynchronisation,
  },
  { name: "ibm370", aliases: ["370", "tso*", "naeem-tso"], title: "IBM 370", views: "one", orders: ibm370 },
  {
    name: "tso",
    aliases: ["total-store-order", "sparc-tso", "x86-tso", "x86"],
    title: "total store order",
    views: "one",
    orders: either(allButStoreToLoad, twoWayLocks),
    forwarding: true,
  },
  {
    name: "pso",
    aliases: ["partial-store-order", "sparc-pso"],
    title: "partial store order",
    views: "one",
    orders: either(poWhere(from(read, access), coherence), twoWayLocks),
    forwarding: true,
  },
  {
    name: "dash",
    aliases: ["pcd", "dash-pc"],
    title: "processor consistency (DASH)",
    ...ownAndWrites,
    orders: ibm370,
    agrees: either(coherence, both(among(write), issuerFirst), among(drain)),
  },
  {
    name: "wo",
    aliases: ["wc", "weak", "wosc"],
    title: "weak ordering",
    views: "per-processor",
    orders: either(ownOrder, both(po, coherence, from(any, followedBy(sync))), twoWaySyncs, syncTimes),
    agrees: among(sync),
  },
  {
    name: "rc",
    aliases: ["rcsc", "release", "eager-release", "erc"],
    title: "release consistency (RCsc)",
    views: "per-processor",
    orders: either(ownOrder, releasedWrites, oneWayLocks, syncTimes),
    agrees: among(sync),
  },
  {
    name: "rcpc",
    aliases: ["wopc"],
    title: "release consistency (RCpc)",
    ...ownAndWrites,
    orders: either(perLock, oneWayLocks),
    agrees: either(lockOrder, both(among(labelled), among(write), either(coherence, issuerFirst)), among(drain)),
  },
  {
    name: "lrc",
    aliases: ["lazy", "lazy-release"],
    title: "lazy release consistency",
    ...ownAndWrites,
    orders: either(perLock, oneWayLocks),
    agrees: lockOrder,
  },
  {
    name: "entry",
    aliases: ["ec"],
    title: "entry consistency",
    ...ownAndWrites,
    orders: either(
      perLock,
      lockCovers((name, { location = "" }, { history }) => !!history.guards.get(name)?.locations.includes(location)),
    ),
    agrees: lockOrder,
    notes: undeclaredGuards,
  },
  {
    name: "scope",
    aliases: ["scc"],
    title: "scope consistency",
    ...ownAndWrites,
    orders: either(
      perLock,
      lockCovers((name, { holding }) => holding.includes(name)),
    ),
    agrees: lockOrder,
  },
  {
    name: "naeem-pso",
    aliases: ["pso*"],
    title: "partial store order, no forwarding",
    views: "one",
    orders: either(poWhere(from(read, access), sameLocation), twoWayLocks),
  },
  {
    name: "naeem-wc",
    title: "weak consistency, one memory",
    views: "one",
    orders: either(poWhere(sameLocation), twoWaySyncs),
  },
  {
    name: "naeem-rc",
    title: "release consistency, one memory",
    views: "one",
    orders: either(poWhere(sameLocation), oneWayLocks),
  },
  {
    name: "prc",
    aliases: ["protected-release", "naeem-prc"],
    title: "protected release consistency",
    views: "one",
    orders: either(
      poWhere(sameLocation),
      both(among(lock), oneWayLocks),
      lockCovers((_, { holding }) => holding.length > 0),
      fenced,
    ),
  },
  {
    name: "itanium",
    aliases: ["ia64", "itanium-with-dependencies"],
    title: "Itanium",
    ...itaniumViews,
    orders: itanium(either(itaniumPairs, both(among(own), dependency))),
  },
  {
    name: "itanium-nodep",
    aliases: ["itanium-dep", "itanium-nodeps", "ia64-nodep"],
    title: "Itanium without dependencies",
    ...itaniumViews,
    orders: itanium(itaniumPairs),
  },
];

function plain(name: string): string {
  return name.toLowerCase().replace(/[\s_()-]|['’]s\b|(consistency|order|ordering|memory)$/g, "");
}

export function findHistoryModel(name: string): HistoryModel {
  const namesOf = (model: HistoryModel): string[] => [model.name, ...(model.aliases ?? [])];
  const found = historyModels.find((model) =>
    [...namesOf(model), model.title ?? model.name].some((known) => plain(known) === plain(name)),
  );
  if (found) return found;
  throw new InputError(unknownName("history model", name, historyModels.flatMap(namesOf)));
}
