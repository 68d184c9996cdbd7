import { expect, test } from "vitest";
import { emitWithTemplate } from "../../src/emit/user-template.ts";
import { unknownName } from "../../src/text/suggest.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";

test.each([
  ["tos", 'did you mean "tso"?'],
  ["load", 'did you mean "ld"?'],
  ["cmp", "known: "],
  ["v", "known: "],
])("the hint for %s is %s", (name, hint) => {
  expect(unknownName("name", name, ["tso", "ld", "rmw", "svg"])).toContain(hint);
});

test.each([
  ["\n{{upstream}}", 't:2: bad template: "upstream" is not text; print one of its fields: text, literal'],
  ["{{states}}", 't:1: bad template: "states" is not text; go through it with #each'],
  ["\n{{#each stats}}{{/each}}", 't:2: bad template: "stats" not defined'],
  ["{{#each states}}{{#if isStrat}}{{/if}}{{/each}}", 't:1: bad template: "isStrat" not defined'],
  ["{{#each states}}", "t:1: bad template: a block such as {{#each}} is not closed"],
  ["{{^id}}".repeat(13), "t:1: nested deeper than the limit"],
  [`{{#if id}}${"{{else if id}}".repeat(65)}`, "t:1: more `else if` branches than the limit"],
])("bad template %#", (template, message) => {
  expect(() => emitWithTemplate(synthesise("sc", "tso"), "table", template, "t")).toThrow(message);
});
