/** Random C programs whose accesses tempt an optimiser: repeated, dead, adjacent, invariant in loops, and behind calls. */
import fc from "fast-check";

export const SHARED_ADDRESS = 0x1000_0000;
/** Offsets in `struct shared`. Each bulk statement has a region of 64 bytes to itself. */
export const OFFSETS = { counter: 128, word: 136, flag: 144, bulk: 256 };
export const SHARED_SIZE = 0x10000;

const HEADER = `
#include <string.h>
typedef long vector __attribute__((vector_size(16)));
struct shared {
  long cell[8]; int half[8]; double real[4];
  long counter, word, flag; char small, gap[7]; unsigned long dice; char padding[88];
  union { char bytes[64]; vector lanes; } bulk[1000];
};
extern struct shared m;
#define COIN ((m.dice = m.dice * 6364136223846793005 + 1442695040888963407) >> 63)
long foreign_load(void), foreign_call(long (*)(long *, long), long);
void foreign_store(void), foreign_maybe_throw(int), foreign_catch(long (*)(long *, long));
#pragma clang section text="traced"
`;

/** Built without the pass. */
export const FOREIGN = `${HEADER}
struct shared m __attribute__((section("shared"))) = { .dice = 1 };
long foreign_load(void) { return *(volatile long *)&m.cell[7]; }
void foreign_store(void) { *(volatile long *)&m.cell[7] = 1; }
long foreign_call(long (*back)(long *, long), long r) { return back(m.cell, r); }
#pragma clang section text=""
#include <setjmp.h>
#include <unwind.h>
static jmp_buf *catcher;
static _Unwind_Reason_Code stop(int version, _Unwind_Action action, _Unwind_Exception_Class class,
                                struct _Unwind_Exception *exception, struct _Unwind_Context *context, void *frame) {
  if (action & _UA_END_OF_STACK || _Unwind_GetCFA(context) > (_Unwind_Word)catcher) longjmp(*catcher, 1);
  return _URC_NO_REASON;
}
void foreign_maybe_throw(int really) {
  static struct _Unwind_Exception exception;
  if (really) _Unwind_ForcedUnwind(&exception, stop, 0);
}
void foreign_catch(long (*body)(long *, long)) {
  jmp_buf here;
  catcher = &here;
  if (!setjmp(here)) body(m.cell, 0);
}
void run(void);
int main(void) { run(); }
`;

const cell = fc.nat(3);
const scalar = fc.oneof(
  cell.map((i) => `r += m.cell[${i}];`),
  cell.map((i) => `r ^= p[${i}];`),
  cell.map((i) => `m.cell[${i}] = r;`),
  cell.map((i) => `p[${i}] = 0;`),
  cell.map((i) => `p[${i}] += 1;`),
  cell.map((i) => `m.half[${i}] = 1; m.half[${i + 1}] = 2;`),
  cell.map((i) => `{ long a = p[${i + 1}], b = p[${i}]; r += a * b; }`),
  cell.map((i) => `m.real[${i}] = m.real[0] + 1;`),
  cell.map((i) => `{ long local; set(&local, r); set(&p[${i}], local); }`),
  cell.map((i) => `{ int word; memcpy(&word, &m.half[${i}], 4); r += word; }`),
);
const special = fc.constantFrom(
  "r += __atomic_fetch_add(&m.counter, 1, __ATOMIC_SEQ_CST);",
  "__atomic_fetch_add(&m.counter, 1, __ATOMIC_RELAXED);",
  "__atomic_fetch_add(&m.small, 1, __ATOMIC_RELAXED);",
  "{ long expected = COIN; __atomic_compare_exchange_n(&m.word, &expected, 0, 0, __ATOMIC_RELAXED, __ATOMIC_RELAXED); }",
  "__atomic_store_n(&m.flag, 1, __ATOMIC_SEQ_CST);",
  "__atomic_thread_fence(__ATOMIC_SEQ_CST);",
  'asm volatile("" ::: "memory");',
  "m.bulk[BULK].lanes = (vector){ r, r };",
  "{ vector v = m.bulk[BULK].lanes; r += v[0] + v[1]; }",
  "__builtin_memset_inline(m.bulk[BULK].bytes, 0, 32);",
  "__builtin_memcpy_inline(m.bulk[BULK].bytes, m.bulk[BULK].bytes + 32, 24);",
  "r += foreign_load();",
  "foreign_store();",
  "r += CALLEE(p, r);",
  "r += CALLEE(p, r);",
  "r += CALLEE(p, r);",
  "r += foreign_call(CALLEE, r);",
  "if (COIN) return CALLEE(p, r);",
  "if (COIN) __attribute__((musttail)) return CALLEE(p, r);",
  "if (COIN) return r;",
);

const { block } = fc.letrec((tie) => ({
  block: fc.array(tie("statement"), { minLength: 1, maxLength: 4 }).map((statements) => statements.join("\n")),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: scalar },
    { weight: 4, arbitrary: special },
    fc.tuple(tie("block"), tie("block")).map(([a, b]) => `if (COIN) {\n${a}\n} else {\n${b}\n}`),
    tie("block").map((body) => `for (int i = 0; i < 2; i++) {\n${body}\n}`),
    fc
      .tuple(tie("block"), tie("block"))
      .map(([a, b]) => `switch (COIN + COIN * 2) {\ncase 0: case 3: ${a}\ncase 1: ${b}\n}`),
  ),
}));

const LINKAGES = ["static", "static __attribute__((noinline))", "__attribute__((noinline))", "__attribute__((weak))"];
const CHAIN = 3;

const UNWINDS = `
static void tidy(long **p) { (*p)[0] = (*p)[1]; }
static __attribute__((noinline)) void thrower(long *p) {
  long *held __attribute__((cleanup(tidy))) = p;
  p[2] = p[3];
  foreign_maybe_throw(COIN);
  p[3] = 1;
}
static long unwinds(long *p, long r) {
  long *held __attribute__((cleanup(tidy))) = p + 1;
  r += p[0];
  thrower(p);
  return r + p[1];
}`;

/** Functions in chains, of which each may call the one before. `run` calls them all a few times. */
export function randomProgram(seed, functionCount) {
  const bodies = fc.sample(fc.tuple(fc.constantFrom(...LINKAGES), block, block), { seed, numRuns: functionCount });
  let regions = 0;
  const functions = bodies.map(([linkage, ...blocks], index) => {
    const lines = blocks.join("\n").split("\n");
    const body = lines
      .map((line) => (line.includes("BULK") ? line.replaceAll("BULK", `${regions++}`) : line))
      .join("\n");
    const callee = index % CHAIN === 0 ? "leaf" : `f${index - 1}`;
    return `${linkage} long f${index}(long *p, long r) {\n${body.replaceAll("CALLEE", callee)}\nreturn r;\n}`;
  });
  return `${HEADER}
static void set(long *to, long value) { *to = value; }
static __attribute__((noinline)) long leaf(long *p, long r) { return r + 1; }
${UNWINDS}
${functions.join("\n")}
void run(void) {
  long r = 0;
  for (int round = 0; round < 3; round++) {
    ${bodies.map((_, index) => `r += f${index}(m.cell, r);`).join("\n")}
    foreign_catch(unwinds);
    foreign_catch(unwinds);
  }
}
`;
}
