// Runs a generated C placer on graphs in the TypeScript placer's form. The benchmark uses it too.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { match, P } from "ts-pattern";
import { identifier } from "../../../src/emit/names.ts";

export const SANITISED = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
export const [KEEPS_CONVENTION, ESTIMATE_WEIGHTS] = [1, 2];
const ENTRIES = [undefined, "start", "anywhere", "foreign"];

function execute(command, args, input) {
  const env = { ...process.env, ASAN_OPTIONS: "detect_leaks=0" };
  const result = spawnSync(command, args, { input, env, maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`${command} gave ${result.error ?? result.status}: ${result.stderr}`);
  return result;
}

function constantOf(operation) {
  return match(operation)
    .with(P.string, (input) => `in ${input}`)
    .with({ repeated: P.select() }, (accesses) => `repeated ${accesses.toSorted()}`)
    .with({ private: P.select() }, (access) => `private ${access}`)
    .with({ fence: P.select() }, (fence) => `has ${fence}`)
    .otherwise(({ transfer }) => transfer);
}

/** The convention that a header states in its comment. */
export function conventionOf(header) {
  const at = (transfer) => {
    const [text] = new RegExp(`at a ${transfer}, .*`).exec(header);
    return [...(text.includes("loads") ? ["ld"] : []), ...(text.includes("stores") ? ["st"] : [])];
  };
  return { call: at("call"), return: at("return") };
}

/** `root` is the project's folder. */
export function compilePlacer(header, folder, root, flags, compiler = "gcc") {
  const [, id] = /^enum (\w+)_operation/m.exec(header);
  const program = join(folder, "driver");
  writeFileSync(join(folder, "placer.h"), header);
  const source = readFileSync(join(root, "tests/emit/c-placer/driver.c"));
  execute(compiler, ["-std=c99", ...flags, `-DNAME(x)=${id}_##x`, "-I", folder, "-xc", "-", "-o", program], source);
  const sequences = String(execute(program, ["sequences"]).stdout)
    .split("\n")
    .map((line) => line.split("\t").filter(Boolean));
  const constants = new Map(
    [...header.matchAll(new RegExp(`${id.toUpperCase()}_(\\w+) = (\\d+)`, "g"))].map(([, name, n]) => [
      name,
      Number(n),
    ]),
  );
  const codes = new Map();
  const codeOf = (operation) => {
    const name = constantOf(operation);
    if (!codes.has(name)) codes.set(name, constants.get(identifier(name).toUpperCase()));
    return codes.get(name);
  };

  /** Each job is the words of one graph. A result is a status, `emit` and `tail`. */
  function run(jobs, rounds = 0) {
    const input = Buffer.concat([[jobs.length], ...jobs].map((words) => Buffer.from(Uint32Array.from(words).buffer)));
    const { stdout, stderr } = execute(program, rounds > 0 ? [`${rounds}`] : [], input);
    const words = new Uint32Array(Uint8Array.from(stdout).buffer);
    let at = 0;
    const take = (count) => {
      at += count;
      return words.subarray(at - count, at);
    };
    const results = jobs.map(([blockCount, operationCount]) => {
      const [first, second] = [take(1 + operationCount + blockCount), take(1 + operationCount + blockCount)];
      if (first.some((word, i) => word !== second[i])) throw new Error("one graph gave two results");
      return {
        status: first[0],
        emit: first.subarray(1, 1 + operationCount),
        tail: first.subarray(1 + operationCount),
      };
    });
    return { results, nanoseconds: String(stderr).split("\n").filter(Boolean).map(Number) };
  }

  function encode(blocks, graphFlags) {
    const operations = blocks.flatMap((block) => block.operations.map((own) => codeOf(own) ?? 0xffff));
    const successors = blocks.flatMap((block) => block.successors);
    const heads = blocks.flatMap((block) => [
      block.operations.length,
      block.successors.length,
      block.weight ?? 1,
      ENTRIES.indexOf(block.entry) + (block.noTail ? constants.get("NO_TAIL") : 0),
    ]);
    return [blocks.length, operations.length, successors.length, graphFlags].concat(heads, operations, successors);
  }

  function decode(blocks, { status, emit, tail }) {
    if (status !== 0) throw new Error(`the placer gave the status ${status}`);
    let at = 0;
    return blocks.map(({ operations }, index) => ({
      // The C placer leaves repeated and private accesses as they are, where the checker wants them named.
      emit: operations.map((own) => sequences[emit[at++]].concat(own.repeated ?? own.private ?? [])),
      tail: sequences[tail[index]],
    }));
  }

  function place(graphs, graphFlags) {
    const { results } = run(graphs.map((blocks) => encode(blocks, graphFlags)));
    return graphs.map((blocks, index) => decode(blocks, results[index]));
  }

  return { constants, has: (operation) => codeOf(operation) !== undefined, encode, run, place };
}
