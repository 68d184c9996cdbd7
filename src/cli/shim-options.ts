import { type Command, Option } from "commander";
import type { Model } from "../model/model.ts";
import { type CostProfile, getProfile, profileNames } from "../synth/costs.ts";
import type { ShimOptions } from "../synth/options.ts";
import { POLICIES } from "../synth/shim.ts";
import { displayName, meansFile, readText } from "./files.ts";
import { choice } from "./options.ts";
import { warn } from "./output.ts";

/** What commander makes of the flags below. */
export type ShimFlags = Omit<ShimOptions, "costs"> & { readonly costs?: string };

export function costsOption(): Option {
  return new Option("--costs <profile>", `cost profile: ${profileNames().join(", ")} or a file`);
}

/** The flags of every command that synthesises a shim. */
export function addShimFlags(command: Command): Command {
  return command
    .addOption(
      choice("--policy <policy>", "cheapest in the long run, or the paper's Algorithm 1", POLICIES).default("optimal"),
    )
    .option(
      "--level <level>",
      "feature level or extensions of the downstream model, such as armv8.0 or zalasr+zacas (default: its highest level, and no extension)",
    )
    .option("--fences-only", "use no acquire or release accesses")
    .option("--plain-inputs", "also take ld.plain and st.plain, for accesses with no acquire or release form")
    .option("--keep-fences", "emit each upstream fence in its place, for device memory")
    .option("--no-dependencies", "do not rely on the translator to preserve dependencies")
    .addOption(costsOption());
}

/** `models` are those in use, whose names a profile may hold besides the catalogue's. */
export async function loadCosts(nameOrPath: string | undefined, models: readonly Model[]): Promise<CostProfile> {
  if (nameOrPath === undefined || !meansFile(nameOrPath) || profileNames().includes(nameOrPath.toLowerCase()))
    return getProfile(nameOrPath);
  const text = readText(nameOrPath);
  const { readCostsFor } = await import("../synth/read-costs.ts");
  const { profile, warnings } = readCostsFor(models, text, displayName(nameOrPath));
  warnings.forEach(warn);
  return profile;
}

export async function shimOptions(flags: ShimFlags, models: readonly Model[]): Promise<ShimOptions> {
  const { policy, level, fencesOnly, plainInputs, keepFences, dependencies } = flags;
  return {
    policy,
    level,
    fencesOnly,
    plainInputs,
    keepFences,
    dependencies,
    costs: await loadCosts(flags.costs, models),
  };
}
