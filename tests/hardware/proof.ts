import { render } from "../../src/emit/render.ts";
import { beatMachine } from "../../src/emit/verilog/beats.ts";
import { shimView } from "../../src/emit/view.ts";
import template from "./specification.hbs";
import { moduleName, mustSucceed, portWidth, yosys } from "./tools.ts";

const INDUCTION_STEPS = 2;
const SEARCH_STEPS = 7;

/** Only the lemmas use these: the codes of the states that the module goes through for a request. */
function innerCodes(shim, verilog) {
  const declared = [...verilog.matchAll(/localparam \S+ S\d+ = \d+'b([01]+);/g)].map(([, bits]) => bits);
  const resting = declared.map((bits) => Number.parseInt(bits, 2));
  const { beats } = beatMachine(shimView(shim));
  const after = (state, request, sent) => {
    if (sent === 0) return resting[state];
    return after(beats.find((beat) => beat.state === state && beat.request === request).next, request, sent - 1);
  };
  return { width: declared[0].length, resting: resting.slice(0, shim.states.length), after };
}

function specification(shim, verilog) {
  const [inWidth, outWidth] = [portWidth(verilog, "in_op"), portWidth(verilog, "out_op")];
  const inner = innerCodes(shim, verilog);
  const transitions = shim.states.flatMap(({ on }, state) =>
    shim.inputs.map(({ name }, request) => ({ state, request, ...on[name] })),
  );
  const resumeCode = shim.inputs.length;
  if (shim.resume.length > 0) {
    transitions.push({ state: shim.unknown, request: resumeCode, emit: shim.resume, next: shim.unknown });
  }
  const sentWidth = Math.max(...transitions.map(({ emit }) => emit.length)).toString(2).length;
  const rows = transitions.flatMap(({ state, request, emit, next }) =>
    Array.from({ length: Math.max(1, emit.length) }, (_, sent) => ({
      when: `${inner.width}'d${state}, ${inWidth + 1}'d${request}, ${sentWidth}'d${sent}`,
      values: [
        `1'd${Number(emit.length > 0)}`,
        `1'd${Number(sent === emit.length - 1)}`,
        `${outWidth}'d${emit.length > 0 ? shim.outputs.findIndex(({ name }) => name === emit[sent]) : 0}`,
        `${inner.width}'d${next}`,
        `${inner.width}'d${inner.after(state, request, sent)}`,
      ].join(", "),
    })),
  );
  const codesOf = (operations, ...types) => operations.flatMap(({ type }, code) => (types.includes(type) ? code : []));
  return render(template, {
    module: moduleName(verilog),
    inWidth,
    outWidth,
    stateWidth: inner.width,
    sentWidth,
    rows,
    start: shim.start,
    unknown: shim.unknown,
    resumeCode,
    resumeHasFences: Number(shim.resume.length > 0),
    flushCode: codesOf(shim.inputs, "flush")[0],
    inCodes: codesOf(shim.inputs, "access", "fence"),
    inAccesses: codesOf(shim.inputs, "access"),
    outAccesses: codesOf(shim.outputs, "access"),
    restingCodes: inner.resting,
  });
}

function sat(shim, verilog, defines, options) {
  const files = { "module.v": verilog, "specification.v": specification(shim, verilog) };
  return mustSucceed(
    yosys(files, [
      "read_verilog module.v",
      "chparam -set PAYLOAD_WIDTH 8",
      "proc -norom",
      "expose w:state w:flushing w:resuming",
      `read_verilog -formal ${defines} specification.v`,
      "proc -norom",
      "hierarchy -check -top specification",
      "flatten",
      "opt_clean",
      `sat -prove-asserts -set-assumes ${options}`,
    ]),
  );
}

/** Whether induction shows that the module meets the shim's specification in every cycle after a reset. */
export function isProved(shim, verilog) {
  return sat(shim, verilog, "-DLEMMAS", `-tempinduct -maxsteps ${INDUCTION_STEPS}`).includes("Induction step proven");
}

/** Whether a short run shows a fault at the module's ports. No lemma takes part. */
export function isRefuted(shim, verilog) {
  return sat(shim, verilog, "", `-tempinduct-baseonly -maxsteps ${SEARCH_STEPS}`).includes("model found for base case");
}
