import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ARMOR, needTools, ROOT, run, scratch } from "../support/run.ts";

const example = (path) => readFileSync(join(ROOT, "examples", path), "utf8");
const COSTS = "format: armor-costs/1\nname: c\n";
const MAPPING = "format: armor-mapping/1\nname: m\nupstream: sc\n";
const FILES = {
  "my modèl.yaml": example("models/accelerator.yaml"),
  "sb.litmus": example("litmus/sb.litmus"),
  "folder/x": "",
  empty: "",
  binary: "\x7fELF\0\0\0\0",
  old: "kept\n",
  "typos.yaml": `${COSTS}mix: { ld: "2", store: 1 }\ncosts: { aarch46: { isb: 1 } }`,
  "own.yaml": `${COSTS}mix: { ld: 1 }\ncosts: { accelerator: { wait.al: 1 } }`,
  "list.yaml": `${COSTS}mix: [1, 2]`,
  "lines.yaml": `${MAPPING}downstream: tso\noperations:\n  ld: ld\n  st: |\n    st\n    mfence\n`,
  "lost.yaml": `${MAPPING}downstream: gone.yaml\noperations: { ld: ld, st: st }`,
};

/** Each row is a line of shell, its exit status, and a part of what it prints on either stream. */
test.for([
  // Inputs
  ["armor fabric gone.yml", 2, "gone.yml: cannot read: no such file"],
  ["armor survey folder --on aarch64", 2, "folder: cannot read: this is a folder"],
  ["armor history binary", 2, "binary: this is a binary file"],
  ["armor compare empty tso", 2, "empty: the file is empty"],
  ["armor show sb.litmus", 2, "sb.litmus:1: expected a file with the line `format: armor-model/1`"],
  ["armor show 'C:\\m.yaml'", 2, "C:\\m.yaml: cannot read"],
  ["armor run $'a\\e[1m'", 2, "a?[1m: cannot read"],
  ["armor shim - - < my*", 2, "standard input can be read only once"],
  ["armor survey binary --on aarch64 --objdump ''", 2, "the argument after --objdump is empty"],
  ["armor survey <(cat sb.litmus) --on aarch64", 2, "it does not start as one"],
  ["armor trace sc tso ld --costs typos.yaml", 0, /4: warning: .*"aarch46".*\n.*3: warning: .*input "store"/],
  ["armor shim sc my* --costs own.yaml", 2, 'own.yaml:4: unknown operation of accelerator "wait.al"'],
  ["armor shim sc tso --costs list.yaml", 2, "list.yaml:3: expected lines of `operation: number`"],
  ["armor verify --mapping lines.yaml --size 0 --threads 2", 0, "proved sound"],
  ["armor verify --mapping lost.yaml", 2, "gone.yaml: cannot read"],
  // Outputs
  ["armor shim sc my* -o my*", 2, "not written, as it is the input my modèl.yaml"],
  ["ln -s my* link; armor fabric - -o link < my*", 2, "link: not written, as it is the input <stdin>"],
  ["ln -s new link; armor shim sc tso -o link; cat new", 0, "Shim for sc on tso"],
  ["armor shim sc tso -o /dev/stdout >> old; cat old", 0, "kept\nShim for"],
  ["armor shim sc tso -o shim_tb.v; grep finish.$ shim_tb.v", 0, "$finish;"],
  ["armor gallery --out-dir old/x", 2, "cannot make the folder: a part of the path is not a folder"],
  ["armor build --out-dir o sc:tso --emit c --emit 'rust, ts' > log; ls o", 0, ".h\nsc-on-tso.rs\nsc-on-tso.ts"],
  ["armor build --out-dir o sc:arm64 sc:tso --level lse; test -e o", 1, "unknown feature level of tso"],
  // A limit on the size of files gives a short write, as a full disk does.
  ["ulimit -f 1; armor shim x86 power --emit c -o old; cat old*", 0, /allows\nkept\n$/],
  ["ulimit -f 1; armor shim x86 power --emit c > new", 2, "<stdout>: cannot write"],
  ["set -o pipefail; armor models | true", 0, /^$/],
  ["set -o pipefail; armor run gone 2>&1 | true", 2, /^$/],
])("%s exits with %i", ([line, status, printed], context) => {
  needTools(context, "bash");
  const script = `exec 2>&1; armor() { "$0" "$ARMOR" "$@"; }; ${line}`;
  const env = { ...process.env, ARMOR };
  const result = run("bash", ["-c", script, process.execPath], { cwd: scratch(FILES), env });
  expect(result.stdout).toMatch(printed);
  expect(result.stdout).not.toMatch(/\n\s+at |internal error/);
  expect(result.status).toBe(status);
});

test("an interrupt stops a batch of writes, and leaves no temporary file", () => {
  const cwd = scratch({ "in/0.litmus": FILES["sb.litmus"], "in/1.litmus": FILES["sb.litmus"] });
  // The signal comes at the worst moment: while the first temporary file exists.
  const preload = `import fs from "node:fs"; fs.fsyncSync = () => process.kill(process.pid, "SIGINT");`;
  const args = ["translate", "in", "--to", "power", "--out-dir", "out"];
  const { signal } = run(process.execPath, ["--import", `data:text/javascript,${preload}`, ARMOR, ...args], { cwd });
  expect(signal).toBe("SIGINT");
  expect(readdirSync(join(cwd, "out"))).toEqual(["0.litmus"]);
});
