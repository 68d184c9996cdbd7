/* A LoongArch program without a C library. It prints a number that depends on all its work, as eight bytes. */
typedef unsigned long word;
#define FUNCTION static __attribute__((noinline))

static volatile word cells[8];
static word total;
static unsigned char narrow;

FUNCTION word t_switch(word x, word *p) {
  switch (x % 8) {
    case 0: cells[0] = x; break;
    case 1: *p = 3; break;
    case 2: cells[1] = p[2]; break;
    case 3: cells[2] += 7; /* falls through */
    case 4: p[1] ^= x; break;
    case 5: return p[1] + cells[1];
    case 6: p[2]++; break;
  }
  return cells[0] + *p;
}

FUNCTION word t_atomics(word x) {
  word seen = __atomic_load_n(&total, __ATOMIC_ACQUIRE);
  while (!__atomic_compare_exchange_n(&total, &seen, seen + x, 1, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) continue;
  __atomic_fetch_add(&narrow, 1, __ATOMIC_RELAXED);
  return __atomic_fetch_add(&total, narrow, __ATOMIC_RELAXED);
}

FUNCTION void t_system(word number, word first, void *second, word third) {
  register word a7 __asm__("$a7") = number, a0 __asm__("$a0") = first, a2 __asm__("$a2") = third;
  register void *a1 __asm__("$a1") = second;
  __asm__ volatile("syscall 0" : "+r"(a0) : "r"(a7), "r"(a1), "r"(a2) : "memory");
}

void t_start(void) {
  static word values[4] = {1, 2, 3, 4};
  word sum = 0;
  for (word x = 0; x < 48; x++) sum = sum * 31 + t_switch(x, values) + t_atomics(x) + (word)(cells[2] * 0.37);
  t_system(64, 1, &sum, sizeof sum);
  t_system(93, 0, 0, 0);
}
