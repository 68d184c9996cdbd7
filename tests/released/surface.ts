// What programs can rely on in a release of the command. To record a release, from the root of this project:
//   tsx tests/released/surface.ts RELEASE-CHECKOUT > tests/released/COMMIT/surface.json
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SB =
  "X86 SB\n{}\nP0 | P1 ;\nMOV [x],$1 | MOV [y],$1 ;\nMOV EAX,[y] | MOV EAX,[x] ;\nexists (0:EAX=0 /\\ 1:EAX=0)\n";
const COMMANDS = "models show compare shim build trace fabric run translate verify fence survey history gallery";

/** Each query, and what it reads on standard input. */
const QUERIES = {
  models: "",
  "show aarch64": "",
  "show power:lwsync": "",
  "compare power:isync tso": "",
  "shim x86 aarch64": "",
  "trace x86 power st st flush": "",
  "run - --explain": SB,
  "translate - --to power": SB,
  "verify sc tso --size 0 --threads 2": "",
  "verify --mapping qemu-riscv-2024 --size 1 --threads 2": "",
  "verify --mapping riscv-manual-x86 --size 1 --threads 2": "",
  "fence - --as sc --on x86 --race-free g": "f:\n movl $1,(%rdi)\n movl (%rsi),%eax\n ret\ng:\n ret\n",
  "survey /bin/true --on aarch64 --private-stack all": "",
  "history - --model sc": "P1: w(x)1 r(y)0; P2: w(y)1 r(x)0",
  "history -": "P1: w(x)1; P2: r(x)1",
};

/** The path and type of each leaf. Indexes of lists are left out. */
function shapeOf(value, path = "") {
  if (typeof value !== "object" || value === null) return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    shapeOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

/** Lists by topic. A later release must have each entry, and in those of generated shims no other. */
export function surfaceOf(root) {
  const armor = (line, input = "") =>
    spawnSync(process.execPath, [join(root, "dist/cli/main.js"), ...line.split(" ")], { input, encoding: "utf8" })
      .stdout;
  const flags = COMMANDS.split(" ").map((name) => [
    name,
    armor(`${name} --help`).match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm),
  ]);
  const json = Object.entries(QUERIES).map(([line, input]) => [
    line,
    [...new Set(shapeOf(JSON.parse(armor(`${line} --json`, input))))].filter(
      (leaf) => !/\.on\.(?!ld\.(emit|next))|^\.unknown\./.test(leaf),
    ),
  ]);
  const generated = readdirSync(join(root, "generated")).map((file) => {
    const text = readFileSync(join(root, "generated", file), "utf8");
    const pattern = file.endsWith(".v")
      ? /^module \w+|^ {2}(?:input|output|parameter) [^,\n]*|(?<=localparam \S+ )(?:IN|OUT)_\w+ = \S+;/gm
      : /^export type (?:Input|Output) =[^;]*/gm;
    return [file, text.match(pattern).map((entry) => entry.replace(/\s*\/\/.*/g, "").replace(/\s+/g, " "))];
  });
  return { flags: Object.fromEntries(flags), json: Object.fromEntries(json), generated: Object.fromEntries(generated) };
}

if (process.argv[1] === import.meta.filename) {
  const lines = Object.entries(surfaceOf(process.argv[2])).map(([topic, lists]) => {
    const entries = Object.entries(lists).map(([key, list]) => `  ${JSON.stringify(key)}: ${JSON.stringify(list)}`);
    return `"${topic}": {\n${entries.join(",\n")}\n}`;
  });
  console.log(`{${lines.join(",\n")}}`);
}
