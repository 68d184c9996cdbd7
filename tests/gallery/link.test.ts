import fc from "fast-check";
import { expect, test } from "vitest";
import { HOME, readLink, VIEWS, writeLink } from "../../src/gallery/link.ts";

const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.string({ unit: fc.constantFrom(..."%20 5+&=#?v1\n") }));
const links = fc
  .record({
    view: fc.constantFrom(...VIEWS),
    up: text,
    b: text,
    fencesOnly: fc.boolean(),
    dependencies: fc.boolean(),
    stream: fc.array(text.filter(Boolean)),
    step: fc.nat(),
    groups: fc.subarray(["hardware", "classic"]),
    model: text,
  })
  .map((settings) => ({ ...HOME, ...settings }));

test("a link reads back as it was written, also through a URL", () => {
  fc.assert(
    fc.property(links, (link) => {
      expect(readLink(new URL(writeLink(link), "file:///index.html").hash)).toEqual(link);
    }),
  );
});

test("a link that is cut anywhere in its model or after it is refused", () => {
  const whole = writeLink({ ...HOME, model: "format: armor-model/1\nname: cut\n" });
  for (let end = whole.indexOf("model=") + "model".length; end < whole.length; end++) {
    expect(() => readLink(whole.slice(0, end))).toThrow(/cut short/);
  }
});

test("links of the first version keep their meaning", () => {
  expect(readLink("")).toEqual(HOME);
  expect(readLink("#pair?up=x86&down=arm64&policy=Paper&fencesOnly=true&stream=st+a%2520b&step=2&v=1")).toEqual({
    ...HOME,
    ...{ view: "pair", up: "x86", down: "arm64", policy: "paper", fencesOnly: true, stream: ["st", "a b"], step: 2 },
  });
});

test.each([
  ["#pairs", 'unknown view "pairs"; did you mean "pair"?'],
  ["#pair?dwon=tso", 'unknown key "dwon"; did you mean "down"?'],
  ["#pair?policy=best", 'unknown policy "best"'],
  ["#pair?step=-1", "whole number"],
  ["#pair?fencesOnly=perhaps", "known: true, false"],
  ["#matrix?groups=hardwear", 'did you mean "hardware"?'],
  ["#matrix?v=2", "another release"],
])("%s is refused", (hash, reason) => {
  expect(() => readLink(hash)).toThrow(reason);
});

test("a stream past the limit is refused", () => {
  expect(() => readLink(writeLink({ ...HOME, stream: Array(1001).fill("ld") }))).toThrow("limit of 1000");
});
