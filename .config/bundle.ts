import type { BuildOptions, Plugin } from "esbuild";
import { DATA_MODULE, dataModule, templateModule } from "./assets.ts";

export const assets: Plugin = {
  name: "assets",
  setup(build) {
    build.onLoad({ filter: /\.hbs$/ }, ({ path }) => ({ contents: templateModule(path) }));
    build.onResolve({ filter: DATA_MODULE }, ({ path }) => ({ path, namespace: "data" }));
    build.onLoad({ filter: /./, namespace: "data" }, ({ path }) => ({ contents: dataModule(path) }));
  },
};

/** Leaves every package to be loaded at run time, but for those named. */
export function externalExcept(inlined: readonly string[]): Plugin {
  return {
    name: "external",
    setup(build) {
      build.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
        kind === "entry-point" || inlined.includes(path) ? undefined : { path, external: true },
      );
    },
  };
}

/** Leaves out every subcommand but one. Loading another would fail. */
export function onlyCommand(name: string): Plugin {
  return {
    name: "only-command",
    setup(build) {
      build.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
        path === `./commands/${name}.ts` ? undefined : { path, external: true },
      );
    },
  };
}

export const forNode: BuildOptions = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  plugins: [assets],
  logLevel: "warning",
};
