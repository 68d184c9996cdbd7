/** An instruction of the toy guest. examples/translator-c/guest.h lists them. */
export interface Instruction {
  readonly name: string;
  /** Registers without their brackets, numbers and labels. */
  readonly operands: readonly string[];
}

export interface Program {
  readonly instructions: readonly Instruction[];
  readonly labels: ReadonlyMap<string, number>;
}

const SYNTAX = [
  /^(mov|add|sub) (r[0-6]), ?(r[0-6]|0|[1-9]\d{0,2})$/,
  /^(load) (r[0-6]), ?\[(r[0-6])\]$/,
  /^(store|xchg) \[(r[0-6])\], ?(r[0-6])$/,
  /^(jz|jnz) (r[0-6]), ?(\w+)$/,
  /^(jmp) (\w+)$/,
  /^(mfence|yield|ret)$/,
];

export function readProgram(text: string, file: string): Program {
  const instructions: (Instruction & { line: number })[] = [];
  const labels = new Map<string, number>();
  const fail = (line: number, cause: string): never => {
    throw new Error(`${file}:${line}: ${cause}`);
  };
  for (const [index, source] of text.split("\n").entries()) {
    const code = source.replace(/#.*/, "").replace(/\s+/g, " ").trim();
    if (/^\w+:$/.test(code)) {
      if (labels.has(code.slice(0, -1))) fail(index + 1, "this label is defined twice");
      labels.set(code.slice(0, -1), instructions.length);
    } else if (code !== "") {
      const [, name, ...operands] =
        SYNTAX.map((form) => form.exec(code)).find(Boolean) ?? fail(index + 1, "not an instruction");
      instructions.push({ name, operands, line: index + 1 });
    }
  }
  for (const { name, operands, line } of instructions) {
    if (name.startsWith("j") && !labels.has(operands[operands.length - 1])) fail(line, "no such label");
  }
  // Running off the end returns.
  return { instructions: [...instructions, { name: "ret", operands: [] }], labels };
}
