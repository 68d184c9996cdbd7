/** Shares a batch of tests between threads, once it has proved long enough for that to pay. */
import { setImmediate } from "node:timers/promises";
import { type Job, jobRunner, type Report, type RunSettings } from "./run-job.ts";

/** A thread hands its reports over this often. */
const SLICE_MILLISECONDS = 50;
/** A new thread must load and warm up its own copy of the code, which costs about as much as this. */
const WORTH_A_THREAD_MILLISECONDS = 1000;

interface Batch {
  readonly jobs: readonly Job[];
  readonly settings: RunSettings;
  /** The number of jobs taken, in memory that the threads share. */
  readonly taken: Int32Array;
}

type Slice = (readonly [index: number, report: Report])[];

/** Takes jobs until there are none, and yields their reports every so often. */
export function* slices({ jobs, settings, taken }: Batch): Generator<Slice> {
  const run = jobRunner(settings);
  let slice: Slice = [];
  let start = performance.now();
  for (let index = Atomics.add(taken, 0, 1); index < jobs.length; index = Atomics.add(taken, 0, 1)) {
    slice.push([index, run(jobs[index])]);
    if (performance.now() - start < SLICE_MILLISECONDS) continue;
    yield slice;
    slice = [];
    start = performance.now();
  }
  yield slice;
}

/** Gives `deliver` the reports in the order of the jobs, some at a time, with how many are done in all. */
export async function runBatch(
  jobs: readonly Job[],
  settings: RunSettings,
  threads: number,
  deliver: (reports: readonly Report[], done: number) => void,
): Promise<void> {
  const batch: Batch = { jobs, settings, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const waiting = new Map<number, Report>();
  let delivered = 0;
  const receive = (slice: Slice): void => {
    for (const [index, report] of slice) waiting.set(index, report);
    const ready: Report[] = [];
    for (; waiting.has(delivered); waiting.delete(delivered++)) ready.push(waiting.get(delivered) as Report);
    deliver(ready, delivered + waiting.size);
  };

  const workers: Promise<unknown>[] = [];
  const start = performance.now();
  // The first slices run cold code, and say little about the rest.
  let warm: { readonly time: number; readonly done: number } | undefined;
  for (const slice of slices(batch)) {
    receive(slice);
    const [time, done] = [performance.now(), delivered + waiting.size];
    const remaining = warm ? ((time - warm.time) / Math.max(1, done - warm.done)) * (jobs.length - done) : 0;
    if (time - start > 5 * SLICE_MILLISECONDS) warm ??= { time, done };
    const pays = remaining > WORTH_A_THREAD_MILLISECONDS * (workers.length + 1);
    if (pays && workers.length + 1 < threads) {
      const { Worker } = await import("node:worker_threads");
      const worker = new Worker(new URL("./run-worker.js", import.meta.url), { workerData: batch }).on(
        "message",
        receive,
      );
      // A failure waits for the end, so that what is done gets printed.
      workers.push(new Promise((resolve) => worker.on("error", resolve).on("exit", () => resolve(undefined))));
    }
    await setImmediate();
  }
  for (const failure of await Promise.all(workers)) if (failure) throw failure;
}
