/** Shares the batches of a verification between this thread and workers, which start once they would pay. */
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Batch, Batched } from "../verify/cycles/search.ts";
import type { Done, Job, Task } from "../verify/cycles/work.ts";
import { progress } from "./output.ts";

/** A worker has to load the code, list the bodies and warm up, which takes about as long as this many tasks. */
const WORTH_A_WORKER = 12;

export interface Order {
  readonly tasks: readonly Task[];
  /** The number of tasks taken, in memory that the threads share. */
  readonly taken: Int32Array;
}

export type Finished = readonly [index: number, done: Done];

class Pool {
  private readonly most: number;
  private workers: Worker[] = [];
  private job: Job | undefined;
  private receive: (finished: Finished) => void = () => {};
  private failure: unknown;
  private wake: () => void = () => {};

  constructor(threads: number) {
    this.most = threads - 1;
  }

  async run({ label, job, work, tasks }: Batch): Promise<Done[]> {
    if (job !== this.job) await this.close();
    this.job = job;
    while (this.workers.length < Math.min(this.most, Math.floor(tasks.length / WORTH_A_WORKER))) this.start(job);

    const line = progress(`${label}: part`);
    const results: Done[] = [];
    let received = 0;
    this.receive = ([index, done]) => {
      results[index] = done;
      line.update(++received, tasks.length);
      this.wake();
    };
    const taken = new Int32Array(new SharedArrayBuffer(4));
    for (const worker of this.workers) worker.postMessage({ tasks, taken } satisfies Order);
    try {
      while (received < tasks.length && !this.failure) {
        const index = Atomics.add(taken, 0, 1);
        if (index < tasks.length) this.receive([index, work.run(tasks[index])]);
        await (index < tasks.length ? setImmediate() : new Promise<void>((resolve) => (this.wake = resolve)));
      }
    } finally {
      line.clear();
    }
    if (this.failure) throw this.failure;
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private start(job: Job): void {
    const worker = new Worker(new URL("./verify-worker.js", import.meta.url), { workerData: job });
    worker.on("message", (finished) => this.receive(finished));
    worker.on("error", (error) => {
      this.failure = error;
      this.wake();
    });
    this.workers.push(worker);
  }
}

export async function completeInPool<Result>(batched: Batched<Result>, threads: number): Promise<Result> {
  const pool = new Pool(threads);
  try {
    let next = batched.next([]);
    while (!next.done) next = batched.next(await pool.run(next.value));
    return next.value;
  } finally {
    await pool.close();
  }
}
