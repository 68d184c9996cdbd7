/** Runs the threads that the monitor or the prover objects to, whatever the bound, to see if they lose an ordering. */

import { Program } from "../check/execution.ts";
import { dependencyLinks } from "../check/models/table-terms.ts";
import type { Fence } from "../model/model.ts";
import { STORE } from "../most/kinds.ts";
import { PER_OBSERVER } from "../most/strength.ts";
import { cellAt, type Table } from "../most/table.ts";
import type { Path } from "../prove/path.ts";
import type { Body } from "./cycles/body.ts";
import { FENCED, plainPairs } from "./cycles/partners.ts";
import { bodiesOfLooseStream, bodiesOfStream, type StreamInput } from "./cycles/steer.ts";
import { withEveryChoice } from "./cycles/translation.ts";
import type { Trial } from "./cycles/trial.ts";
import type { FailingStream } from "./monitor/explore.ts";

export interface Suspects {
  /** Those that upstream orders, for the search to put into cycles. */
  readonly bodies: readonly Body[];
  /** Beside fully fenced threads, one of them is ordered as written and not as translated. */
  readonly losesOrdering: boolean;
  /** Why running them does not show that they are harmless. */
  readonly doubt?: string | undefined;
}

function run(trial: Trial, bodies: readonly Body[]): Suspects {
  const ordered: Body[] = [];
  let [losesOrdering, isRefused] = [false, false];
  for (const body of bodies.flatMap((own) => withEveryChoice(trial.transducer, own))) {
    const signature = trial.signature(body);
    if (signature === "refused") isRefused = true;
    else if (signature) {
      ordered.push(body);
      losesOrdering ||= (signature.upstream & ~signature.downstream & FENCED) !== 0;
    }
  }
  const unrunnable = bodies.length === 0 || isRefused ? "no litmus test can run it" : undefined;
  const doubt = losesOrdering ? "it loses an ordering, though no test that was tried can observe that" : unrunnable;
  return { bodies: ordered, losesOrdering, doubt };
}

/** A fence whose table orders some pair that program order does not, though by the axioms it orders none of them. */
function idleFence({ upstream, alphabet }: Trial): string | undefined {
  const orders = (table: Table, { items: [first, second] }: Body): boolean => {
    const column = { kind: second.access.name, address: "different" } as const;
    return (cellAt(table, { kind: first.access.name }, column).least & PER_OBSERVER) !== 0;
  };
  const isIdle = ({ name, table }: Fence): boolean => {
    const added = plainPairs({ before: [name] }).filter(
      (body) => orders(table, body) && !orders(upstream.model.ppo, body),
    );
    const isSeen = (body: Body): boolean =>
      upstream.signature(body, upstream.dialect, (own) => upstream.code(own, 0)) > 0;
    return added.length > 0 && !added.some(isSeen);
  };
  return upstream.model.fences.find((fence) => alphabet.fences.includes(fence.name) && isIdle(fence))?.name;
}

/** Tables that judge themselves ask for nothing in vain, so what their tests cannot see stays in doubt. */
function blindSpot(trial: Trial, { bodies }: Suspects): string | undefined {
  const { upstream } = trial;
  const idle = upstream.model.axioms && idleFence(trial);
  if (idle) return `the cat file of ${upstream.model.name} gives ${idle} none of the order that its table does`;
  if (!upstream.byTables) return undefined;
  const known = dependencyLinks(new Program([]));
  const unknown = upstream.model.dependencies.find(({ name }) => !known.has(name.toLowerCase()));
  if (unknown) return `no litmus test can make the dependency ${unknown.name}`;
  return bodies.length === 0 ? "no litmus test that was tried shows the ordering" : undefined;
}

export function runFailingStream(trial: Trial, { steps, first = 0 }: FailingStream): Suspects {
  const stream = steps.map(({ input, when }) => ({ input: input as string, fails: when && when === "fails" }));
  const suspects = run(trial, bodiesOfLooseStream(trial.alphabet, stream, first));
  return { ...suspects, doubt: suspects.doubt ?? blindSpot(trial, suspects) };
}

/** `resume` and a closing `flush` stand for any foreign access, so a path's own are left out. */
function withoutForeign({ steps, first }: Path): [stream: StreamInput[], first: number] {
  const indexOf = (at: number): number => steps.slice(0, at).filter(({ foreign }) => !foreign).length;
  const stream = steps.flatMap(({ foreign, dependency, ...step }) =>
    foreign ? [] : { ...step, ...(dependency && { dependency: { ...dependency, from: indexOf(dependency.from) } }) },
  );
  return [stream, indexOf(first)];
}

/** A cycle enters at the write of an atomic access, and not at its read, if that read takes the thread's own store. */
function afterOwnStore(stream: readonly StreamInput[], first: number): StreamInput[] {
  const shifted = stream.map(({ dependency: link, ...step }) => ({
    ...step,
    ...(link && { dependency: { ...link, from: link.from + Number(link.from >= first) } }),
  }));
  return shifted.toSpliced(first, 0, { input: STORE, variable: stream[first].variable });
}

export function runPaths(trial: Trial, paths: readonly Path[]): Suspects {
  const bodies = paths.flatMap((path) => {
    const [stream, first] = withoutForeign(path);
    const isAtWrite = path.entry === "W" && stream[first].variable !== undefined;
    return [
      ...bodiesOfStream(trial.alphabet, stream, first),
      ...(isAtWrite ? bodiesOfStream(trial.alphabet, afterOwnStore(stream, first), first + 1) : []),
    ];
  });
  return run(trial, bodies);
}

/** Fenced threads to close a cycle with a suspect, which a small bound may lack. */
export function partnersWithin({ upstream, alphabet }: Trial): Body[] {
  const inputs = alphabet.accesses.map(({ name }) => name);
  return upstream.partners.bodies.filter(({ items }) =>
    items.every(
      ({ access, before = [] }) =>
        inputs.includes(access.name) && before.every((fence) => alphabet.fences.includes(fence)),
    ),
  );
}
