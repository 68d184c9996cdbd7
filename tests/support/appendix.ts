const DOWNSTREAM = ["tso", "plo", "pso", "lso", "rmo", "rmo16", "powera", "power", "arm"];

/** The number of states of each shim in the ArMOR paper's Table 3 and its appendix; `-` where it has none. */
const STATES = {
  sc: "2 1 2 1 1 2 2 1 1",
  tso: "- 2 2 4 3 5 4 1 1",
  plo: "- - 2 2 2 4 3 1 1",
  pso: "- 2 - 2 3 3 2 1 1",
  lso: "- - - - 2 2 2 1 1",
  rmo: "- - - - - 1 1 1 1",
  powera: "- - - - 1 1 - 1 1",
  power: "- - - - - - - - 1",
  arm: "- - - - - - - 1 -",
};

export const APPENDIX_PAIRS = Object.entries(STATES).flatMap(([upstream, counts]) =>
  counts
    .split(" ")
    .flatMap((count, index) =>
      count === "-"
        ? []
        : { upstream: `isca15-${upstream}`, downstream: `isca15-${DOWNSTREAM[index]}`, states: Number(count) },
    ),
);
