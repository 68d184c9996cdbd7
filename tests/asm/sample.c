/* What compilers find hard to write plainly. ENTRY names the one exported function, whose result is the same on
   every processor. Each function's name starts with t_, by which the tests find it in a disassembly. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#define FUNCTION static __attribute__((noinline))
typedef unsigned long word;

extern __thread word general_tls;
extern word outside(word);
static __thread word local_tls;
static volatile word cells[8];
static atomic_ulong total;
static atomic_uint small, guard;
static word guarded, cleaned;

struct wide {
  word parts[40];
};

FUNCTION word t_switch(word x, word *p) {
  switch (x % 16) {
    case 0: cells[0] = x; break;
    case 1: *p = 3; break;
    case 2: cells[1] = p[2]; break;
    case 3: return outside(cells[1]);
    case 4: p[3] = cells[2]; break;
    case 5: cells[2] += 7; /* falls through */
    case 6: p[1] ^= x; break;
    case 7: return p[1] + p[2];
    case 8: p[2]++; break;
    case 9: return cells[3]--;
    case 10: return x * 5;
    case 11: cells[4] = *p; break;
    case 12: p[0] = p[3]; break;
    case 13: return cells[4];
    case 14: cells[5] = 1; break;
  }
  return cells[0] + *p;
}

FUNCTION word t_interpret(const unsigned char *program) {
  static const void *const steps[] = {&&store, &&load, &&done};
  word sum = 0;
  goto *steps[*program++];
store:
  cells[6] = sum + 1;
  goto *steps[*program++];
load:
  sum += cells[6];
  goto *steps[*program++];
done:
  return sum;
}

FUNCTION __attribute__((cold)) word t_rare(word x) { return cells[7] = x; }

FUNCTION word t_split(word *p, word (*callback)(word)) {
  *p += 1;
  if (__builtin_expect(*p % 5 == 0, 0)) p[1] = t_rare(p[2]) + t_rare(p[3]);
  p[2] = callback(p[1]);
  return callback(p[2]);
}

FUNCTION word t_thread_local(word x) {
  cells[0] = x;
  general_tls = x;
  local_tls += outside(x);
  return general_tls + local_tls;
}

FUNCTION word t_copy(struct wide *to, const struct wide *from, int count) {
  word sum = 0;
  *to = *from;
  for (int i = 0; i < count; i++) to->parts[i] += i;
  for (int i = 0; i < count; i++) sum += to->parts[i];
  return sum + (word)((double)sum / 4);
}

FUNCTION void t_clean(word *amount) { cleaned += *amount; }

FUNCTION void *t_contend(void *argument) {
  word amount __attribute__((cleanup(t_clean))) = argument != 0;
  for (int i = 0; i < 50; i++) {
    word seen = atomic_load_explicit(&total, memory_order_acquire);
    while (!atomic_compare_exchange_weak(&total, &seen, seen + 3)) continue;
    atomic_fetch_add_explicit(&small, 1, memory_order_relaxed);
    while (atomic_exchange_explicit(&guard, 1, memory_order_acquire)) sched_yield();
    guarded++;
    atomic_store_explicit(&guard, 0, memory_order_release);
    atomic_thread_fence(memory_order_seq_cst);
  }
  /* Unwinds through the landing pad of the cleanup. */
  if (argument) pthread_exit(0);
  pthread_join(*(pthread_t *)cells[7], 0);
  return 0;
}

word ENTRY(void) {
  word sum = 0, values[4] = {1, 2, 3, 4};
  struct wide from, to;
  pthread_t other;
  memset(&from, 1, sizeof from);
  for (word x = 0; x < 48; x++) sum = sum * 31 + t_switch(x, values) + t_split(values, cells[5] ? outside : t_rare);
  sum += t_interpret((const unsigned char *)"\0\1\0\1\1\2") + t_thread_local(sum) + t_copy(&to, &from, 30 + cells[5]);
  cells[7] = (word)&other;
  pthread_create(&other, 0, t_contend, &other);
  t_contend(0);
  return sum + total + small + guarded + cleaned * 1000;
}
