import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkDrawable } from "../../src/emit/diagram-plan.ts";
import { emit } from "../../src/emit/emit.ts";
import { plainText } from "../../src/emit/names.ts";
import { renderSvg } from "../../src/text/graphviz.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { ARMOR, armor, ROOT, run, scratch } from "../support/run.ts";
import { hostileModel, SAMPLE_SHIMS } from "../support/shims.ts";

const { "hostile names": hostileShim, ...TAME_SHIMS } = SAMPLE_SHIMS;
const SHIMS = { ...TAME_SHIMS, "many states": () => synthesise("x86", "rmo") };

const bare = (label) => label.replace(/<br\/>/g, " ").replace(/<[^>]*>|&#160;/g, "");
const rowsOf = (table) =>
  [...table.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) =>
    [...row.matchAll(/<td[^>]*>(.*?)<\/td>/g)].map(([, cell]) => cell),
  );

/** Reads the transitions back as a person would: `targets` holds each state that the picture allows as the next one. */
function readDiagram(dot, stateCount) {
  const found = [];
  const add = (state, inputs, emits, targets, bold) => {
    for (const input of inputs.split(", ")) found.push({ state, input, emits, targets, bold });
  };
  const boxes = new Map(
    [...dot.matchAll(/(s\d+) \[class="([^"]*)"(.*?)>\];/gs)].map(([, id, names, label]) => [
      id,
      { states: names.match(/\d+/g).map(Number), label },
    ]),
  );
  const addCaption = (from, to, caption) => {
    for (const line of caption.replaceAll(",<br/>", ", ").split("<br/>")) {
      const [inputs, emits] = bare(line).split(" / ");
      for (const state of boxes.get(from).states) add(state, inputs, emits, boxes.get(to).states, /<b>/.test(caption));
    }
  };
  for (const [id, { label }] of boxes) {
    for (const [cell] of rowsOf(label).filter(([cell]) => cell.includes(" / "))) addCaption(id, id, cell);
  }
  for (const [, id, label] of dot.matchAll(/(s\d+) -> \1 \[(.*)/g)) {
    for (const [caption] of rowsOf(label)) addCaption(id, id, caption);
  }
  for (const [, id, caption] of dot.matchAll(/^ *(a\d+) \[.*label=<(.*)>\];/gm)) {
    const ends = [...dot.matchAll(new RegExp(`(?:(s\\d+) -> ${id}|${id} -> (s\\d+)) .*dir=(\\w+)`, "g"))];
    const [to] = ends.filter(([, , , dir]) => dir !== "none").map(([, tail, head]) => tail ?? head);
    for (const [, tail, head, dir] of ends) if (dir === "none") addCaption(tail ?? head, to, caption);
  }
  for (const [, table] of dot.matchAll(/<tr><td><table[^>]*cellborder(.*?)<\/table>/gs)) {
    const [headings, ...rows] = rowsOf(table);
    if (bare(headings[0]) === "In every state") {
      for (const [inputs, emits, next] of rows) {
        for (let state = 0; state < stateCount; state++) {
          add(state, bare(inputs), bare(emits), [next === "stays" ? state : Number(next)], /<b>/.test(emits));
        }
      }
    } else if (!headings[1].includes("Pending")) {
      for (const [state, ...cells] of rows) {
        for (const [column, cell] of cells.entries()) {
          const [emits, next] = bare(cell).split(" &#8594; ");
          add(Number.parseInt(bare(state), 10), bare(headings[column + 1]), emits, [Number(next)], /<b>/.test(cell));
        }
      }
    }
  }
  return found;
}

/** The texts of a picture, as a reader sees them. */
function textsOf(svg) {
  const named = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) =>
    text.replace(/&#(\d+);|&(\w+);/g, (_, code, name) => named[name] ?? String.fromCodePoint(code)),
  );
}

test.each(Object.entries(SHIMS))(
  "a shim with %s can be read back from its diagram, with every fence in bold",
  (_, make) => {
    const shim = make();
    const found = readDiagram(emit(shim, "dot"), shim.states.length);
    const fences = shim.outputs.filter(({ type }) => type === "fence").map(({ name }) => name);
    for (const { state, input, emits, targets, bold } of found) {
      const transition = shim.states[state].on[input];
      expect(emits).toBe(transition.emit.join("; ") || "-");
      expect(targets).toContain(transition.next);
      expect(bold).toBe(transition.emit.some((name) => fences.includes(name)));
    }
    const exact = found.filter(({ targets }) => targets.length === 1).map(({ state, input }) => `${state} ${input}`);
    const isWhole = new Set(exact).size === shim.states.length * shim.inputs.length;
    expect(isWhole).toBe(!emit(shim, "dot").includes("--emit table lists all"));
  },
);

test.each(["fences on resuming", "acquire and release", "many states"])(
  "the picture of a shim with %s names its pair, policy, assumptions and special states",
  async (shape) => {
    const shim = SHIMS[shape]();
    const text = textsOf(await renderSvg(emit(shim, "dot"))).join(" ");
    const wanted = [`${shim.upstream} on ${shim.downstream}`, `policy ${shim.policy}`, "(start", "unknown)"];
    for (const part of [...wanted, ...shim.assumptions, ...shim.resume]) expect(text).toContain(part);
  },
);

test("each state shows its pending table", () => {
  const [start, afterStore] = [...emit(synthesise("sc", "tso"), "dot").matchAll(/\[class=.*?>\];/gs)].map(([node]) =>
    rowsOf(node).map((cells) => cells.map(bare).join(" ")),
  );
  expect(start).toEqual(["0 (start)", " ld st", "ld - -", "st - -"]);
  expect(afterStore).toEqual(["1 (unknown)", " ld st", "ld - -", "st x -"]);
});

test("a state has one loop for all its captions, and the legend explains the levels that occur", () => {
  const dot = armor(["shim", "sc", "examples/models/accelerator.yaml", "--emit", "dot"], { cwd: ROOT }).stdout;
  const loops = dot.match(/(s\d+) -> \1 .*/g);
  expect(loops.some((loop) => rowsOf(loop).length > 1)).toBe(true);
  expect(new Set(loops.map((loop) => loop.split(" ")[0])).size).toBe(loops.length);
  expect(bare(dot.slice(dot.indexOf("Pending:")))).toMatch(/x: the two must be ordered.* m: all other cores/);
});

test("a large shim's picture leaves its tables out", async () => {
  const svg = await renderSvg(emit(synthesise("aarch64", "riscv"), "dot"));
  expect(Number(/height="(\d+)pt"/.exec(svg)[1])).toBeLessThan(800);
  expect(textsOf(svg).join(" ")).toContain("--emit table lists all");
});

test.skipIf(process.platform !== "linux")("a cap on the address space changes no picture", () => {
  const script = 'ulimit -v 3000000; "$0" "$1" shim sc tso --emit svg';
  const { stdout, stderr } = run("bash", ["-c", script, process.execPath, ARMOR]);
  expect([stdout, stderr]).toEqual([armor(["shim", "sc", "tso", "--emit", "svg"]).stdout, ""]);
});

test("hostile names stay text", async () => {
  const svg = await renderSvg(emit(hostileShim(), "dot"));
  const tags = new Set(svg.replace(/<!--.*?-->/gs, "").match(/(?<=<)\w+/g));
  expect([...tags].sort()).toEqual(["g", "path", "polygon", "svg", "text", "title"]);
  const text = textsOf(svg).join(" ");
  const { name, fences } = hostileModel();
  for (const each of [name, ...fences.map((fence) => fence.name)]) expect(text).toContain(plainText(each));
});

test("a shim too large for a picture is refused", () => {
  const shim = synthesise("sc", "tso");
  expect(() => checkDrawable({ ...shim, states: Array(4000).fill(shim.states[0]) })).toThrow(/limit of 10000/);
});

test("the README's picture is what `armor shim sc tso --emit svg` gives", () => {
  const stored = readFileSync(join(ROOT, "docs/images/sc-on-tso.svg"), "utf8");
  expect(armor(["shim", "sc", "tso", "--emit", "svg"]).stdout).toBe(stored);
  // Without a background of its own, it could not be read on a dark page.
  expect(/<polygon fill="([^"]*)"/.exec(stored)[1]).toBe("#ffffff");
});

test("with --emit svg, a user's template gives the DOT", () => {
  const cwd = scratch({ "good.hbs": "digraph { {{id}} }", "bad.hbs": "digraph { -> {{id}}" });
  const draw = (file) => armor(["shim", "sc", "tso", "--emit", "svg", "--template", file], { cwd });
  expect(textsOf(draw("good.hbs").stdout)).toEqual(["sc_on_tso"]);
  expect(draw("bad.hbs")).toMatchObject({ status: 2, stderr: expect.stringMatching(/bad\.hbs: .*not DOT.*line 1/) });
});
