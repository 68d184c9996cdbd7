import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";

import { cView } from "./c-view.ts";

import { dotView } from "./dot-view.ts";

import { jsonView } from "./json-view.ts";
import { isPlacerFormat } from "./placer/formats.ts";
import { render } from "./render.ts";
import { rustView } from "./rust-view.ts";
import { tableView } from "./table-view.ts";

import c from "./templates/c.hbs";

import dot from "./templates/dot.hbs";

import json from "./templates/json.hbs";
import rust from "./templates/rust.hbs";
import table from "./templates/table.hbs";
import testbench from "./templates/testbench.hbs";
import typescript from "./templates/typescript.hbs";
import verilog from "./templates/verilog.hbs";
import { moduleView } from "./verilog/module-view.ts";
import { testbenchView } from "./verilog/testbench-view.ts";
import { type ShimView, shimView } from "./view.ts";

interface Target {
  /** Of the files that `armor build` writes. */
  readonly ending: string;
  readonly template: object;
  /** What the template needs beyond the common view. */
  readonly extend?: (view: ShimView, shim: Shim) => object;
}

const TARGETS = {
  table: { ending: ".txt", template: table, extend: tableView },
  json: { ending: ".json", template: json, extend: jsonView },
  ts: { ending: ".ts", template: typescript },

  // software
  c: { ending: ".h", template: c, extend: cView },
  rust: { ending: ".rs", template: rust, extend: rustView },

  // hardware
  verilog: { ending: ".v", template: verilog, extend: moduleView },
  testbench: { ending: "_tb.v", template: testbench, extend: testbenchView },

  // diagrams
  dot: { ending: ".dot", template: dot, extend: dotView },
} satisfies Record<string, Target>;

export type Format = keyof typeof TARGETS;
export const FORMATS = Object.keys(TARGETS) as Format[];

export function targetOf(format: Format): Target {
  if (isPlacerFormat(format))
    throw new InputError(`${format} is made from two models, not from a shim: use emitPlacer`);
  if (!FORMATS.includes(format)) throw new InputError(unknownName("format", String(format), FORMATS));
  return TARGETS[format];
}

/** The data that a format's template is given. */
export function templateData(shim: Shim, format: Format): object {
  const view = shimView(shim);
  return { ...view, ...targetOf(format).extend?.(view, shim) };
}

/** A shim as text. The same shim always gives the same bytes. */
export function emit(shim: Shim, format: Format): string {
  return render(targetOf(format).template, templateData(shim, format));
}
