import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/text/errors.ts";
import { addedLines, cases, FENCE_LINE, fenceText, refenced } from "./support.ts";

describe("sequential consistency on x86", () => {
  const after = (instruction) => `mfence | ${instruction} | +mfence | movl y, %eax | ret`;
  const before = (instruction) => `mfence | movl $1, x | +mfence | ${instruction} | mfence | ret`;
  const neither = (instruction) => `mfence | ${instruction} | movl $1, x | ${instruction} | +mfence | ret`;
  const each = (list, make) => Object.fromEntries(list.split(" | ").map((own) => [`${make.name} ${own}`, make(own)]));
  cases("sc", "x86", {
    ...each(
      "pushq %rax | rep stosb | rep movsq | incl 4(%rax) | sete z | fstpl (%rsp) | vmovups %zmm0, (%rdi){%k1} | popq z" +
        " | xaddl %eax, z | pextrw $1, %xmm0, z | movq %rax, %fs:8 | MOVL $1, z | vpscatterdd %zmm0, (%rax,%zmm1){%k1}",
      after,
    ),
    ...each(
      "popq %rax | leave | cmpl $1, z | addl $1, z | addl z, %eax | lodsb | repe cmpsb | movsd | fldl z | divl z | xlat" +
        " | pushq z | movsd z, %xmm0 | cmovne z, %eax | movsbl z, %eax | cvttsd2si z, %eax | vgatherdps z(,%ymm1), %ymm0{%k1}",
      before,
    ),
    ...each("leaq z(%rip), %rax | nopw 0(%rax,%rax) | prefetcht0 z | fxch %st(1) | movl $z, %eax | rep nop", neither),
    "an entry assumes a store, and a return flushes": "f: | +mfence | movl y, %eax | movl %eax, x | +mfence | ret",
    "only a load after a store needs one":
      "mfence | movl y, %eax | movl z, %eax | movl $1, x | movl $1, y | +mfence | ret",
    "locked instructions are fences": "movl $1, x | lock addl $1, z | movl y, %eax | movl $1, x | xchgl %eax, z | ret",
    "a prefix on its own line": "movl $1, x | lock | incl z | movl $1, x | +mfence | rep | movsb | +mfence | ret",
    "a prefix as a byte": "movl $1, x | +mfence | .byte 0xf3 | ret",
    "weaker fences are no use": "movl $1, x | sfence | lfence | +mfence | ret",
    "calls, tail calls and system calls": "+mfence | call g | +mfence | syscall | +mfence | jne h | jmp g@PLT",
    "a call's own push needs none before it": "mfence | movl y, %eax | call *z | +mfence | ret",
    "only the way with a store is fenced": "mfence | je 1f | movl $1, x | +mfence | 1: | movl y, %eax | ret",
    "so a call that never returns costs nothing": "mfence | jne 1f | call abort | +mfence | 1: | movl y, %eax | ret",
    "a file that starts with a loop": "+mfence | 1: | cmpl $0, y | je 1b | ret",
    "a loop back to an undeclared function": "spin: | +mfence | cmpl $0, y | je spin | ret",
    "an unused numeric label": "pushq %rbp | +mfence | 1: call *mcount@GOTPCREL(%rip)",
    "transactions and a sanitiser's trap": "mfence | xabort $1 | xend | ud1l 2(%eax), %eax",
    "a fence on one way in is not enough": "movl $1, x | je 1f | mfence | movl $1, y | 1: | +mfence | ret",
    "a loop's own store": "mfence | 1: | movl %eax, x | +mfence | cmpl $0, y | jne 1b | ret",
    "a fence stays out of a loop": "movl $1, x | +mfence | .p2align 4 | .L1: | cmpl $0, y | je .L1 | ret",
    "and out of one at an entry": ".globl f | f: | +mfence | .L1: | cmpl $0, y | je .L1 | ret",
    "endbr64 stays first": ".globl f | f: | .L1: | endbr64 | +mfence | cmpl $0, y | je .L1 | ret",
    "unwinding notes stay with their instruction":
      "pushq %rbx | .cfi_def_cfa_offset 16 | +mfence | .L1: | cmpl $0, y | je .L1 | ret",
    "a cold section": "mfence | je .L5 | .section .text.unlikely | .L5: | movl $1, x | +mfence | ret | .text | ret",
    "code on both sides of data": "mfence | movl $1, x | .data | .long 1 | .previous | +mfence | ret",
    "a jump table":
      "movl $1, x | +mfence | jmp *%rax | .section .rodata | .L4: | .long .L5-.L4 | .text | .L5: | movl y, %eax | ret",
    "a label whose address is taken": "mfence | leaq .L1(%rip), %rax | .L1: | +mfence | ret",
    "a landing pad, and not the bounds of its calls":
      "mfence | .La: | movl y, %eax | .Lb: | movl y, %eax | .Lpad: | +mfence | ret | .section .gcc_except_table" +
      " | .uleb128 .La-.Lf | .uleb128 .Lb-.La | .uleb128 .Lpad-.Lf | .uleb128 0",
    "a sequence for thread-local storage":
      "movl $1, x | +mfence | data16 leaq t@tlsgd(%rip), %rdi | .value 0x6666 | rex64 | call __tls_get_addr@PLT",
    "a non-temporal store": "movl $1, x | +mfence | movntiq %rax, z | +mfence | movl $1, y | +mfence | ret",
    "comments and strings":
      'mfence | # movl $1, x | /* movl $1, x | movl $1, x */ | movb $\'#\', %al | ret | .data | .ascii "\\";movl $1, x#"',
    "a zero byte in a comment": "movl $1, x # as LLVM writes: \0 | +mfence | ret",
    "blocks without accesses": "movl $1, x | .rept 3 | nop | .endr | .macro unused | ret | .endm | +mfence | ret",
    "code that runs off the end": "movl $1, x | +mfence | .size f, .-f",
    "data among code keeps its label":
      "leaq table(%rip), %rdi | +mfence | call abort | table: | .quad 5 | +mfence | ret",
  });

  test.for([
    ["mfence; movl $1, x; movl y, %eax; ret", "mfence; movl $1, x; mfence; movl y, %eax; ret"],
    [".globl f\nf: ret # done", ".globl f\nf: mfence; ret # done"],
    ["/* a\nb */ ret", "/* a\nb */ mfence; ret"],
    ["movl $1, x", "movl $1, x\n\tmfence"],
    ["movl $1, x\r\n  ret", "movl $1, x\r\n\tmfence\r\n  ret"],
    ["movl $1, x\rret\r", "movl $1, x\r\tmfence\rret\r"],
    ["\uFEFFret\n", "\uFEFF\tmfence\nret\n"],
  ])("the rest of %j stays as it is", ([input, output]) =>
    expect(fenceText(input, "sc", "x86", { substitute: false }).text).toBe(output),
  );

  test("an unknown instruction is fenced on both sides and reported", () => {
    const expected =
      "movl $1, x | +mfence | frob %rax | +mfence | frob %rbx | +mfence | .byte 0x0f, 0x31 | +mfence | ret";
    expect(refenced(expected, "sc", "x86")).toBe(expected);
    expect(fenceText("nop\nfrob %rax\nfrob %rbx\nnop\nret", "sc", "x86").warnings).toEqual([
      { line: 2, message: expect.stringMatching(/unknown instruction "frob".*1 more/) },
    ]);
  });
});

describe("a model on itself", () => {
  cases("x86", "x86", { x86: "movl $1, x | movntiq %rax, z | call g | movl y, %eax | ret" });
  cases("aarch64", "aarch64", { aarch64: "ldar x0, [x1] | stadd w0, [x1] | bl g | str x0, [x2] | ret" });
  cases("power", "power", { power: "lwz 3,0(4) | lwarx 5,0,4 | stwcx. 5,0,4 | bl g | nop | stw 3,0(4) | blr" });
  cases("riscv", "riscv", { riscv: "ld a0, 0(a1) | amoadd.w a0, a0, (a1) | sd a0, 0(a2) | ret" });
});

describe("x86 on AArch64", () => {
  cases("x86", "aarch64", {
    "the weakest fence that does":
      "dmb sy | ldp x0, x1, [x2] | +dmb ishld | st1 {v0.4s}, [x3] | +dmb ishst | str x0, [x4] | ldr x0, [x5] | dmb ish | ret",
    "fences in the code count":
      "dmb ish | ldr x0, [x1] | dmb ishld | str x0, [x2] | dsb st | str x0, [x3] | dmb ish | ret",
    "those for one core do not": "dmb ish | ldr x0, [x1] | dmb nsh | isb | +dmb ishld | ret",
    "a release orders nothing after it": "dmb ish | stlr x0, [x1] | +dmb ishst | str x0, [x2] | dmb ish | ret",
    "a relaxed atomic": "dmb ish | ldadd w0, w1, [x2] | +dmb ish | ldr x0, [x3] | dmb ish | ret",
    "an atomic into the zero register":
      "dmb ish | stadd w0, [x2] | +dmb ish | swp w0, wzr, [x2] | +dmb ish | dmb ishld | dmb ishst | ret",
    "an exclusive loop":
      "+dmb ish | .L1: | ldaxr w0, [x1] | cmp w0, #1 | b.ne .L2 | stlxr w2, w3, [x1] | cbnz w2, .L1 | .L2: | +dmb ish | ret",
    "an exclusive loop back to an undeclared function keeps its fence":
      "f: | +dmb ish | ldxr w0, [x1] | stxr w2, w0, [x1] | cbnz w2, f | +dmb ish | ret",
    "tags in registers": "dmb ish | irg x0, x1 | gmi x1, x0, xzr | ret",
    "a loop right after an exclusive pair":
      "dmb ish | ldxr w0, [x1] | cbz w0, 2f | stxr w2, w3, [x1] | +dmb ish | ret | 2: | +dmb ish | ldr w0, [x4] | dmb ish | b 2b",
    "bti stays first": ".globl f | f: | .L1: | bti c | +dmb ish | ldr w0, [x1] | cbz w0, .L1 | +dmb ishld | ret",
    "a descriptor call":
      "+dmb ish | adrp x0, :tlsdesc:t | ldr x1, [x0, #:tlsdesc_lo12:t] | add x0, x0, :tlsdesc_lo12:t | .tlsdesccall t | blr x1",
    "a literal pool": "dmb ish | ldr x0, .LC0 // a; b | bl abort | .LC0: | .xword 7",
  });
});

describe("sequential consistency on RISC-V and Power", () => {
  cases("sc", "riscv", {
    "pseudo-instructions":
      "fence | lw a0, x | +fence r,rw | call g | fence iorw,iorw | sw a0, x, t0 | +fence w,rw | tail g",
    "an auipc keeps its label":
      "fence | sw a0, 0(a1) | .L1: | auipc a0, %pcrel_hi(x) | +fence w,r | lw a0, %pcrel_lo(.L1)(a0) | fence | jr ra",
    "a constrained loop on one line":
      "+fence rw,r | fence iorw,ow; 1: lr.w a5,0(s0); bne a5,s1,1f; sc.w a3,a4,0(s0); bnez a3,1b; 1: | +fence rw,rw | ret",
  });
  cases("sc", "power", {
    "both entries":
      ".globl f | f: | 0: ld 2,-8(12) | add 2,2,12 | .localentry f,.-f | +sync | .L2: | lwz 3,0(4) | sync | bne 0,.L2 | blr",
    "what follows a call": "+sync | bl g | nop | +sync | bctrl | ld 2,24(1) | +sync | blr | .long 0 | .byte 0,0,0,1",
    "condition bits by name, and cache hints": "sync | cror eq,lt,eq | dcbtct 0,3 | blr",
    "a conditional return": "hwsync | stw 3,0(4) | lwsync | +sync | beqlr 0 | lwz 3,0(5) | +sync | blr",
    "a branch around a jump": "sync | stw 3,0(4) | +sync | beq 0,$+8 | b g | sync | blr",
    "a return from inside a pair": "sync | 1: | lwarx 5,0,4 | cmpw 5,3 | bnelr | stwcx. 5,0,4 | bne 1b | +sync | blr",
    "a fence inside a pair is not credited": "sync | lwarx 5,0,4 | sync | stwcx. 5,0,4 | +sync | blr",
  });
});

describe("assumptions", () => {
  const without = (expected, options, up = "sc", down = "x86") => {
    const [heading, ...rest] = refenced(expected, up, down, options).split(" | ");
    expect(heading).toMatch(/^(?:#|\/\/) armor fence assumes: In /);
    expect(rest.join(" | ")).toBe(expected);
  };

  test("a private stack is reached through the frame pointer only while that is one", () => {
    without(
      "mfence | pushq %rbp | movq %rsp, %rbp | movl $1, -4(%rbp) | movl y, %eax | movl $1, x | movl 8(%rsp), %eax" +
        " | movq %rdi, %rbp | +mfence | movl (%rbp), %eax | ret",
      { privateStack: ["all"] },
    );
    without(
      "dmb ish | stp x29, x30, [sp, -16]! | mov x29, sp | ldr x0, [x29, 8] | ldr x29, [sp] | ldr x0, [x29] | +dmb ishld | ret",
      { privateStack: ["all"] },
      "x86",
      "aarch64",
    );
  });

  test("they hold in the functions named, cold parts included", () => {
    const body = (fence) => `movl $1, x | ${fence}movl y, %eax | ret`;
    const functions = [
      ".globl f, g | f:",
      body(""),
      ".type f.cold, @function | f.cold:",
      body(""),
      "g:",
      body("+mfence | "),
    ];
    without(functions.join(" | "), { raceFree: ["f"] });
  });

  test("an undeclared function has its own name, and no share in the one before it", () => {
    const code = "f: | movl $1, x | movl y, %eax | ret | helper: | movl $1, x | +mfence | movl y, %eax | ret";
    without(code, { raceFree: ["f"] });
  });

  test("a jump out of race-free code into the middle of other code may bring any pending ordering", () => {
    const code = ".globl f, g | f: | movl $1, x | jmp .L1 | g: | mfence | .L1: | +mfence | movl y, %eax | ret";
    without(code, { raceFree: ["f"] });
  });

  test("race-free accesses stay between the synchronising ones", () => {
    without(
      "str x0, [x1] | ldr x0, [x2] | +dmb ish | ldadd w0, w1, [x3] | +dmb ish | ldr x0, [x1] | str x0, [x2] | ret",
      { raceFree: ["all"] },
      "x86",
      "aarch64",
    );
  });

  test("a name that is not in the file is refused", () => {
    const attempt = (place) => () => fenceText(".globl parse\nparse: ret", "sc", "x86", { raceFree: [place] });
    expect(attempt("prase")).toThrow(/did you mean.*parse/i);
    expect(attempt("0x10-0x20")).toThrow(/no addresses/);
  });
});

describe("reach", () => {
  const loads = (count) => "ldr x0, [x1]\n".repeat(count);
  const table = (count, entry) => `dmb ish\nbr x0\n.La:\n${loads(count)}.Lb:\nret\n.section .rodata\n.byte ${entry}\n`;

  test("GCC's jump tables are signed, which the assembler does not check, and LLVM's are not", () => {
    // Each load but the first gets a fence, and so does the way out.
    expect(fenceText(table(63, "(.Lb - .La) / 4"), "sc", "aarch64").warnings).toEqual([]);
    expect(() => fenceText(table(65, "(.Lb - .La) / 4"), "sc", "aarch64")).toThrow(/t.s:72: .*-fno-jump-tables/);
    expect(fenceText(table(127, "(.Lb-.La)>>2"), "sc", "aarch64").warnings).toEqual([]);
    expect(() => fenceText(table(129, "(.Lb-.La)>>2"), "sc", "aarch64")).toThrow(/-fno-jump-tables/);
  });

  test.for([
    ["aarch64", `tbz w0, 1, 1f\n${loads(4200)}1: ret`],
    ["power", `beq 0, 1f\n${"lwz 3,0(4)\n".repeat(4200)}1: blr`],
    ["x86", `jrcxz 1f\n${"incl (%rax)\n".repeat(30)}1: ret`],
  ])("a branch that no longer reaches is refused on %s", ([on, text]) => {
    expect(() => fenceText(text, "sc", on)).toThrow(/t.s:1: with fences, this \w+ has to reach \d+ bytes/);
  });

  test.for([
    ["x86", `1:\n${"incl (%rax)\n".repeat(12)}loop 1b\nret`],
    ["riscv", `c.beqz a0, 1f\n${"c.lw a0, 0(a1)\n".repeat(60)}1: ret`],
  ])("one that hangs on the assembler's choices is reported on %s", ([on, text]) => {
    expect(fenceText(text, "sc", on).warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/out of range/),
    ]);
  });
});

test.for([
  ["x86", "nop\n.intel_syntax noprefix\nmov [x], eax", /t.s:2: only AT&T/],
  ["x86", "mov eax, [x]\nmov [y], eax\nadd eax, ebx\nret", /not GNU assembly for x86-64/],
  ["x86", ".macro put\nmovl $1, x\n.endm\nput", /t.s:4: the macro put/],
  ["x86", ".rept 2\nmovl $1, x\n.endr", /t.s:2: an access/],
  ["x86", ".if 0\nmfence\n.endif", /t.s:2: an access, fence/],
  ["x86", ".if 1\n.data\n.endif", /t.s:3: a change of section/],
  ["x86", ".if 1\nnop", /t.s:1: .*never closed/],
  ["x86", '.include "a.s"', /included file/],
  ["x86", "#include <a.h>\nret", /preprocessor/],
  ["x86", "je 1f\nlock\n1: incl x", /t.s:3: a label parts/],
  ["x86", "jmp .+5\nret", /t.s:1: a fence would move/],
  ["x86", "1: jmp 1b+2", /a fence would move/],
  ["x86", '1: movl (%rdi), %eax\n.pushsection __ex_table,"a"', /t.s:2: this section names instructions/],
  ["aarch64", "ldr w0, .+8\nret\n.word 7", /t.s:1: a fence would move/],
  [
    "aarch64",
    "f: adr x5, 0f\nadd x5, x5, x1\nbr x5\n0: strb w0, [x2]\nret\nstrh w0, [x2]\nret",
    /t.s:6: .*computed offset/,
  ],
  ["x86", ".data\nret", /t.s:2: this section is not marked as code/],
  ["x86", "/* open", /never closed/],
  ["x86", "# nothing\n", /no assembly/],
  ["x86", "int main(void) { return 0; }", /not GNU assembly|no assembly/],
  ["x86", "ldr x0, [x1]\nadd x0, x0, 1\nret", /assembly for AArch64, not x86-64/],
  ["x86", "add x0, x0, x1\nmov x1, x0\nret", /assembly for AArch64/],
  ["aarch64", "movl $1, (%rax)\nret", /assembly for x86-64, not AArch64/],
  ["aarch64", ".syntax unified\nldr r0, [r1]", /32-bit Arm/],
  ["aarch64", "ldxr w0, [x1]\nbl g\nstxr w2, w0, [x1]", /t.s:3: this store-exclusive/],
  ["riscv", "ld 3,0(4)\nblr", /assembly for Power/],
  ["power", "ld a0,0(a1)\nret", /assembly for RISC-V/],
  ["riscv", "ld.d $a0, $a1, 0\njr $ra", /assembly for LoongArch/],
  ["armv7", "nop", /not the model of a processor/],
])("on %s, %j is refused", ([on, text, reason]) => expect(() => fenceText(text, "sc", on)).toThrow(reason));

test("mangled assembly gets whole fences or a clear error", () => {
  const words =
    `f: 1: .L1: .L1 1b 1f ; , , " ' # /* */ // ( ) [ ] . $ - + .byte .long .text .data .section .if .endif .rept .endr .set
    .type .localentry .reloc .p2align .macro .endm 0 1 4 x0 w1 sp [x1] a0 0(a1) 3 0(4) %rax (%rax) $1 * lock rep ret nop
    movl push pop call jmp je loop ldr str ldxr stxr cas swp adr b bl cbz dmb dc ld sd lr.w sc.w j jal beq fence lwarx
    stwcx. blr sync $a0 $sp ld.d st.d ll.w jirl jr beqz dbar movnti`.split(/\s+/);
  const line = fc.array(fc.constantFrom(...words), { maxLength: 4 }).map((own) => own.join(" "));
  const padding = "nop\n".repeat(8);
  fc.assert(
    fc.property(
      fc.array(line, { maxLength: 5 }),
      fc.constantFrom("x86", "aarch64", "riscv", "power", "loongarch"),
      (lines, on) => {
        const input = `${padding}${lines.join("\n")}\n`;
        try {
          const { text } = fenceText(input, "sc", on);
          const whole = text.replace(
            /(?:mfence|lock notb -136\(%rsp\)|dbar \w+|dmb ish\w*|fence \w+,\w+|sync); (?=\S)/g,
            "",
          );
          expect(addedLines(input, whole).filter((added) => !FENCE_LINE.test(added))).toEqual([]);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
    { numRuns: 200 },
  );
});
