/** What the pass does with each kind of instruction, read from the IR that opt prints. */
import { expect, test } from "vitest";
import { run } from "../support/run.ts";
import { HOSTS, pluginFor } from "./plugins.ts";

const DECLARATIONS = `
@a = global i64 0
@b = global i64 0
@table = constant [2 x i64] [i64 1, i64 2]
@registers = global i64 0 "armor-private"
declare void @foreign(ptr)
declare void @by_value(ptr byval([4 x i64]))
declare i32 @memcmp(ptr, ptr, i64) memory(argmem: read)
declare double @fabs(double) memory(none) nounwind
declare i32 @personality(...)
!0 = !{}
!1 = !{i32 1}`;

function opt(context, host, module, flags = [], passes = "armor") {
  const plugin = `-load-pass-plugin=${pluginFor(context, host)}`;
  const input = `target triple = "${host.triple}"\n${DECLARATIONS}\n${module}`;
  return run("opt-19", [plugin, `-passes=${passes}`, "-S", ...flags], { input });
}

/** The accesses, calls and fences of @f. A volatile access is in capitals, and `|` is a compiler barrier. */
function outline({ stdout, stderr, status }) {
  expect(status, stderr).toBe(0);
  const word = (line) => {
    const assembly = line.match(/ asm [^"]*"(.*?)", "(.*?)"/);
    if (assembly) return assembly[1] || (assembly[2] === "r" ? "use" : "|");
    const name = line.match(/^ +(?:%\S+ = )?(load|store|atomicrmw|cmpxchg|fence|resume|ret)\b/)?.[1];
    const ordering = line.match(/ (acquire|release|acq_rel|seq_cst)\b/)?.[0] ?? "";
    if (name) return (line.includes(" volatile ") ? name.toUpperCase() : name) + ordering;
    const callee = line.match(/(?:call|invoke) .*?@(?:llvm\.)?([a-z_]+)/)?.[1];
    return callee && line.includes("i1 true)") ? callee.toUpperCase() : (callee ?? line.match(/^([a-z]\S*:)/)?.[1]);
  };
  return stdout
    .match(/@f\(.*?\{\n(.*?)^\}/ms)[1]
    .split("\n")
    .map(word)
    .filter(Boolean)
    .join("; ");
}

const define = (body, attributes = "") => `define void @f(ptr %p, i1 %c) ${attributes} {\n${body}\nret void\n}`;
const withPlaceholders = (pattern) =>
  new RegExp(
    pattern.replaceAll("FULL", "fence seq_cst").replaceAll("F", "(?:fence[ .][\\w,]+|dmb \\w+)(?:; dmb \\w+)?"),
  );

// In a pattern, F is any fence, and FULL the full one.
test.for([
  ["a stack slot that does not escape", "%s = alloca i64\nstore i64 1, ptr %s\nload i64, ptr %s", "^store; load; ret$"],
  ["one that escapes", "%s = alloca i64\nstore i64 1, ptr %s\ncall void @foreign(ptr %s)", "STORE; F; foreign"],
  ["one whose address is stored", "%s = alloca i64\nstore i64 1, ptr %s\nstore ptr %s, ptr @a", "STORE; F; STORE"],
  ["one that may be shared", "%s = alloca i64\n%q = select i1 %c, ptr %s, ptr %p\nload i64, ptr %q", "LOAD; F; ret"],
  ["constants", "load i64, ptr @table\nload i64, ptr %p, !invariant.load !0", "^load; load; ret$"],
  ["a constant that is read as volatile", "load volatile i64, ptr @table\nload i64, ptr @a", "LOAD; F; LOAD"],
  ["private marks", "store i64 1, ptr @registers\nstore i64 1, ptr %p, !armor-private !0", "^store; store; ret$"],
  [
    "an update in place",
    "load i64, ptr @b\nfence seq_cst\nload i64, ptr @a\nstore i64 1, ptr @a\nstore i64 1, ptr @b",
    "LOAD; STORE; F; STORE",
  ],
  ["a call without effects", "call double @fabs(double 1.0)", "^fabs; ret$"],
  [
    "memcpy",
    "load i64, ptr @a\ncall void @llvm.memcpy(ptr @b, ptr %p, i64 99, i1 0)\nload i64, ptr @a",
    "LOAD; F; MEMCPY; F; LOAD",
  ],
  [
    "memset",
    "store i64 1, ptr @a\ncall void @llvm.memset(ptr %p, i8 0, i64 99, i1 0)\nstore i64 1, ptr @b",
    "STORE; F; MEMSET; F; STORE",
  ],
  ["a copy of one word", "%s = alloca i64\ncall void @llvm.memcpy(ptr %s, ptr %p, i64 8, i1 0)", "LOAD; (F; )?store"],
  [
    "a masked load, which may not happen",
    "load i64, ptr @a\n%m = insertelement <2 x i1> poison, i1 %c, i32 0\ncall <2 x i64> @llvm.masked.load(ptr %p, i32 8, <2 x i1> %m, <2 x i64> poison)\nload i64, ptr @b",
    "LOAD; \\|; F; masked; \\|; F; LOAD",
  ],
  [
    "a scatter",
    "call void @llvm.masked.scatter(<2 x i64> zeroinitializer, <2 x ptr> <ptr @a, ptr @b>, i32 8, <2 x i1> <i1 1, i1 1>)\nstore i64 1, ptr @b",
    "F; masked; \\|; F; STORE",
  ],
  ["an argument passed by value", "call void @by_value(ptr byval([4 x i64]) %p)", "MEMCPY; F; by_value"],
  ["an atomic that is a loop", "atomicrmw nand ptr @a, i64 1 monotonic", "FULL; ATOMICRMW; FULL"],
  ["a wide atomic", "load atomic i128, ptr %p monotonic, align 16", "FULL; LOAD; FULL"],
  ["a full fence, which is used", "load i64, ptr @a\nfence seq_cst\nload i64, ptr @b", "LOAD; fence seq_cst; LOAD"],
  [
    "the same in assembly",
    'load i64, ptr @a\ncall void asm sideeffect "fence rw,rw", ""()\nload i64, ptr @b',
    "LOAD; fence rw,rw; LOAD",
  ],
  ["other assembly", 'call void asm sideeffect "sd zero, 0($0)", "r,~{memory}"(ptr %p)', "FULL; sd zero.*; FULL"],
  [
    "asm goto",
    'callbr void asm sideeffect "j $0", "!i,~{memory}"() to label %on [label %away]\naway: ret void\non:',
    "FULL; j .*; away:; FULL; .*on:; FULL",
  ],
  ["a tail call that must stay one", "store i64 1, ptr @a\nmusttail call void %p(ptr %p, i1 %c)", "STORE; F; ret$"],
])("on RISC-V: %s", ([, body, pattern], context) => {
  const result = opt(context, HOSTS.riscv, define(body));
  expect(outline(result)).toMatch(withPlaceholders(pattern));
  expect(result.stderr).toBe("");
});

const LSE = '"target-features"="+neon,+lse"';

test.for([
  [
    "aligned scalars take ordered forms",
    "load double, ptr @a, align 8\nload i8, ptr %p\nstore ptr null, ptr @b, align 8\nstore i8 1, ptr %p",
    "LOAD acquire; use; LOAD[^;]*; (use; )?STORE[^;]*; STORE release",
  ],
  [
    "a gather whose addresses are integers",
    "load i64, ptr %p, align 1\ncall <vscale x 2 x i64> @llvm.aarch64.sve.ld1.gather.scalar.offset.nxv2i64.nxv2i64(<vscale x 2 x i1> zeroinitializer, <vscale x 2 x i64> zeroinitializer, i64 0)",
    "LOAD; \\|; F; aarch",
  ],
  ["unaligned ones never do", "load i64, ptr %p, align 1\nstore i64 1, ptr %p, align 4", "LOAD; F; STORE;"],
  ["nor do vectors", "load <2 x i32>, ptr %p, align 8\nload <2 x i32>, ptr %p, align 8", "LOAD; F; LOAD;"],
  ["an atomic keeps a stronger ordering", "load atomic i64, ptr @a seq_cst, align 8", "LOAD seq_cst"],
  [
    "with LSE a locked instruction is one atomic",
    "atomicrmw xchg ptr @a, i64 1 monotonic",
    "^ATOMICRMW acq_rel; use; ret$",
    LSE,
  ],
  ["without, it is fenced", "atomicrmw xchg ptr @a, i64 1 monotonic", "FULL; ATOMICRMW; FULL"],
  [
    "also where LSE is turned off again",
    "atomicrmw xchg ptr @a, i64 1 monotonic",
    "FULL; ATOMICRMW; FULL",
    '"target-features"="+lse,-lse"',
  ],
])("on AArch64: %s", ([, body, pattern, attributes], context) => {
  expect(outline(opt(context, HOSTS.aarch64, define(body, attributes)))).toMatch(withPlaceholders(pattern));
});

test("the code generator is left nothing weak to emit: no non-temporal store, and no memcmp to expand", (context) => {
  const body = "store i64 1, ptr @a, !nontemporal !1\ncall i32 @memcmp(ptr %p, ptr @b, i64 8)";
  const { stdout } = opt(context, HOSTS.x86, define(body));
  expect(stdout).toMatch(/store volatile(?!.*nontemporal)/);
  expect(stdout).toContain("nobuiltin");
});

test("a landing pad assumes the unwinder's accesses, and `resume` orders its own", (context) => {
  const body = `invoke void @foreign(ptr %p) to label %on unwind label %pad
    pad: %e = landingpad { ptr, i32 } cleanup\nload i64, ptr @a\nresume { ptr, i32 } %e\non: store i64 1, ptr @b`;
  const fenced = outline(opt(context, HOSTS.riscv, define(body, "personality ptr @personality")));
  expect(fenced).toMatch(withPlaceholders("pad:; F; LOAD; F; resume; on:; F; STORE"));
});

test("block frequencies decide where a fence goes", (context) => {
  // The store runs one time in ten. The fence belongs beside whichever of the store and the load is rarer.
  const fencedWith = (loads, skips) => {
    const branch = (a, b, weights) => `br i1 %c, label %${a}, label %${b}, !prof !{!"branch_weights", ${weights}}`;
    const body = `fence seq_cst\n${branch("stores", "join", "i32 1, i32 9")}\nstores: store i64 1, ptr @a\nbr label %join
      join: ${branch("loads", "ends", `i32 ${loads}, i32 ${skips}`)}\nloads: load i64, ptr @b\nbr label %ends\nends: fence seq_cst`;
    return outline(opt(context, HOSTS.x86, define(body)));
  };
  expect(fencedWith(9, 1)).toMatch(/STORE; lock[^;]*; join:; loads:; LOAD/);
  expect(fencedWith(1, 999)).toMatch(/STORE; join:; loads:; lock[^;]*; LOAD/);
});

test("lifted code keeps its loop of loads through -O2, and its register file is optimised as usual", (context) => {
  const module = `define void @f(ptr "armor-private" %state) {
    store i64 1, ptr %state\nstore i64 2, ptr %state\nbr label %wait
    wait: %v = load i64, ptr @a\n%z = icmp eq i64 %v, 0\nbr i1 %z, label %wait, label %done\ndone: ret void }`;
  expect(outline(opt(context, HOSTS.riscv, module, [], "default<O2>"))).toMatch(
    /^(fence[^;]*; )?store; (fence[^;]*; )?wait:;.* LOAD/,
  );
});

test("an access that inlining shows to be private is optimised away", (context) => {
  const module = `define internal void @set(ptr %to) { store i64 1, ptr %to\nret void }
    define i64 @f() { %s = alloca i64\ncall void @set(ptr %s)\n%v = load i64, ptr %s\nret i64 %v }`;
  expect(outline(opt(context, HOSTS.riscv, module, [], "default<O2>"))).toBe("ret");
});

test("assembly that reads memory is not merged, even if it is not volatile", (context) => {
  const read = (name) => `%${name} = call i64 asm "ld $0, $1", "=r,*m"(ptr elementtype(i64) %p) nounwind memory(read)`;
  const module = `define i64 @f(ptr %p) { ${read("x")}\n${read("y")}\n%sum = add i64 %x, %y\nret i64 %sum }`;
  expect(outline(opt(context, HOSTS.riscv, module, [], "default<O2>")).match(/ld \$0/g)).toHaveLength(2);
});

test("a coroutine's locals are shared, as another thread may resume it", (context) => {
  const module = "define void @f() presplitcoroutine { %s = alloca i64\nstore i64 1, ptr %s\nret void }";
  expect(outline(opt(context, HOSTS.riscv, module))).toContain("STORE");
});

test("a second run adds nothing, and -armor-all-translated spares fences at calls", (context) => {
  const module = define("call void @foreign(ptr %p)\ncall void @foreign(ptr %p)");
  const once = outline(opt(context, HOSTS.riscv, module));
  expect(once).toMatch(withPlaceholders("foreign; F; foreign"));
  expect(outline(opt(context, HOSTS.riscv, module, [], "armor,armor"))).toBe(once);
  expect(outline(opt(context, HOSTS.riscv, module, ["-armor-all-translated"]))).not.toBe(once);
});

test.for([
  ["warning", "none between its own instructions", define('call void asm sideeffect "nop; nop", "~{memory}"()')],
  ["warning", "llvm.x86.directstore64 is not known", define("call void @llvm.x86.directstore64(ptr %p, i64 1)")],
  ["warning", "a naked function", define("", "naked").replace("ptr %p, i1 %c", "")],
  ["warning", "assembly outside functions", 'module asm "nop"'],
  ["error", "this pass is for x86_64, but the module's target is aarch64", "", HOSTS.aarch64.triple],
  [
    "error",
    "Windows exception handling",
    define(
      "invoke void @foreign(ptr %p) to label %on unwind label %pad\npad: %t = cleanuppad within none []\ncleanupret from %t unwind to caller\non:",
      "personality ptr @personality",
    ),
  ],
])("%s: %s", ([severity, message, module, triple = HOSTS.x86.triple], context) => {
  const { stderr, status } = opt(context, { ...HOSTS.x86, triple }, module);
  expect(stderr).toMatch(new RegExp(`${severity}: .*armor: .*${message}`));
  expect(status).toBe(severity === "error" ? 1 : 0);
});
