/** The flags that say what a placement is to minimise, for `fence` and `survey`. */
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { type Profile, readProfile, samplesOf } from "../asm/profile/callgrind.ts";
import type { BinaryProfile } from "../asm/survey/lowering.ts";
import { InputError } from "../text/errors.ts";
import { attempt, displayName, MEBIBYTE, readText } from "./files.ts";
import { choice } from "./options.ts";

const MAX_BYTES = 128 * MEBIBYTE;

export interface PlacementFlags {
  readonly objective?: "time" | "size";
  readonly profile?: string;
}

/** `source` says where a profile comes from. */
export function addPlacementFlags(command: Command, source: string): Command {
  return command
    .addOption(
      choice("--objective <goal>", "place for the least time, or the least code (default: time)", ["time", "size"]),
    )
    .option("--profile <file>", `weigh the code by how often it ran: the output of ${source}`);
}

export function loadProfile(path: string): Profile {
  return readProfile(readText(path, MAX_BYTES), displayName(path));
}

/** What a profile may call a file. Callgrind records a library by the target of its symbolic link. */
export function pathsOf(path: string): string[] {
  if (path === "-") return [displayName(path)];
  return attempt("read", path, () => [resolve(path), realpathSync(path)]);
}

export function loadBinaryProfile(path: string, binary: string): BinaryProfile {
  const profile = loadProfile(path);
  if (profile.objects.size === 0) {
    throw new InputError("this profile has no addresses; record it with --dump-instr=yes", { file: profile.file });
  }
  const advice = "give the binary by its path, and a profile of a run that uses it";
  return { profile, samples: samplesOf(profile, profile.objects, pathsOf(binary), advice) };
}
