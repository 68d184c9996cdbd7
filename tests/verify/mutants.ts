// Deletes or weakens each fence and each ordered access of a shim, and looks for a litmus test that shows it.
import { getModel } from "../../src/model/catalogue.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { exitOf } from "../../src/verify/cycles/body.ts";
import { planCycle, ringOf } from "../../src/verify/cycles/plan.ts";
import { bodiesOfStream } from "../../src/verify/cycles/steer.ts";
import { Trial } from "../../src/verify/cycles/trial.ts";
import { findFailingStream } from "../../src/verify/monitor/explore.ts";
import { weakener } from "../../src/verify/weaken.ts";

const LEAD_INS = ["ld", "st", "rmw", "cas", "mfence", "ld.same", "st.same"];
const MOST_WAYS = 4;
const SEQUELS = [[], ["ld"], ["st"], ["cas"]];

/** The same shim with other operations on one transition, which keeps its next state. */
export function mutate(shim, state, input, emit) {
  const { on } = shim.states[state];
  const changed = { ...shim.states[state], on: { ...on, [input]: { ...on[input], emit } } };
  return { ...shim, states: shim.states.with(state, changed) };
}

/** The translator promises no address across `resume`. This shim takes the first access after it for such a promise. */
function promisingOnResume(shim) {
  const { on } = shim.states[shim.unknown];
  const resumed = { pending: [], on: { ...on, ld: on["ld.same"], st: on["st.same"] } };
  return { ...shim, states: [...shim.states, resumed], unknown: shim.states.length };
}

/** Streams of up to two inputs that lead to a state, from the start or from an unknown history. */
function waysTo(shim, state) {
  let ways = [
    { inputs: [], at: shim.start },
    { inputs: ["resume"], at: shim.unknown },
  ];
  const all = [...ways];
  for (let length = 1; length <= 2; length++) {
    ways = ways.flatMap(({ inputs, at }) =>
      LEAD_INS.map((input) => ({ inputs: [...inputs, input], at: shim.states[at].on[input].next })),
    );
    all.push(...ways);
  }
  return all.filter(({ at }) => at === state).map(({ inputs }) => inputs);
}

/** A plan with a thread that runs one of the streams, whose outcome upstream forbids and the translation allows. */
function refute(mutant, upstream, downstream, streams) {
  const [plain, promising] = [mutant, promisingOnResume(mutant)].map((shim) => new Trial(shim, upstream, downstream));
  for (const inputs of streams) {
    const trial = inputs[0] === "resume" && inputs[1].endsWith(".same") ? promising : plain;
    for (const body of inputs.slice(1).flatMap((_, first) =>
      bodiesOfStream(
        trial.alphabet,
        inputs.map((input) => ({ input })),
        first,
      ),
    )) {
      for (const other of trial.upstream.partners.bodies) {
        const opposite = other.entry !== exitOf(body) && exitOf(other) !== body.entry;
        if (!opposite && downstream.stores !== "non-atomic") continue;
        const plan = planCycle(ringOf(body, other));
        if (trial.fate(plan) === "lost") return plan;
      }
    }
  }
}

/** Each mutant, with the monitor's failing stream and the axiomatic counterexample, where there are such. */
export function* mutants(up, down, options) {
  const [upstream, downstream] = [getModel(up), getModel(down)];
  const shim = synthesise(upstream, downstream, options);
  const weaken = weakener(downstream);
  for (const [state, { on }] of shim.states.entries()) {
    const ways = waysTo(shim, state);
    for (const [input, { emit }] of Object.entries(on)) {
      for (const weaker of weaken(emit)) {
        const mutant = mutate(shim, state, input, weaker);
        const failing = findFailingStream(mutant, upstream, downstream);
        const through = ways.slice(0, failing ? MOST_WAYS : 1).map((way) => [...way, input]);
        if (failing) through.unshift(failing.steps.map((step) => step.input));
        const streams = through.flatMap((stream) => SEQUELS.map((sequel) => [...stream, ...sequel]));
        const plan = refute(mutant, upstream, downstream, streams);
        yield { shim, state, input, emit, weaker, failing, plan };
      }
    }
  }
}
