/**
 * The shims in the appendix of the ArMOR paper's technical report (Lustig, Trippel, Pellauer and Martonosi, ISCA 2015),
 * Figures A.4 to A.49. Bars part the states. Each state lists, for each input, the fence emitted and after a colon the
 * next state. `-` is no fence, and `LL_SS` is short for `fence_LL_SS`. A shim with one state leaves the next state out.
 */
const FIGURES = {
  sc: {
    inputs: "ld st",
    tso: "-:0 -:1 | mlfence:0 -:1",
    plo: "mlfence -",
    pso: "mlfence:1 msfence:0 | -:1 msfence:0",
    lso: "mlfence msfence",
    rmo: "mlfence msfence",
    rmo16: "LL_SL:1 SS:0 | LL:1 LS_SS:0",
    powera: "sync:1 sync:0 | lwsync:1 lwsync:0",
    power: "sync sync",
    arm: "dmb dmb",
  },
  tso: {
    inputs: "ld mfence st",
    plo: "-:1 mfence:0 -:0 | mlfence:1 mfence:0 -:1",
    pso: "-:0 mfence:1 msfence:0 | -:1 mfence:1 -:0",
    lso: "-:3 mfence:0 -:1 | -:2 mfence:0 msfence:1 | mlfence:2 mfence:0 msfence:2 | mlfence:3 mfence:0 -:2",
    rmo: "-:2 mfence:0 -:1 | -:2 mfence:0 msfence:1 | mlfence:2 mfence:0 msfence:2",
    rmo16:
      "LL:0 LL_LS_SL_SS:2 LS:4 | LL:1 LL_LS_SL_SS:2 LS_SS:4 | -:0 LL_LS_SL_SS:2 -:3 | -:1 LL_LS_SL_SS:2 SS:3 | LL:1 LL_LS_SL_SS:2 SS:4",
    powera: "-:3 sync:0 -:1 | -:2 sync:0 sync:1 | lwsync:2 sync:0 sync:1 | lwsync:3 sync:0 lwsync:1",
    power: "sync sync sync",
    arm: "dmb dmb dmb",
  },
  plo: {
    inputs: "ld mfence st",
    pso: "-:0 mfence:1 msfence:0 | -:1 mfence:1 -:0",
    lso: "-:0 mfence:1 msfence:0 | -:1 mfence:1 -:0",
    rmo: "-:1 mfence:0 -:1 | -:1 mfence:0 msfence:1",
    rmo16: "-:3 LL_LS_SL_SS:1 SS:0 | -:2 LL_LS_SL_SS:1 -:0 | -:2 LL_LS_SL_SS:1 LS:0 | -:3 LL_LS_SL_SS:1 LS_SS:0",
    powera: "-:2 sync:0 -:1 | -:1 sync:0 sync:1 | -:2 sync:0 lwsync:1",
    power: "sync sync sync",
    arm: "dmb dmb dmb",
  },
  pso: {
    inputs: "ld mfence st",
    plo: "-:1 mfence:0 -:0 | mlfence:1 mfence:0 -:1",
    lso: "-:1 mfence:0 -:0 | mlfence:1 mfence:0 -:1",
    rmo: "mlfence:0 mfence:1 msfence:2 | -:0 mfence:1 -:1 | mlfence:0 mfence:1 -:2",
    rmo16: "LL:0 LL_LS_SL_SS:1 LS:2 | -:0 LL_LS_SL_SS:1 -:1 | LL:0 LL_LS_SL_SS:1 -:2",
    powera: "lwsync:0 sync:1 lwsync:1 | -:0 sync:1 -:1",
    power: "sync sync sync",
    arm: "dmb dmb dmb",
  },
  lso: {
    inputs: "ld mfence st",
    rmo: "-:1 mfence:0 -:0 | -:1 mfence:0 msfence:0",
    rmo16: "-:1 LL_LS_SL_SS:0 -:0 | -:1 LL_LS_SL_SS:0 LS:0",
    powera: "-:1 sync:0 -:0 | -:1 sync:0 lwsync:0",
    power: "sync sync sync",
    arm: "dmb dmb dmb",
  },
  rmo: {
    inputs: "ld mfence st",
    rmo16: "- LL_LS_SL_SS -",
    powera: "- sync -",
    power: "sync sync sync",
    arm: "dmb dmb dmb",
  },
  powera: {
    inputs: "ld lwsync sync st",
    rmo: "- mfence mfence -",
    rmo16: "- LL_LS_SS LL_LS_SL_SS -",
    power: "sync sync sync sync",
    arm: "dmb dmb dmb dmb",
  },
  power: {
    inputs: "ld lwsync sync st",
    arm: "- dmb dmb -",
  },
  arm: {
    inputs: "dmb ld st",
    power: "sync - -",
  },
};

function transitionOf(input, cell) {
  const [fence, next = 0] = cell.split(":");
  const fences = fence === "-" ? [] : [fence.replace(/^(?=[LS]{2})/, "fence_")];
  return { emit: input === "ld" || input === "st" ? [...fences, input] : fences, next: Number(next) };
}

/** Each state is a list of its transitions, in the order of `inputs`. */
export const APPENDIX_SHIMS = Object.entries(FIGURES).flatMap(([upstream, { inputs: names, ...shims }]) =>
  Object.entries(shims).map(([downstream, text]) => {
    const inputs = names.split(" ");
    const states = text.split(" | ").map((row) => row.split(" ").map((cell, i) => transitionOf(inputs[i], cell)));
    return { upstream: `isca15-${upstream}`, downstream: `isca15-${downstream}`, inputs, states };
  }),
);

export const APPENDIX_PAIRS = APPENDIX_SHIMS.map(({ upstream, downstream, states }) => ({
  upstream,
  downstream,
  states: states.length,
}));
