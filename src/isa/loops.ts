import type { Access, Model } from "../model/model.ts";
import { cached } from "../text/cached.ts";

const known = new WeakMap<Model, Access[]>();

function isExclusive(access: Access, operation: string): boolean {
  return access.name.startsWith(`${operation}.excl`);
}

/**
 * Every retry loop of the model's exclusive pairs, as an `rmw` and as a `cas`. The model lists those that a shim may
 * emit. People write the others too, and these get names such as `cas.ld.excl.acq+st.excl.rel`.
 */
export function loopsOf(model: Model): readonly Access[] {
  const loopOf = (operation: "rmw" | "cas", load: Access, store: Access): Access =>
    model.accesses.find(
      (access) => access.operation === operation && access.loop?.join() === [load.name, store.name].join(),
    ) ?? {
      name: `${operation}.${load.name}+${store.name}`,
      operation,
      read: load.read,
      write: store.write,
      failed: operation === "cas" ? load.read : undefined,
      loop: [load.name, store.name],
      only: "downstream",
    };
  return cached(known, model, () => {
    const [loads, stores] = ["ld", "st"].map((half) => model.accesses.filter((access) => isExclusive(access, half)));
    return loads.flatMap((load) => stores.flatMap((store) => [loopOf("rmw", load, store), loopOf("cas", load, store)]));
  });
}

/** Every access that a sequence of the model's instructions can be. */
export function spellableAccesses(model: Model): Access[] {
  return [...new Set([...model.accesses, ...loopsOf(model)])];
}
