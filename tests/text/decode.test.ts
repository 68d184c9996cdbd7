import { expect, test } from "vitest";
import { decodeText } from "../../src/text/decode.ts";

const clean = "name: é\nppo: x\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(clean)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${clean}`)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${clean}`)],
  ["UTF-16BE with a mark", utf16(`\uFEFF${clean}`).swap16()],
  ["UTF-16LE", utf16(clean)],
  ["UTF-16BE", utf16(clean).swap16()],
  ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(clean.replaceAll("\n", "\r"))],
  ["no-break spaces", Buffer.from(clean.replaceAll(" ", "\u00A0"))],
])("%s reads like a clean file", (_, bytes) => {
  expect(decodeText(bytes)).toBe(clean);
});

test("a legacy code page is refused at its line", () => {
  expect(() => decodeText(Buffer.from("a\né\n", "latin1"), "f")).toThrow("f:2: not valid UTF-8");
});

test("a binary file is refused", () => {
  expect(() => decodeText(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 0]), "f")).toThrow("f: this is a binary file");
});
