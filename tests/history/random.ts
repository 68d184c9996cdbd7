// Random histories, for the property tests and the benchmark.

/** A seeded source of whole numbers below a bound. */
export function dice(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / (2 ** 32 / bound));
  };
}

export const PLAIN = ["r", "w"];
export const LOCKED = ["r", "w", "lock", "lock"];
export const ATOMICS = ["r", "w", "rmw", "rmw"];
export const LABELLED = ["r", "w", "r.acq", "w.rel"];
export const EVERYTHING = [
  ...["r", "r", "r", "r", "w", "w", "w", "w", "rmw", "lock", "lock", "r.acq", "w.rel", "w.sync", "rmw.acq"],
  ...["fence", "stbar", "fence.ll", "fence.sl", "bar", "dep", "branch"],
];

/**
 * Runs random programs on a machine with a copy of memory for each processor.
 * - `mix`: the operations to draw from. `values`: how many there are to write, or 0 for a new one each time.
 * - `lag`: at 0 a write reaches every copy at once, and the history is atomic. Otherwise it takes up to so many steps.
 * - `noise`: how many reads then get another value of their location.
 */
export function randomHistory(roll, shape) {
  const { processors, operations, mix = PLAIN, locations = 2, locks = 1, values = 0, lag = 0, noise = 0 } = shape;
  const cores = Array.from({ length: processors }, () => ({ steps: [], memory: {} }));
  const owners = {};
  const written = {};
  let travelling = [];
  let count = 0;
  for (let now = 0; count < operations; now++) {
    for (const { due, core, location, value } of travelling) if (due <= now) core.memory[location] = value;
    travelling = travelling.filter(({ due }) => due > now);
    const core = cores[roll(processors)];
    const verb = mix[roll(mix.length)];
    const step = { verb, now };
    if (verb === "lock") {
      step.name = `l${roll(locks)}`;
      if (owners[step.name] && owners[step.name] !== core) continue;
      step.verb = owners[step.name] ? "rel" : "acq";
      owners[step.name] = owners[step.name] ? undefined : core;
    } else if (/^[rw]/.test(verb)) {
      const location = "xyzuvabc"[roll(locations)];
      step.name = location;
      written[location] ??= [0];
      if (verb[0] === "r") step.read = core.memory[location] ?? 0;
      if (/^(w|rmw)/.test(verb)) {
        const value = values ? roll(values) : written[location].length;
        step.value = value;
        written[location].push(value);
        core.memory[location] = value;
        for (const other of cores)
          if (other !== core) travelling.push({ due: now + roll(lag + 1), core: other, location, value });
      }
    } else if (verb === "dep" || verb === "branch") {
      if (core.steps.at(-1)?.read !== undefined) core.steps.at(-1).leads = verb;
      continue;
    }
    core.steps.push(step);
    count++;
  }
  const reads = cores.flatMap(({ steps }) => steps.filter(({ read }) => read !== undefined));
  for (let left = noise; left > 0 && reads.length > 0; left--) {
    const step = reads[roll(reads.length)];
    step.read = written[step.name][roll(written[step.name].length)];
  }
  const spell = ({ verb, name, read, value, now, leads }, index, steps) => {
    const operands = name ? `(${name})${[read, value].filter((part) => part !== undefined).join("->")}` : "";
    const time = shape.timed ? `@${now}-${now + roll(shape.timed)}` : "";
    return `${verb}${operands}${time}${leads && steps[index + 1]?.verb.match(/^(r|w|rmw)\b/) ? ` ${leads}` : ""}`;
  };
  return cores.map(({ steps }, index) => `P${index + 1}: ${steps.map(spell).join(" ")}`).join("; ");
}
