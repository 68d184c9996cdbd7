/** A verification or an audit, as lines of text. */
import { match } from "ts-pattern";
import { hasUsualName } from "./cycles/counterexample.ts";
import type { Audit, Clashing } from "./mapping/audit.ts";
import { describeSteps } from "./monitor/fault.ts";
import type { Verdict, Verification } from "./verdict.ts";

const count = (number: number): string => number.toLocaleString("en-US");
const sequence = (emit: readonly string[]): string => `\`${emit.join("; ") || "nothing"}\``;
const operation = ({ input, when }: Pick<Clashing, "input" | "when">): string =>
  when ? `${input} that ${when}` : input;

const inWords = (verdict: Verdict): string =>
  match(verdict)
    .with("proved", () => "proved sound")
    .with("bounded", () => "sound within the bound")
    .with("unsound", "undecided", (word) => word)
    .exhaustive();

function monitor({ failingStream, failingStreamIsHarmless }: Verification): string[] {
  if (!failingStream) return ["monitor: every ordering is enforced, on streams of any length"];
  return [
    `monitor: fails on ${describeSteps(failingStream.steps)}`,
    `  ${failingStream.reason}`,
    ...(failingStreamIsHarmless ? ["  that stream was run as litmus tests, and loses nothing"] : []),
  ];
}

function proof({ verdict, whyNotProved }: Verification): string[] {
  if (verdict === "proved") return ["proof:   holds for any number of threads of any length"];
  return whyNotProved && verdict !== "unsound" ? [`proof:   none, as ${whyNotProved}`] : [];
}

function search({ bound, counts, derived }: Verification): string[] {
  if (counts.tests === 0) return [];
  const shard = bound.shard ? `, shard ${bound.shard}` : "";
  const [bodies, cycles, forbidden, tests] = [counts.bodies, counts.cycles, counts.forbidden, counts.tests].map(count);
  return [
    `bound:   ${bound.threads} threads, each of size up to ${bound.size}${shard}`,
    `checked: ${bodies} thread bodies in ${counts.classes} classes; ${cycles} cycles of those, ${forbidden} forbidden upstream; ${tests} litmus runs`,
    ...(counts.unsharedClasses > 0 ? [`  ${counts.unsharedClasses} classes may be unknown to the other shards`] : []),
    ...(derived.length > 0 ? [`  judged by their tables: ${derived.join(", ")}`] : []),
  ];
}

function counterexample({ counterexamples: [smallest, ...others] }: Verification): string[] {
  if (!smallest) return [];
  const shapes = others.filter(hasUsualName).map(({ shape }) => shape);
  if (shapes.length < others.length) shapes.push(`${others.length - shapes.length} unnamed`);
  return [
    ...(others.length > 0 ? [`other shapes that fail: ${shapes.join(", ")}`] : []),
    `smallest counterexample: ${smallest.shape}`,
    ...smallest.threads.map((thread, at) => `  P${at}: ${thread}`),
    ...(smallest.litmus ? ["", smallest.litmus.trimEnd()] : []),
  ];
}

function mixes({ linked = [], clash = [] }: Audit): string[] {
  const choice = (own: Clashing): string =>
    `${operation(own)} as ${sequence(own.emit)}${linked.length > 0 ? ` (${own.mappings.join(", ")})` : ""}`;
  return [
    ...linked.map(({ mapping, verdict }) => `${mapping} alone: ${inWords(verdict)}`),
    ...(clash.length > 1 ? [`choices that clash: ${clash.map(choice).join(", then ")}`] : []),
    ...(clash.length === 1 ? [`the choice at fault: ${choice(clash[0])}`] : []),
    ...new Set(
      clash.filter(({ soundWithout }) => soundWithout).map((own) => `sound without the choice: ${choice(own)}`),
    ),
  ];
}

function findings({ omitted, soundWithout, strongerThanNeeded, cost }: Audit): string[] {
  const ours =
    cost.shim === undefined
      ? "there is no shim"
      : `our shim ${cost.shim.toFixed(2)}, with fences only ${cost.fencesOnly?.toFixed(2) ?? "none"}`;
  return [
    ...(omitted.length > 0 ? [`not in the mapping, so not audited: ${omitted.join(", ")}`] : []),
    ...(soundWithout ? [`sound without: ${soundWithout.join(", ")}`] : []),
    ...(strongerThanNeeded?.length === 0 ? ["stronger than needed: nothing"] : []),
    ...(strongerThanNeeded ?? []).map(
      (excess) =>
        `stronger than needed: ${operation(excess)} has ${sequence(excess.has)} and needs ${sequence(excess.needs)}`,
    ),
    `cost per operation (${cost.profile} profile): ${cost.mapping.toFixed(2)}; ${ours}`,
  ];
}

export function reportLines(result: Verification | Audit): string[] {
  const pair = `${result.upstream} on ${result.downstream}`;
  const subject = "mapping" in result ? `${result.mapping} (${pair})` : pair;
  return [
    `${subject}: ${inWords(result.verdict)}`,
    ...(result.whyUndecided ?? []).map((reason) => `  ${reason}`),
    ...monitor(result),
    ...proof(result),
    ...search(result),
    ...(result.assumptions ?? []).map((text) => `assumes: ${text}`),
    ...("mapping" in result ? [...mixes(result), ...findings(result)] : []),
    ...counterexample(result),
  ];
}
