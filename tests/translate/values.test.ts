/** One thread has one outcome, so lowering must compute exactly what the source does. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/text/errors.ts";
import { translateTest } from "../../src/translate/translate.ts";
import { expectFaithful, litmus, TARGETS } from "./compare.ts";

const PROGRAMS = 15;
const words = (text) => text.split(" ");

// D, A and B are registers, M a variable, N a number, K a shift, C a condition and L a label.
const arm64 = (memory) => ({
  dialect: "AArch64",
  pointers: "0:X10=x; 0:X11=y;",
  variables: ["[X10]", "[X11]"],
  conditions: words("EQ NE LT GE GT LE LO HS HI LS MI PL"),
  steps: [
    ...words("ADD SUB AND ORR EOR BIC").flatMap((op) => [`${op} D,A,B`, `${op} D,A,#N`]),
    ...words("SWP LDADD LDSET LDEOR LDCLR LDSMIN LDSMAX LDUMIN LDUMAX CAS").map((op) => `${op}${memory} A,D,M`),
    ...[`LDR${memory} D,M`, `STR${memory} A,M`, "MOV D,#N", "MOV D,A", "LSL D,A,#K", "LSR D,A,#K"],
    ...["CMP A,B;CSEL D,A,B,C", "SUBS D,A,#N;B.C L;MOV D,#N;L:", "CBZ A,L;CMP A,B;L:;CSEL D,B,A,C"],
  ],
});
const x86 = (end) => ({
  dialect: "X86_64",
  pointers: "",
  variables: ["(x)", "(y)"],
  conditions: words("e ne l ge g le"),
  steps: [
    ...words("add sub and or xor").flatMap((op) => [
      `${op}${end} A,D`,
      `lock ${op}${end} A,M`,
      `lock ${op}${end} $N,M`,
    ]),
    ...["mov M,D", "mov A,M", "mov $N,M", "mov $N,D", "xchg D,M", "lock xadd D,M", "cmp A,B;jC L;inc D;L:"]
      .concat("lock cmpxchg A,M;jne L;inc D;L:", "lock dec M;jC L;inc D;L:", "lock add A,M;je L;inc D;L:")
      .map((step) => step.replace(/\b(mov|xchg|xadd|cmp|cmpxchg|inc|dec|add)\b/g, `$1${end}`)),
  ],
});
const SOURCES = {
  "AArch64, 32 bits": { ...arm64(""), registers: words("W0 W1 W2"), names: words("X0 X1 X2"), type: "int" },
  "AArch64, 64 bits": { ...arm64(""), registers: words("X0 X1 X2"), names: words("X0 X1 X2"), type: "int64_t" },
  "AArch64, bytes": { ...arm64("B"), registers: words("W0 W1 W2"), names: words("X0 X1 X2"), type: "uint8_t" },
  "x86, 32 bits": { ...x86("l"), registers: words("%eax %ebx %ecx"), names: words("rax rbx rcx"), type: "int" },
  "x86, 64 bits": { ...x86("q"), registers: words("%rax %rbx %rcx"), names: words("rax rbx rcx"), type: "uint64_t" },
  RISCV: {
    dialect: "RISCV",
    pointers: "0:x10=x; 0:x11=y;",
    variables: ["0(x10)", "0(x11)"],
    conditions: words("eq ne lt ge ltu geu"),
    registers: words("x5 x6 x7"),
    type: "int",
    steps: [
      ...words("add sub and or xor slt").map((op) => `${op} D,A,B`),
      ...words("swap add and or xor min max").map((op) => `amo${op}.w D,A,M`),
      ...["lw D,M", "sw A,M", "li D,N", "addi D,A,N", "slli D,A,K", "bC A,B,L;li D,N;L:", "lr.w D,M;sc.w A,B,M"],
    ],
  },
  PPC: {
    dialect: "PPC",
    pointers: "0:r10=x; 0:r11=y;",
    variables: ["r10", "r11"],
    conditions: words("eq ne lt ge gt le"),
    registers: words("r1 r2 r3"),
    type: "int",
    steps: [
      ...words("add sub and or xor").map((op) => `${op} D,A,B`),
      ...["lwz D,0(M)", "lwa D,0(M)", "stw A,0(M)", "li D,N", "mulli D,A,K", "cmpw A,B;bC L;li D,N;L:"],
      ...["add. D,A,B;bC L;li D,N;L:", "lwarx D,0,M;stwcx. A,0,M;beq L;li B,N;L:"],
    ],
  },
  ARM: {
    dialect: "ARM",
    pointers: "0:R10=x; 0:R11=y;",
    variables: ["[R10]", "[R11]"],
    conditions: words("EQ NE LT GE GT LE"),
    registers: words("R0 R1 R2"),
    type: "int",
    steps: [
      ...words("ADD SUB AND ORR EOR").flatMap((op) => [`${op} D,A,B`, `${op} D,A,#N`]),
      ...["LDR D,M", "STR A,M", "MOV D,#N", "CMP A,B;BC L;MOV D,#N;L:", "LDREX D,M;STREX A,B,M"],
    ],
  },
};

function programs({ dialect, pointers, variables, conditions, registers, names = registers, type, steps }, numbers) {
  const [number, register] = [fc.constantFrom(...numbers), fc.constantFrom(...registers)];
  const parts = fc.record({
    step: fc.constantFrom(...steps),
    D: register,
    A: register,
    B: register,
    M: fc.constantFrom(...variables),
    N: number,
    K: fc.constantFrom(0, 1, 4),
    C: fc.constantFrom(...conditions),
  });
  const fill = ({ step, ...part }, index) =>
    step.replace(/\b[DABMNKL]\b|(?<=\b[bBj])C\b|\bC\b/g, (name, at) =>
      name === "L" ? `L${index}` : step[at + 1] === "." ? name : part[name],
    );
  const places = [...names.map((name) => `0:${name}`), "x", "y"];
  return fc
    .tuple(fc.array(parts, { minLength: 1, maxLength: 4 }), fc.array(number, { minLength: 5, maxLength: 5 }))
    .map(([code, values]) => [
      dialect,
      pointers + places.map((place, index) => `${type} ${place}=${values[index]};`).join(" "),
      [code.map(fill).join(";")],
      `locations [${places.join("; ")}]`,
    ]);
}

/** One thread needs no fence, so its shim only chooses the form of each access. */
function lowered(source, target) {
  const [downstream, level] = target.split(" ");
  const form = (input) => (level && input.length > 2 ? `${input}.llsc` : input);
  const on = Object.fromEntries(words("ld st rmw cas").map((input) => [input, { emit: [form(input)], next: 0 }]));
  return translateTest(source, { upstream: "x86", downstream, outputs: [], start: 0, unknown: 0, states: [{ on }] });
}

const NUMBERS = { small: [0, 1, 2, 3, 6], "negative and large": [0, 1, -1, -2, 255, 70000, 0x7fffffff, -0x80000000] };

for (const [kind, numbers] of Object.entries(NUMBERS)) {
  test.each(Object.entries(SOURCES))(`%s computes the same with ${kind} numbers, or is refused`, (_, source) => {
    let compared = 0;
    const check = (parts) => {
      const original = litmus(...parts);
      const possible = TARGETS.filter((target) => {
        try {
          return lowered(original, target);
        } catch (error) {
          if (error instanceof InputError && /cannot/.test(error.reason)) return false;
          throw error;
        }
      });
      compared += possible.length;
      expectFaithful(original, possible, { unroll: 0 }, lowered);
    };
    fc.assert(fc.property(programs(source, numbers), check), { numRuns: PROGRAMS });
    expect(compared / (PROGRAMS * TARGETS.length)).toBeGreaterThan(0.6);
  });
}

test("flags that no comparison has set are tested as in the source, or refused", () => {
  const power = (code) => litmus("PPC", "0:r2=x", [`${code}; li r1,1; L:`], "exists (0:r1=1)");
  for (const start of ["nop", "stwcx. r1,r0,r2"]) {
    for (const jump of words("beq bne blt bge")) expectFaithful(power(`${start}; ${jump} L`));
    for (const jump of words("bgt ble")) {
      expect(() => lowered(power(`${start}; ${jump} L`), "riscv")).toThrow("flags that no comparison has set");
      expectFaithful(power(`${start}; cmpwi r1,0; M:; ${jump} L`));
    }
  }
  for (const jump of words("je jge jgt jle js"))
    expectFaithful(litmus("X86_64", "", [`${jump} L; movl $1,%eax; L:`], "exists (0:rax=1)"));
});
