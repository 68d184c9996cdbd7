import * as v from "valibot";
import { name, prose } from "../model/schema.ts";
import { readDocument } from "../text/document.ts";
import { InputError, type Path } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";
import { POLICIES, SHIM_FORMAT, type Shim } from "./shim.ts";

const MAX_LENGTH = 2 ** 22;

const index = v.pipe(v.number(), v.integer("expected a state's number"), v.minValue(0, "expected a state's number"));
// Later releases may add keys, so those that are not known are passed over.
const schema = v.object({
  format: v.literal(SHIM_FORMAT),
  upstream: name,
  downstream: name,
  policy: v.picklist(POLICIES),
  assumptions: v.array(prose),
  dependencies: v.boolean(),
  inputs: v.array(v.object({ name, type: v.picklist(["access", "fence", "flush"]) })),
  outputs: v.array(
    v.object({ name, type: v.picklist(["access", "fence"]), asm: v.optional(prose), orders: v.optional(v.boolean()) }),
  ),
  start: index,
  unknown: index,
  resume: v.array(name),
  states: v.array(
    v.object({
      pending: v.array(v.object({ from: v.picklist(["ld", "st"]), to: name, level: name })),
      on: v.record(v.string(), v.object({ emit: v.array(name), next: index })),
    }),
  ),
});

/** Reads a shim's JSON. That it is well formed does not make it sound: verify/ checks that. */
export function readShim(text: string, file = "<shim>"): Shim {
  const { value: shim, locate } = readDocument(text, file, {
    format: SHIM_FORMAT,
    schema,
    generated: true,
    maxLength: MAX_LENGTH,
  });
  const fail = (reason: string, path: Path): never => {
    throw new InputError(reason, locate(path));
  };
  const [inputs, outputs] = (["inputs", "outputs"] as const).map((list) =>
    shim[list].map((operation, i, all) =>
      all.findIndex((other) => other.name === operation.name) < i
        ? fail(`duplicate name ${quote(operation.name)}`, [list, i])
        : operation.name,
    ),
  );
  const checkStep = (emit: readonly string[], next: number, path: Path): void => {
    if (next >= shim.states.length) fail(`there is no state ${next}`, path);
    for (const output of emit) if (!outputs.includes(output)) fail(unknownName("output", output, outputs), path);
  };
  if (shim.inputs.filter(({ type }) => type === "flush").length !== 1) fail("a shim has one flush input", ["inputs"]);
  checkStep([], shim.start, ["start"]);
  checkStep(shim.resume, shim.unknown, ["unknown"]);
  for (const [state, { on }] of shim.states.entries()) {
    const missing = inputs.find((input) => !Object.hasOwn(on, input));
    if (missing) fail(`state ${state} has no transition on ${quote(missing)}`, ["states", state, "on"]);
    for (const [input, { emit, next }] of Object.entries(on)) {
      const path = ["states", state, "on", input];
      if (!inputs.includes(input)) fail(unknownName("input", input, inputs), path);
      checkStep(emit, next, path);
    }
  }
  return shim;
}
