import type Handlebars from "handlebars";
import runtime from "handlebars/runtime.js";

/** Runs a precompiled template. The runtime is the library without its compiler, but its types do not say so. */
export function render(template: object, data: object): string {
  return (runtime as unknown as typeof Handlebars).template(template)(data);
}
