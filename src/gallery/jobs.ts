import { useEffect, useState } from "preact/hooks";
import type { Outcome } from "./outcome.ts";
import type { Answers, Job } from "./worker.ts";

/** A job that nobody waits for may run this much longer, as a new worker has to warm up again. */
const GRACE_MILLISECONDS = 300;

type Result<Asked extends Job> = Outcome<Answers[Asked["type"]]>;

// A page at a file URL may start a worker only from a blob.
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

function start<Asked extends Job>(job: Asked, signal: AbortSignal): Promise<Result<Asked>> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const finish = (result: Result<Asked>): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", abandon);
      resolve(result);
    };
    const stop = (reason: string): void => {
      worker?.terminate();
      worker = undefined;
      finish({ problem: { reason } });
    };
    const abandon = (): void => {
      timer = setTimeout(() => stop("abandoned"), GRACE_MILLISECONDS);
    };
    signal.addEventListener("abort", abandon);
    worker ??= new Worker(workerUrl);
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = ({ message }) => stop(`the browser could not run the worker: ${message ?? "it did not start"}`);
    worker.postMessage(job);
  });
}

/** Runs a job in the worker, after those before it. Gives nothing once `signal` has been aborted. */
export async function runJob<Asked extends Job>(job: Asked, signal: AbortSignal): Promise<Result<Asked> | undefined> {
  const turn = queue.then(() => (signal.aborted ? undefined : start(job, signal)));
  queue = turn;
  const result = await turn;
  return signal.aborted ? undefined : result;
}

/** The result of a job, or nothing while it runs. */
export function useJob<Asked extends Job>(job: Asked): Result<Asked> | undefined {
  const key = JSON.stringify(job);
  const [done, setDone] = useState<{ key: string; result: Result<Asked> }>();
  useEffect(() => {
    const controller = new AbortController();
    runJob(job, controller.signal).then((result) => result && setDone({ key, result }));
    return () => controller.abort();
  }, [key]);
  return done?.key === key ? done.result : undefined;
}
