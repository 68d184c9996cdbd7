import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import { parse } from "yaml";

const MOST = join(import.meta.dirname, "../most");
export const DATA_PREFIX = "most:";

/** A template, precompiled. It makes code, so nothing is HTML-escaped: its data is made safe beforehand. */
export function templateModule(path: string): string {
  return `export default ${Handlebars.precompile(readFileSync(path, "utf8"), { noEscape: true, strict: true })};`;
}

/** `most:FOLDER` as a module. Each file is a getter, so a command pays only for the ones that it uses. */
export function dataModule(specifier: string): string {
  const folder = join(MOST, specifier.slice(DATA_PREFIX.length));
  const getters = readdirSync(folder)
    .filter((file) => file.endsWith(".yaml"))
    .sort()
    .map((file) => {
      const json = JSON.stringify(parse(readFileSync(join(folder, file), "utf8")));
      return `get ${JSON.stringify(basename(file, ".yaml"))}() { return JSON.parse(${JSON.stringify(json)}); }`;
    });
  return `export default { ${getters.join(",\n")} };`;
}
