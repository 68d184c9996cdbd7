import { expect, test } from "vitest";
import { pathsOf } from "../../src/check/paths.ts";
import { litmusForm } from "../../src/isa/forms.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { processorWithDialect } from "../../src/processors/dialects.ts";
import { Instructions, outcomesOf } from "../../src/prove/instructions.ts";

const OPERANDS = { address: { base: "x" }, size: 8, op: "add", target: 1, source: 2, expected: 3, status: 4 };
const traitsOf = ({ kind, order, atomic, noReturn }) => `${kind} ${order} ${atomic} ${noReturn}`;

test.each(["x86", "aarch64", "riscv", "power"])(
  "each instruction of %s makes the events that the checker gives it",
  (name) => {
    const model = getModel(name);
    const { dialect } = processorWithDialect(model).target;
    const instructions = new Instructions(model, dialect.conventions, new Set(), false);
    for (const access of model.accesses.filter(({ loop }) => !loop)) {
      const { kind, order } = litmusForm(model, access.name);
      const reserving = kind === "store-exclusive" ? [{ ...OPERANDS, kind: "load-exclusive", order: "plain" }] : [];
      const threads = [[...reserving, { ...OPERANDS, kind, order }]];
      const [paths] = pathsOf({ dialect: dialect.name, initial: [], threads }, 0);
      const run = paths.map(({ events }) => events.slice(reserving.length).map(traitsOf).join());
      const described = outcomesOf(kind).map(({ fails }) =>
        instructions
          .eventsOf(access.name, fails)
          .flatMap(({ variants }) => variants[0].map(traitsOf))
          .join(),
      );
      expect(new Set(described), access.name).toEqual(new Set(run));
    }
  },
);
