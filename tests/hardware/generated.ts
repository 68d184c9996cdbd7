import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { synthesise } from "../../src/verify/checked-shim.ts";

/** Each module that the package ships, with the shim that its file name stands for. */
export function generatedModules(folder) {
  return readdirSync(folder)
    .filter((file) => file.endsWith(".v"))
    .sort()
    .map((file) => {
      const [, upstream, downstream, fencesOnly] = /^(.+)-on-(.+?)(-fences-only)?\.v$/.exec(file);
      return {
        file,
        verilog: readFileSync(join(folder, file), "utf8"),
        shim: () => synthesise(upstream, downstream, { fencesOnly: fencesOnly !== undefined }),
      };
    });
}
