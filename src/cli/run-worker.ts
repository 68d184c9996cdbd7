import { parentPort, workerData } from "node:worker_threads";
import { slices } from "./run-batch.ts";

for (const slice of slices(workerData)) parentPort?.postMessage(slice);
