import { join } from "node:path";
import { expect, test } from "vitest";
import { emit } from "../../src/emit/emit.ts";
import { shimView } from "../../src/emit/view.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { mustRun, needTools, run, scratch } from "../support/run.ts";
import { driverCases } from "./compiled.ts";

const STRICT = "-Wall -Wextra -pedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Werror".split(" ");
const TRAP_UNDEFINED = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"];
const cases = driverCases();

function driver({ id, constant }, index) {
  return `
static int drive${index}(void) {
  ${id}_state state = ${constant}_START, bad = ${constant}_STATE_COUNT;
  unsigned code, i;
  if (${id}_step(&state, ${constant}_IN_COUNT) || ${id}_step(&state, ~0u) || state != ${constant}_START) return 1;
  if (${id}_flush(&bad) || bad != ${constant}_STATE_COUNT || ${id}_is_fence(${constant}_OUT_COUNT)) return 2;
  if (${id}_input_name(${constant}_IN_COUNT) || ${id}_output_name(~0u) || ${id}_output_asm(${constant}_OUT_COUNT)) return 3;
  while (scanf("%u", &code) == 1) {
    const ${id}_sequence *emit;
    if (code > ${constant}_IN_COUNT) {
      state = ${constant}_START;
      continue;
    }
    if (code == ${constant}_IN_COUNT) emit = ${id}_resume(&state);
    else if (code == ${constant}_IN_FLUSH) emit = ${id}_flush(&state);
    else emit = ${id}_step(&state, code);
    fputs(code == ${constant}_IN_COUNT ? "resume" : ${id}_input_name(code), stdout);
    for (i = 0; i < emit->length; i++) {
      const unsigned output = emit->outputs[i];
      printf("\\t%s\\t%s\\t%s", ${id}_output_name(output), ${id}_output_asm(output), ${id}_is_fence(output) ? "fence" : "access");
    }
    putchar('\\n');
  }
  return 0;
}`;
}

test.for([
  ["gcc", "-std=c99"],
  ["clang", "-std=c99"],
  ["g++", "-std=c++11", "-Wold-style-cast"],
  ["clang++", "-std=c++20", "-xc++"],
])("%s compiles headers cleanly into one file, and each runs as its shim does", ([compiler, ...flags], context) => {
  needTools(context, compiler);
  // Two of the samples are for one pair, and the names in a header come from its pair.
  const shims = cases.map(({ shim }, index) => ({ ...shim, downstream: `${shim.downstream}${index}` }));
  const includes = shims.map((_, index) => `#include "${index}.h"\n`).join("");
  const cwd = scratch({
    ...Object.fromEntries(shims.map((shim, index) => [`${index}.h`, emit(shim, "c")])),
    "main.c": `${includes}${includes}#include <stdio.h>
${shims.map(shimView).map(driver).join("\n")}
int main(int count, char **arguments) {
  int (*const drivers[])(void) = { ${shims.map((_, index) => `drive${index}`)} };
  return drivers[arguments[count - 1][0] - '0']();
}
`,
  });
  mustRun(compiler, [...flags, ...STRICT, ...TRAP_UNDEFINED, "main.c", "-o", "main"], { cwd });
  for (const [index, { input, expected }] of cases.entries()) {
    expect(mustRun(join(cwd, "main"), [String(index)], { input })).toBe(expected);
  }
});

test.for(["gcc", "clang"])("%s finds nothing to warn of in a header that is not used", (compiler, context) => {
  needTools(context, compiler);
  const input = emit(cases[0].shim, "c");
  expect(run(compiler, ["-std=c99", ...STRICT, "-fsyntax-only", "-xc", "-"], { input })).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("two different shims for one pair clash, and neither hides the other", (context) => {
  needTools(context, "gcc");
  const input = [{}, { policy: "paper" }].map((options) => emit(synthesise("tso", "power", options), "c")).join("");
  expect(run("gcc", ["-fsyntax-only", "-xc", "-"], { input }).stderr).toMatch(
    /redeclaration of .enum tso_on_power_input/,
  );
});
