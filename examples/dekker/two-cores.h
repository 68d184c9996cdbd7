/* Keeps two threads running at once, each on a core of its own, also on a busy Linux machine. */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

static volatile long arrived[2];

/* Moves to the first or the second of the cores that this process may use, if it has that many. */
static void take_core(int self) {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return;
  for (int core = 0, seen = 0; core < CPU_SETSIZE; core++) {
    if (CPU_ISSET(core, &cores) && seen++ != self) CPU_CLR(core, &cores);
  }
  sched_setaffinity(0, sizeof cores, &cores);
}

/* Gives up the core only seldom, so as to be there when the other thread comes. */
static void wait_a_little(unsigned *spins) {
  if (++*spins % (1 << 20) == 0) sched_yield();
}

static void meet(int self) {
  unsigned spins = 0;
  long step = arrived[self] + 1;
  arrived[self] = step;
  while (arrived[1 - self] < step) wait_a_little(&spins);
}
