import fc from "fast-check";
import { fixedFields } from "../../src/litmus/spelling.ts";
import { INTEGER_TYPES, placeKey } from "../../src/litmus/test.ts";
import { DIALECTS } from "../../src/processors/dialects.ts";

const variable = fc.constantFrom("x", "y", "flag_2");
const number = fc.oneof(fc.bigInt(-4n, 4n), fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n));

/** Values of every type that an operand can have. Each row takes those that it can print. */
function operandValues(dialect) {
  const registers = dialect.general.slice(1, 5);
  const addresses = [...registers, "x"].flatMap((base) => [
    { base },
    { base, offset: 8n },
    { base, index: registers[0] },
    { base, index: registers[1], narrow: true },
  ]);
  return [...registers, null, 0n, 1n, -7n, 255n, true, "eq", "lo", "vs", ...addresses];
}

/** Any instruction that this row spells. */
export function instructionOf(dialect, row) {
  const slots = Object.entries(row.operands).map(([key, codec]) => {
    const values =
      key === "label"
        ? ["End"]
        : operandValues(dialect).filter(
            (value) =>
              (key === "address") === (typeof value === "object" && value !== null) && codec.print(value) !== undefined,
          );
    return fc
      .constantFrom(...values)
      .map((value) => Object.fromEntries(key.split("+").map((field, twin) => [field, twin ? (value ?? 0n) : value])));
  });
  return fc.tuple(...slots).map((fields) => Object.assign({}, fixedFields(dialect, row), ...fields));
}

/** A list inside a list of its own kind prints as one list, so none is made. */
function propositionOver(place) {
  const { any } = fc.letrec((tie) => {
    const list = (kind) =>
      fc.record({
        kind: fc.constant(kind),
        terms: fc
          .array(
            tie("any").filter((term) => term.kind !== kind),
            { maxLength: 3 },
          )
          .filter((terms) => terms.length !== 1),
      });
    return {
      any: fc.oneof(
        { maxDepth: 3 },
        fc.record({ kind: fc.constant("equals"), place, value: fc.oneof(number, variable) }),
        fc.record({ kind: fc.constant("same"), place, other: place }),
        fc.record({ kind: fc.constant("not"), term: tie("any") }),
        fc.record({ kind: fc.constant("implies"), terms: fc.tuple(tie("any"), tie("any")) }),
        list("and"),
        list("or"),
      ),
    };
  });
  return any;
}

/** Well-formed tests, which need not make sense when run. */
export function testIn(name) {
  const dialect = DIALECTS[name];
  const instruction = fc.oneof(...dialect.rows().map((row) => instructionOf(dialect, row)));
  const thread = fc.array(instruction, { maxLength: 5 }).map((code) => [...code, { kind: "label", label: "End" }]);
  const place = fc.oneof(variable, fc.record({ thread: fc.nat(1), register: fc.constantFrom(...dialect.general) }));
  const declaration = fc.record(
    { place, type: fc.constantFrom(...INTEGER_TYPES.keys(), "int*"), value: fc.oneof(number, variable) },
    { requiredKeys: ["place", "value"] },
  );
  return fc.record(
    {
      dialect: fc.constant(name),
      name: fc.stringMatching(/^[A-Za-z2][\w+.-]{0,10}$/),
      description: fc.stringMatching(/^[\w {}();|*/=]{0,20}$/),
      initial: fc.uniqueArray(declaration, { maxLength: 5, selector: ({ place }) => placeKey(place) }),
      threads: fc.array(thread, { minLength: 2, maxLength: 3 }),
      locations: fc.array(place, { minLength: 1, maxLength: 3 }),
      filter: propositionOver(place),
      quantifier: fc.constantFrom("exists", "~exists", "forall"),
      condition: propositionOver(place),
    },
    { requiredKeys: ["dialect", "name", "initial", "threads", "quantifier", "condition"] },
  );
}
