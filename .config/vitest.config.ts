import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { DATA_MODULE, dataModule, templateModule } from "./assets.ts";

const LONG = "tests/**/*.long.test.ts";

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  plugins: [
    {
      name: "assets",
      resolveId: (id) => (DATA_MODULE.test(id) ? `\0${id}` : undefined),
      load(id) {
        if (id.startsWith("\0") && DATA_MODULE.test(id.slice(1))) return dataModule(id.slice(1));
        return id.endsWith(".hbs") ? templateModule(id) : undefined;
      },
    },
  ],
  test: {
    // `npm test` has three minutes. CI runs the rest too, through `npm run test:long`.
    projects: [
      { extends: true, test: { name: "quick", include: ["tests/**/*.test.ts"], exclude: [LONG] } },
      { extends: true, test: { name: "long", include: [LONG], testTimeout: 900_000 } },
    ],
    setupFiles: ["tests/support/setup.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    isolate: false,
    maxWorkers: "100%",
  },
});
