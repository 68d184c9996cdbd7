import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { type CostProfile, getProfile, profileNames } from "../synth/costs.ts";
import type { ShimOptions } from "../synth/options.ts";
import { POLICIES } from "../synth/shim.ts";
import { displayName, readText } from "./files.ts";
import { choice } from "./options.ts";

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
    .option("--level <level>", "feature level of the downstream model, such as armv8.0 (default: its highest)")
    .option("--fences-only", "use no acquire or release accesses")
    .option("--keep-fences", "emit each upstream fence in its place, for device memory")
    .option("--no-dependencies", "do not rely on the translator to preserve dependencies")
    .addOption(costsOption());
}

export async function loadCosts(nameOrPath = "default"): Promise<CostProfile> {
  const isFile = nameOrPath === "-" || /[/\\.]/.test(nameOrPath) || existsSync(nameOrPath);
  if (!isFile || profileNames().includes(nameOrPath.toLowerCase())) return getProfile(nameOrPath);
  const text = readText(nameOrPath);
  const { readCosts } = await import("../synth/read-costs.ts");
  return readCosts(text, displayName(nameOrPath));
}

export async function shimOptions(flags: ShimFlags): Promise<ShimOptions> {
  const { policy, level, fencesOnly, keepFences, dependencies } = flags;
  return { policy, level, fencesOnly, keepFences, dependencies, costs: await loadCosts(flags.costs) };
}
