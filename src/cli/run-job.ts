/** The work of `armor run` on one file, which any thread may do. */
import type { CatSource } from "../cat/source.ts";
import { explain, explanationLines } from "../check/explain.ts";
import { logEntry } from "../check/log.ts";
import { nativeAxioms, sourceAxioms } from "../check/models/index.ts";
import { outcomesOf } from "../check/outcomes.ts";
import { explanationDot } from "../check/picture.ts";
import { meaningOf } from "../check/run.ts";
import { readLitmus, withOutcome } from "../litmus/read.ts";
import type { Model } from "../model/model.ts";
import { InputError } from "../text/errors.ts";
import { displayName, readText } from "./files.ts";
import { readTest } from "./run-read.ts";

export interface RunSettings {
  /** A name in the catalogue, or what a model file or a cat file holds. */
  readonly model?: string | Model | CatSource | undefined;
  /** For the catalogue's cat files. */
  readonly variant?: readonly string[];
  readonly unroll: number;
  readonly limit: number;
  readonly outcome?: string;
  readonly explain?: boolean;
  readonly picture?: string;
  readonly json?: boolean;
}

/** A file to run, or why one could not be found. */
export type Job = { readonly path: string } | { readonly file: string | undefined; readonly error: string };

export interface Report {
  /** A log entry, or an item of the JSON array. */
  readonly output: string;
  readonly messages: readonly string[];
  readonly failed: boolean;
  readonly dot?: string | undefined;
}

export function jobRunner(settings: RunSettings): (job: Job) => Report {
  const { model, variant, unroll, limit } = settings;
  const given =
    model === undefined
      ? model
      : typeof model === "object" && "files" in model
        ? sourceAxioms(model)
        : meaningOf(model, variant);

  const failure = (file: string | undefined, error: string): Report => ({
    output: settings.json ? JSON.stringify({ file, error }) : "",
    messages: [error],
    failed: true,
  });

  const run = (path: string): Report => {
    const file = displayName(path);
    const written = readLitmus(path === "-" || settings.picture ? readText(path) : readTest(path), file);
    const test = settings.outcome === undefined ? written : withOutcome(written, settings.outcome);
    const options = { model: given ?? nativeAxioms(test.dialect, variant), unroll, limit };
    const outcomes = outcomesOf(test, options);
    const explanation = settings.explain || settings.picture ? explain(test, options) : undefined;
    const shown = settings.explain ? explanation : undefined;
    return {
      output: settings.json
        ? JSON.stringify({ file, ...outcomes, explanation: shown })
        : `${logEntry(outcomes)}${shown ? `\n${explanationLines(shown).join("\n")}\n` : ""}\n`,
      messages: outcomes.warnings,
      failed: false,
      dot: settings.picture && explanation && explanationDot(explanation),
    };
  };

  return (job) => {
    if ("error" in job) return failure(job.file, job.error);
    try {
      return run(job.path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const file = displayName(job.path);
      return failure(file, error.location.file === file ? error.message : `${file}: ${error.message}`);
    }
  };
}
