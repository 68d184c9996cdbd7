// Time per step of generated shims, on random loads and stores that no branch predictor can learn.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { emit } from "../src/emit/emit.ts";
import { shimView } from "../src/emit/view.ts";
import type { Shim } from "../src/synth/shim.ts";
import { alignColumns } from "../src/text/columns.ts";
import { synthesise } from "../src/verify/checked-shim.ts";
import { dice } from "../tests/history/random.ts";
import { execute, onPath } from "./measure.ts";

const STEPS = 2 ** 20;
const ROUNDS = 41;
const folder = mkdtempSync(join(tmpdir(), "armor-step-"));

function write(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

// Each program prints its fastest round in nanoseconds, then how many operations a round emitted.
function inTypeScript(shim: Shim, method: "step" | "stepCode", stream: string): string {
  const source = `${emit(shim, "ts")}
    import { readFileSync } from "node:fs";
    const codes = new Uint8Array(readFileSync(process.argv[2]));
    const names = Object.keys(CODE);
    const stream = ${method === "step" ? "Array.from(codes, (code) => names[code])" : "codes"};
    function round(shim, stream) {
      let emitted = 0;
      for (let i = 0; i < stream.length; i++) emitted += shim.${method}(stream[i]).length;
      return emitted;
    }
    let best = Infinity, emitted;
    for (let i = 0; i < ${ROUNDS}; i++) {
      const start = performance.now();
      emitted = round(new Shim(), stream);
      best = Math.min(best, performance.now() - start);
    }
    console.log(best * 1e6 + " " + emitted);`;
  return execute(process.execPath, [write("step.mjs", transformSync(source, { loader: "ts" }).code), stream]);
}

function inC(shim: Shim, stream: string): string {
  const { id, constant } = shimView(shim);
  const source = `${emit(shim, "c")}
    #include <stdio.h>
    #include <time.h>
    static unsigned char stream[${STEPS}];
    static double now(void) { struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t); return t.tv_sec * 1e9 + t.tv_nsec; }
    int main(int count, char **arguments) {
      size_t length = fread(stream, 1, sizeof stream, fopen(arguments[count - 1], "rb"));
      double best = 1e18;
      volatile unsigned result;
      for (int round = 0; round < ${ROUNDS}; round++) {
        double time = now();
        ${id}_state state = ${constant}_START;
        unsigned emitted = 0;
        for (size_t i = 0; i < length; i++) emitted += ${id}_step(&state, stream[i])->length;
        result = emitted;
        time = now() - time;
        if (time < best) best = time;
      }
      printf("%f %u", best, result);
    }`;
  execute("cc", ["-O2", write("step.c", source), "-o", join(folder, "c")]);
  return execute(join(folder, "c"), [stream]);
}

function inRust(shim: Shim, stream: string): string {
  const source = `${emit(shim, "rust")}
    fn main() {
      let codes = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
      let stream: Vec<Input> = codes.iter().map(|&code| Input::ALL[code as usize]).collect();
      let (mut best, mut result) = (u128::MAX, 0);
      for _ in 0..${ROUNDS} {
        let (start, mut shim) = (std::time::Instant::now(), Shim::new());
        let emitted: usize = stream.iter().map(|&input| shim.step(input).len()).sum();
        unsafe { std::ptr::write_volatile(&mut result, emitted) };
        best = best.min(start.elapsed().as_nanos());
      }
      print!("{} {}", best, result);
    }`;
  execute("rustc", ["-O", "--edition=2021", write("step.rs", source), "-o", join(folder, "rust")]);
  return execute(join(folder, "rust"), [stream]);
}

const RUNNERS: Record<string, (shim: Shim, stream: string) => string> = {
  ...(onPath("cc") && { C: inC }),
  ...(onPath("rustc") && { Rust: inRust }),
  "TypeScript stepCode": (shim, stream) => inTypeScript(shim, "stepCode", stream),
  "TypeScript step": (shim, stream) => inTypeScript(shim, "step", stream),
};

const rows = [["pair", "inputs", ...Object.keys(RUNNERS)]];
const roll = dice(2015);
for (const [upstream, downstream] of [
  ["sc", "tso"],
  ["x86", "aarch64"],
  ["aarch64", "riscv"],
]) {
  const shim = synthesise(upstream, downstream);
  const names = shim.inputs.map(({ name }) => name);
  for (const [mix, inputs] of Object.entries({ "ld, st": ["ld", "st"], all: names })) {
    const codes = Uint8Array.from({ length: STEPS }, () => names.indexOf(inputs[roll(inputs.length)]));
    let [state, expected] = [shim.start, 0];
    for (const code of codes) {
      expected += shim.states[state].on[names[code]].emit.length;
      state = shim.states[state].on[names[code]].next;
    }
    const stream = write("stream", codes);
    const times = Object.entries(RUNNERS).map(([language, runner]) => {
      const [nanoseconds, emitted] = runner(shim, stream).split(" ").map(Number);
      if (emitted !== expected) throw new Error(`${language} emitted ${emitted} operations, not ${expected}`);
      return (nanoseconds / STEPS).toFixed(2);
    });
    rows.push([`${upstream} on ${downstream}`, mix, ...times]);
  }
}
rmSync(folder, { recursive: true });
console.log(`Nanoseconds per step: the fastest of ${ROUNDS} rounds of ${STEPS} inputs drawn evenly at random.`);
console.log(alignColumns(rows).join("\n"));
