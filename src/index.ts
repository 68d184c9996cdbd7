export { type Outcomes, runLitmus } from "./check/run.ts";
export { checkHistory, type HistoryVerdict } from "./history/check.ts";
export type { History, Operation as HistoryOperation } from "./history/history.ts";
export type { HistoryModel, View as HistoryView } from "./history/model.ts";
export { historyModels } from "./history/models.ts";
export { parseHistory } from "./history/parse.ts";
export type { HistoryOptions } from "./history/problem.ts";
export { readLitmus } from "./litmus/read.ts";
export { ArmorError, InputError, LimitError } from "./text/errors.ts";
