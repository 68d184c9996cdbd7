/** Random x86 programs, and an operational machine that runs them without any of the checker's code. */
import fc from "fast-check";
import { readLitmus } from "../../src/litmus/read.ts";
import { codeText } from "./shapes.ts";

const VARIABLES = ["x", "y"];
const REGISTERS = ["rax", "rbx", "rcx"];

const SPELLINGS = {
  load: ({ v, r }) => [`movq (${v}),%${r}`],
  store: ({ v, n }) => [`movq $${n},(${v})`],
  copy: ({ v, r }) => [`movq %${r},(${v})`],
  fence: () => ["mfence"],
  swap: ({ v, r }) => [`xchgq %${r},(${v})`],
  add: ({ v, n }) => [`lock addq $${n},(${v})`],
  cas: ({ v, r }) => [`lock cmpxchgq %${r},(${v})`],
  storeIfSet: ({ v, r, n }, label) => [`cmpq $0,%${r}`, `je ${label}`, `movq $${n},(${v})`, `${label}:`],
};

export function programs(kinds = Object.keys(SPELLINGS)) {
  const operation = fc.record({
    kind: fc.constantFrom("load", "store", "load", "store", "load", "store", ...kinds),
    v: fc.constantFrom(...VARIABLES),
    r: fc.constantFrom(...REGISTERS),
    n: fc.integer({ min: 1, max: 3 }),
  });
  const sizes = fc.constantFrom([3, 3], [4, 3], [4, 4], [2, 2, 2], [3, 2, 2]);
  return sizes.chain((lengths) =>
    fc.tuple(...lengths.map((length) => fc.array(operation, { minLength: length, maxLength: length }))),
  );
}

/** The program as a test that shows every register and variable. `rcx` starts at 5. */
export function asTest(program, condition = "true") {
  const columns = program.map((code, thread) =>
    code.flatMap((operation, at) => SPELLINGS[operation.kind](operation, `L${thread}${at}`)),
  );
  const places = [...program.flatMap((_, thread) => REGISTERS.map((name) => `${thread}:${name}`)), ...VARIABLES];
  const initial = program.map((_, thread) => `${thread}:rcx=5;`).join(" ");
  return readLitmus(
    `X86_64 T\n{ ${initial} }\n${codeText(columns)}\nlocations [${places.join("; ")}]\nexists ${condition}`,
  );
}

/** Runs a thread's next operation. Gives false if it must wait for its buffer. */
function execute({ kind, v, r, n }, core, memory, model) {
  const store = (value) => {
    if (model === "sc") memory[v] = value;
    else core.buffer.push([v, value]);
  };
  if (kind === "load") {
    const own = core.buffer.findLast(([variable]) => variable === v);
    if (own && model === "ibm370") return false;
    core[r] = own ? own[1] : memory[v];
  } else if (kind === "store" || (kind === "storeIfSet" && core[r] !== 0)) store(n);
  else if (kind === "copy") store(core[r]);
  else if (kind !== "storeIfSet" && core.buffer.length > 0) return false;
  else if (kind === "swap") [core[r], memory[v]] = [memory[v], core[r]];
  else if (kind === "add") memory[v] += n;
  else if (kind === "cas" && memory[v] === core.rax) memory[v] = core[r];
  else if (kind === "cas") core.rax = memory[v];
  core.next++;
  return true;
}

/** The final states under plain interleaving (`sc`), or with store buffers, which under `pso` drain by variable. */
export function interpret(program, model) {
  const start = { memory: { x: 0, y: 0 }, cores: program.map(() => ({ next: 0, buffer: [], rax: 0, rbx: 0, rcx: 5 })) };
  const seen = new Set([JSON.stringify(start)]);
  const finals = new Set();
  for (const text of seen) {
    const { memory, cores } = JSON.parse(text);
    if (cores.every((core, thread) => core.next === program[thread].length && core.buffer.length === 0)) {
      finals.add([...cores.flatMap((core) => REGISTERS.map((name) => core[name])), memory.x, memory.y].join());
    }
    for (const [thread, { next, buffer }] of cores.entries()) {
      const move = (change) => {
        const after = { memory: { ...memory }, cores: cores.with(thread, { ...cores[thread], buffer: [...buffer] }) };
        if (change(after.cores[thread], after.memory)) seen.add(JSON.stringify(after));
      };
      if (next < program[thread].length) move((core, shared) => execute(program[thread][next], core, shared, model));
      for (const [index, [variable, value]] of buffer.entries()) {
        if (index > 0 && (model !== "pso" || buffer.findIndex(([other]) => other === variable) < index)) continue;
        move((core, shared) => Object.assign(shared, { [variable]: value }) && core.buffer.splice(index, 1));
      }
    }
  }
  return [...finals].sort();
}
