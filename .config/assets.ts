import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import { parse } from "yaml";

const MOST = join(import.meta.dirname, "../most");
/** `most:FOLDER` holds the YAML files of a folder under most/, and `cat:FOLDER` its cat files. */
export const DATA_MODULE = /^(most|cat):/;

/** A template, precompiled. It makes code, so nothing is HTML-escaped: its data is made safe beforehand. */
export function templateModule(path: string): string {
  return `export default ${Handlebars.precompile(readFileSync(path, "utf8"), { noEscape: true, strict: true })};`;
}

/** A folder as a module. Each file is a getter, so a command pays only for the ones that it uses. */
export function dataModule(specifier: string): string {
  const folder = join(MOST, specifier.replace(DATA_MODULE, ""));
  const ending = specifier.startsWith("cat:") ? ".cat" : ".yaml";
  const getters = readdirSync(folder)
    .filter((file) => file.endsWith(ending))
    .sort()
    .map((file) => {
      const text = readFileSync(join(folder, file), "utf8");
      const value =
        ending === ".cat" ? JSON.stringify(text) : `JSON.parse(${JSON.stringify(JSON.stringify(parse(text)))})`;
      return `get ${JSON.stringify(basename(file, ending))}() { return ${value}; }`;
    });
  return `export default { ${getters.join(",\n")} };`;
}
