import { parentPort, workerData } from "node:worker_threads";
import { Work } from "../verify/cycles/work.ts";
import type { Finished, Order } from "./verify-pool.ts";

const work = new Work(workerData);

parentPort?.on("message", ({ tasks, taken }: Order) => {
  for (let index = Atomics.add(taken, 0, 1); index < tasks.length; index = Atomics.add(taken, 0, 1)) {
    parentPort?.postMessage([index, work.run(tasks[index])] satisfies Finished);
  }
});
