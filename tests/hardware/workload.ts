import { getModel } from "../../src/model/catalogue.ts";
import { randomNumbers, runSystem } from "./system.ts";

/** In the order of Naeem (2013), slowest first. His RC is rcpc: an acquire does not wait for a release. */
export const RANKED_MODELS = ["sc", "tso", "pso", "wc", "rcpc", "prc"];

const DASH = { local: 18, remote: 73 };
const DEFAULT = {
  rate: 0.2,
  reads: 0.5,
  locks: 0,
  readMiss: 0.5,
  writeMiss: 0.5,
  localShare: 0.5,
  local: 16,
  remote: 64,
};

/**
 * Chong (1993): shared accesses a cycle; the shares of reads and of acquires among them; miss rates; the local share
 * of misses; and miss latencies. `locks` is ours: his default, with one access in twenty an acquire.
 */
export const PRESETS = {
  default: DEFAULT,
  mp3d: { rate: 0.295, reads: 0.688, locks: 0, readMiss: 0.2, writeMiss: 0.25, localShare: 0.4, ...DASH },
  lu: { rate: 0.297, reads: 0.6697, locks: 0.0004, readMiss: 0.34, writeMiss: 0.03, localShare: 0.857, ...DASH },
  pthor: { rate: 0.23, reads: 0.8617, locks: 0.0173, readMiss: 0.23, writeMiss: 0.53, localShare: 0.0625, ...DASH },
  locks: { ...DEFAULT, reads: 0.45, locks: 0.05 },
};

const DATA_ADDRESSES = 256;
const LOCKS = 16;

/** Random accesses, among which acquires and releases take turns. They are the same for every model. */
function accessesOf({ rate, reads, locks, readMiss, writeMiss, localShare, local, remote }, count) {
  const random = randomNumbers(1993);
  let held = null;
  return Array.from({ length: count }, () => {
    const draw = random();
    const synchronises = draw < 2 * locks;
    const isRead = synchronises ? held === null : draw < 2 * locks + reads;
    const misses = random() < (isRead ? readMiss : writeMiss);
    const access = {
      op: isRead ? "ld" : "st",
      suffix: synchronises ? (isRead ? ".acq" : ".rel") : held === null ? "" : ".protected",
      address: synchronises ? (held ?? Math.floor(random() * LOCKS)) : LOCKS + Math.floor(random() * DATA_ADDRESSES),
      latency: misses ? (random() < localShare ? local : remote) : 1,
      think: Math.floor(Math.log(1 - random()) / Math.log(1 - rate)),
      independent: true,
    };
    if (synchronises) held = isRead ? access.address : null;
    return access;
  });
}

/** The cycles that one core takes. A model with no acquire or release has its last fence on both sides of each. */
export function cyclesOf(name, preset, count) {
  const model = getModel(name);
  const fence = model.fences.slice(-1).map(({ name }) => ({ op: name }));
  const program = accessesOf(preset, count).flatMap((access) => {
    const op = access.op + access.suffix;
    if (model.accesses.some(({ name }) => name === op)) return { ...access, op };
    return [".acq", ".rel"].includes(access.suffix) ? [...fence, access, ...fence] : access;
  });
  return runSystem(model, [program], { counterWidth: 6, slots: 32 }).cycles;
}
