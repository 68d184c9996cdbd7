import type { Command } from "commander";
import { conflictingReads } from "../../history/blame.ts";
import { type HistoryVerdict, historyJudge } from "../../history/check.ts";
import type { History } from "../../history/history.ts";
import type { HistoryModel } from "../../history/model.ts";
import { findHistoryModel, historyModels } from "../../history/models.ts";
import { parseHistory } from "../../history/parse.ts";
import { DEFAULT_MAX_STEPS, type HistoryOptions } from "../../history/problem.ts";
import { summaryLines, verdictData, verdictLines } from "../../history/report.ts";
import { alignColumns } from "../../text/columns.ts";
import { LimitError } from "../../text/errors.ts";
import { displayName, readText } from "../files.ts";
import { choice, wholeNumber } from "../options.ts";
import { BAD_INPUT, exitWith, NEGATIVE_FINDING, printJson, printLines, progress, warn } from "../output.ts";

const LOCKS: readonly string[] = ["exclusive", "overlapping"];

interface Options extends HistoryOptions {
  readonly model?: string;
  readonly json?: boolean;
}

function help(): string {
  const models = historyModels.map(({ name, title = "", aliases = [] }) => [
    `  ${name}`,
    title,
    aliases.slice(0, 3).join(", "),
  ]);
  return `
A history has a line for each processor, or ";" between them:
  P1: w(x)1 r(y)0
  P2: w(y)1 r(x)0

Operations:
  r(x)1  w(x)1  rmw(x)0->1      accesses, with labels as in r.acq, w.rel, w.sync
  acq(l)  rel(l)  bar           locks, and a barrier at which processors meet
  fence  fence.sl  stbar        a full fence, and partial ones (ll, ls, sl, ss)
  sync  S                       the synchronisation of weak ordering: a full fence
  branch  dep                   all later accesses, or the next, depend on the last read
  w(x)1@3-7                     issued at time 3, finished at 7
Other lines: "init x=2 y=5", "l guards x y", "version 1", "# comment".

Models:
${alignColumns(models).join("\n")}

Exit status with --model: 0 valid, 1 invalid, 2 not judged or bad input.
Without it: 0, or 2 for bad input or a search that was stopped.

Examples:
  armor history run.history
  echo 'P1: w(x)1 r(y)0; P2: w(y)1 r(x)0' | armor history - --model tso`;
}

/** A search that is stopped leaves its own model unjudged, and the others still run. */
function verdictOf(judge: ReturnType<typeof historyJudge>, model: HistoryModel): HistoryVerdict {
  try {
    return judge(model);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    exitWith(BAD_INPUT);
    return { model: model.name, valid: null, reason: `${error.reason}; raise it with --max-steps`, notes: [] };
  }
}

function underOne(history: History, model: HistoryModel, options: Options): void {
  const verdict = verdictOf(historyJudge(history, options), model);
  const conflict = verdict.valid === false ? conflictingReads(history, model, options) : [];
  if (options.json) printJson(verdictData(history, verdict, conflict));
  if (verdict.valid === null) {
    warn(`${history.file}: not judged under ${model.name}: ${verdict.reason}`);
    exitWith(BAD_INPUT);
    return;
  }
  if (!options.json) printLines(verdictLines(history, verdict, conflict));
  if (!verdict.valid) exitWith(NEGATIVE_FINDING);
}

function underAll(history: History, options: Options): void {
  const judge = historyJudge(history, options);
  const shown = progress("models");
  const verdicts = historyModels.map((model, done) => {
    shown.update(done, historyModels.length);
    return verdictOf(judge, model);
  });
  shown.clear();
  if (options.json) printJson({ models: verdicts.map((verdict) => verdictData(history, verdict)) });
  else printLines(summaryLines(verdicts));
}

export function define(command: Command): void {
  command
    .summary("judge an execution history under the classic consistency models")
    .description("Decide whether an execution history is valid under a consistency model, and show witness orders.")
    .argument("<file>", "the history, or - for standard input")
    .option("-m, --model <name>", "one model, with witness orders (default: a verdict under each)")
    .addOption(
      choice("--locks <kind>", "whether critical sections on one lock exclude each other", LOCKS).default("exclusive"),
    )
    .option("--max-steps <n>", "stop a model's search after this many steps", wholeNumber(1), DEFAULT_MAX_STEPS)
    .option("--json", "print JSON")
    .addHelpText("after", help)
    .action((file: string, options: Options) => {
      const model = options.model === undefined ? undefined : findHistoryModel(options.model);
      const history = parseHistory(readText(file), displayName(file));
      if (model) underOne(history, model, options);
      else underAll(history, options);
    });
}
