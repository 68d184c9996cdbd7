/** A verification or an audit, as lines of text. */
import { hasUsualName } from "./cycles/counterexample.ts";
import type { Audit } from "./mapping/audit.ts";
import { describeSteps } from "./monitor/fault.ts";
import type { Verification } from "./verify.ts";

const count = (number: number): string => number.toLocaleString("en-US");
const sequence = (emit: readonly string[]): string => emit.join("; ") || "nothing";

function evidence({ failingStream, bound, counts, derived, untested }: Verification): string[] {
  const monitor = failingStream
    ? [`monitor: fails on ${describeSteps(failingStream.steps)}`, `  ${failingStream.reason}`]
    : ["monitor: every ordering is enforced, on streams of any length"];
  if (counts.tests === 0) return monitor;
  const shard = bound.shard ? `, shard ${bound.shard}` : "";
  const [bodies, cycles, forbidden, tests] = [counts.bodies, counts.cycles, counts.forbidden, counts.tests].map(count);
  return [
    ...monitor,
    `bound:   ${bound.threads} threads, each of size up to ${bound.size}${shard}`,
    `checked: ${bodies} thread bodies in ${counts.classes} classes; ${cycles} cycles of those, ${forbidden} forbidden upstream; ${tests} litmus runs`,
    ...(counts.unsharedClasses > 0 ? [`  ${counts.unsharedClasses} classes may be unknown to the other shards`] : []),
    ...(counts.refused > 0 ? [`  the translator cannot express ${count(counts.refused)} of them`] : []),
    ...(untested.length > 0 ? [`  only the monitor covers ${untested.join(", ")}`] : []),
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
      ({ input, has, needs }) =>
        `stronger than needed: ${input} has \`${sequence(has)}\` and needs \`${sequence(needs)}\``,
    ),
    `cost per operation (${cost.profile} profile): ${cost.mapping.toFixed(2)}; ${ours}`,
  ];
}

export function reportLines(result: Verification | Audit): string[] {
  const pair = `${result.upstream} on ${result.downstream}`;
  const subject = "mapping" in result ? `${result.mapping} (${pair})` : pair;
  return [
    `${subject}: ${result.sound ? "sound within the bound" : "unsound"}`,
    ...evidence(result),
    ...("mapping" in result ? findings(result) : []),
    ...counterexample(result),
  ];
}
