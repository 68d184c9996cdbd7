import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emit, FORMATS } from "../../src/emit/emit.ts";
import { plainText } from "../../src/emit/names.ts";
import { HOME, readLink, writeLink } from "../../src/gallery/link.ts";
import { compare } from "../../src/index.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { longRunCost } from "../../src/synth/synthesise.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { armor, ROOT } from "../support/run.ts";
import { hostileModel, hostileModelText } from "../support/shims.ts";
import { eventually, useGallery } from "./browser.ts";

const open = useGallery();
const EXAMPLE = readFileSync(join(ROOT, "examples/models/accelerator.yaml"), "utf8");

const linkTo = (settings) => writeLink({ ...HOME, ...settings });
const textOf = (page, selector) => eventually(async () => (await page.locator(selector).allTextContents()).join("\n"));
const press = (page, name) => page.getByRole("button", { name, exact: true }).press("Enter");
const choose = (page, name, value) => page.getByRole("combobox", { name, exact: true }).selectOption(value);
const type = async (page, label, text) => {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
};
const clipboard = (page) => eventually(() => page.evaluate(() => navigator.clipboard.readText()));

test("the matrix has the library's figures, and the keyboard leads from it to a pair and back", async (context) => {
  const page = await open(context, "#matrix?groups=paper&policy=paper");
  const shim = synthesise("pso", "rmo", { policy: "paper" });
  const figures = `${shim.states.length} states, cost ${longRunCost(shim, getModel("rmo")).toFixed(2)}`;
  await page.locator("table[aria-busy=false]").waitFor();
  await page.getByLabel("Dependencies kept").focus();
  for (const key of ["Tab", "ArrowUp", "ArrowDown", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await textOf(page, ".detail").toBe(`pso on rmo: ${figures} units per operation; open it for its verdict`);
  expect(await page.locator("td a[tabindex='0']").count()).toBe(1);
  await page.keyboard.press("Enter");
  await textOf(page, "h1:focus").toBe("pso on rmo");
  await page.goBack();
  await textOf(page, "h1").toBe("Every model on every other");
  await page.goForward();
  await eventually(() => page.title()).toContain("pso on rmo");
});

test("the matrix opens whole, with each pair's verdict, and other options get theirs on the pair's page", async (context) => {
  const page = await open(context, "#matrix");
  await page.locator("table").waitFor();
  expect(await page.locator(".pending").count()).toBe(0);
  expect(await page.getByRole("link", { name: /^x86 on aarch64:.*proved for all programs/ }).count()).toBe(1);
  expect(await page.getByRole("link", { name: /^power on aarch64:.*no counterexample among/ }).count()).toBe(1);
  await textOf(await open(context, "#pair?up=sc&down=x86&keepFences=true"), ".facts").toContain(
    "proved for all programs",
  );
});

test("a pair without a shim says why", async (context) => {
  const model = EXAMPLE.slice(0, EXAMPLE.indexOf("fences:"));
  const page = await open(context, linkTo({ groups: ["paper"], model }));
  await page.getByRole("link", { name: /^no shim for sc on accelerator: .*st -> ld/ }).click();
  await textOf(page, "[role=alert]").toMatch(/No shim exists.*no fence of accelerator enforces .*st -> ld/);
});

test("stepping through a stream explains each step and moves the mark in the diagram", async (context) => {
  const page = await open(context, "#pair?up=sc&down=tso");
  await textOf(page, "svg .current").toContain("(start)");
  for (const name of ["Clear", "st", "ld", "Back"]) await press(page, name);
  await textOf(page, "svg .current").toContain("(unknown)");
  await press(page, "Step");
  await textOf(page, ".why").toMatch(/ld emits mfence; ld and leads to state 0: orders the st of step 1/);
  await press(page, "Copy link");
  await clipboard(page).toMatch(/index\.html#pair\?up=sc&down=tso&stream=st\+ld&step=2&v=1$/);
  await page.locator(".tape :checked").press("ArrowLeft");
  await textOf(page, ".why").toContain("st emits st and leads to state 1");
});

test("a diagram's text fits its boxes in the font that this machine has", async (context) => {
  const page = await open(context, "#pair?up=x86&down=power");
  await textOf(page, "svg").toContain("x86 on power");
  const margins = await page.locator("svg .node text").evaluateAll((texts) =>
    texts.map((text) => {
      const [inner, outer] = [text, text.closest(".node").querySelector("path")].map((part) => part.getBBox());
      return outer.x + outer.width - inner.x - inner.width;
    }),
  );
  expect(margins.length).toBeGreaterThan(20);
  expect(Math.min(...margins)).toBeGreaterThan(0);
});

test("a pair's code is the library's in every format, under the options chosen", async (context) => {
  const page = await open(context, "#pair?up=SC&down=arm64");
  await page.getByLabel("Fences only").check();
  await choose(page, "Feature level", "lse");
  await choose(page, "Costs", "apple");
  const shim = synthesise("sc", "aarch64", { fencesOnly: true, level: "lse", costs: "apple" });
  for (const format of FORMATS) {
    await page.getByRole("radio", { name: format, exact: true }).press("Space");
    await textOf(page, "pre").toBe(emit(shim, format));
  }
  const code = emit(shim, FORMATS.at(-1));
  await press(page, "Copy code");
  await clipboard(page).toBe(code);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page.locator(".code"), "Save")]);
  expect(readFileSync(await download.path(), "utf8")).toBe(code);
  const [, ...args] = (await page.locator(".command").textContent()).split(" ");
  expect(armor(args).stdout).toBe(code);
});

test("two fences stand side by side with just the differing cells marked", async (context) => {
  const page = await open(context, "#compare");
  await type(page, "Second", "armv7:dmb.st");
  await textOf(page, ".verdict").toBe("power:lwsync is incomparable with armv7:dmb.st");
  const marked = await page.locator("mark").evaluateAll((marks) =>
    marks.map((mark) => {
      const column = mark.closest("table").rows[0].cells[mark.parentElement.cellIndex];
      return [mark.closest("tr").cells[0], column, mark].map(({ textContent }) => textContent);
    }),
  );
  const { cells } = compare("power:lwsync", "armv7:dmb.st");
  expect(marked).toEqual(["a", "b"].flatMap((side) => cells.map((cell) => [cell.row, cell.column, cell[side]])));
});

test("typed instructions get the plain answer and a test", async (context) => {
  const page = await open(context, "#compare?a=lwsync");
  await type(page, "Second", "DMB ISH");
  await textOf(page, ".explanation").toMatch(/orders earlier stores before later loads.*The test SB.*P0: st x=1/s);
});

test("the strength order opens on today's hardware, and fits the page with every group", async (context) => {
  await textOf(await open(context, "#order"), "svg").toMatch(/^(?!.*isca15).*loongarch/s);
  const page = await open(context, "#order?groups=hardware+paper+classic+appendix");
  await textOf(page, "svg").toContain("isca15");
  expect(await page.locator(".diagram .scroller").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test("the strength order groups equal fences, and leads to their comparisons", async (context) => {
  const page = await open(context, "#order?groups=hardware+paper");
  await textOf(page, "svg .node:has-text('dmb.ishld')").toContain("fence.r.rw");
  await page.locator("summary").press("Enter");
  await page
    .locator(".ranks li:has(code:has-text('tso:ppo'))")
    .getByRole("link", { name: "power:lwsync" })
    .first()
    .click();
  await textOf(page, ".verdict").toContain("is stronger than power:lwsync");
});

test("the editor shows a mistake in place, and its mended model goes into a link", async (context) => {
  const page = await open(context, "#editor");
  const area = page.getByLabel("Model file");
  await area.fill(EXAMPLE.replace("st  X   S", "st  X   Q"));
  await textOf(page, "[role=alert]").toMatch(/Line 22: .*"Q"/);
  await textOf(page, ".faulty").toBe("      st  X   Q");
  await press(page, "Go to line 22");
  await page.keyboard.type("      st  X   M");
  await textOf(page, "[role=alert]").toMatch(/Warning.*looks like a full fence/);
  await page.getByRole("link", { name: "Run x86 code on it" }).click();
  const mended = EXAMPLE.replace("st  X   S", "st  X   M");
  const code = emit(synthesise("x86", readModel(mended)), "ts");
  await textOf(page, "pre").toBe(code);

  // A new visit with only the link, and then one without it.
  await page.reload();
  await textOf(page, "pre").toBe(code);
  await open(context, "#editor");
  await eventually(() => readLink(new URL(page.url()).hash).model).toBe(mended);
});

test("the editor opens files as people save them, and copies of the catalogue", async (context) => {
  const page = await open(context, "#editor");
  const upload = (buffer) =>
    page.getByLabel("Open a file").setInputFiles({ name: "m.yaml", mimeType: "text/yaml", buffer });
  await choose(page, "Start from a copy of", "aarch64");
  await textOf(page, ".preview h2").toBe("my-aarch64");
  await upload(Buffer.from(`\uFEFF${EXAMPLE.replaceAll("\n", "\r\n")}`, "utf16le"));
  await eventually(() => page.getByLabel("Model file").inputValue()).toBe(EXAMPLE);
  await upload(Buffer.from([1, 2, 0, 0]));
  await textOf(page, "[role=alert]").toMatch(/m\.yaml cannot be opened.*binary/);
  await page.goBack();
  await textOf(page, ".preview h2").toBe("my-aarch64");
});

test("every view fits a phone, and a hostile model stays text in it", async (context) => {
  const { name, fences } = hostileModel();
  const fence = fences.find((each) => each.name.includes("<b>")).name;
  const settings = {
    model: hostileModelText(),
    up: "own",
    down: "own",
    a: `own:${fence}`,
    stream: [fence],
    groups: [],
  };
  const wanted = {
    matrix: ["th", name],
    pair: ["svg", plainText(fence)],
    compare: [".verdict", fence],
    order: ["svg", plainText(name)],
    editor: [".preview", fence],
  };
  for (const [view, [selector, text]] of Object.entries(wanted)) {
    const page = await open(context, linkTo({ ...settings, view }), 340);
    await textOf(page, selector).toContain(text);
    expect(await page.locator("body :is(img, script, svg a)").count(), view).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(340);
  }
});

test.for([
  ["#nowhere", 'unknown view "nowhere"'],
  ["#pair?up=x68&down=tso", 'unknown model "x68"; did you mean "x86"?'],
  ["#pair?up=own", "holds none"],
  ["#pair?down=aarch64&level=v9", "unknown feature level"],
  ["#pair?stream=ld+jump&v=1", 'unknown operation of sc "jump"'],
  ["#compare?a=power:lwsnc", 'did you mean "lwsync"?'],
  ["#editor?model=format%3A+armor", "cut short"],
  ["#compare?model=format%3A+armor-model/1%0Anmae%3A+x&v=1", 'Line 2: unknown key "nmae"'],
])("the bad link %s gets a clear message", async ([hash, reason], context) => {
  await textOf(await open(context, hash), "[role=alert]").toContain(reason);
});
