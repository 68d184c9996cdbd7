import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";

/** A package's licence file, or where it has none, the notice that opens its code. */
function noticeOf(folder: string): string {
  const { name, version, license, main } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const content = readFileSync(join(folder, file ?? main), "utf8");
  const notice = file ? content : /^\/\*!(.*?)\*\//s.exec(content)?.[1];
  if (!notice) throw new Error(`${name} is bundled, but has no licence notice`);
  return `${name} ${version} (${license})\n\n${notice.trim()}`;
}

/** The licences of this package and of every other that went into some bundles. */
export function licences(preamble: string, metafiles: readonly Metafile[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [preamble, ...[".", ...[...packages].sort()].map(noticeOf)];
  return `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
