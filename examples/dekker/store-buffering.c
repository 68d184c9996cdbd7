/* Store buffering: each thread sets its own flag and then reads the other's. Under sequential consistency at least
   one of them sees a set flag. On x86 both can miss. `volatile` restrains only the compiler.

   Usage: store-buffering [BATCHES]. The exit status is 1 if both ever missed. */
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

enum { TRIALS = 500 };

static volatile int flag[2][TRIALS], seen[2][TRIALS];
static volatile long arrived[2];
static long batches = 2000, both_missed;

static void meet(int self) {
  long step = arrived[self] + 1;
  arrived[self] = step;
  for (unsigned spins = 1; arrived[1 - self] < step; spins++) {
    /* Seldom, so that on a busy machine the two still come to run at once. */
    if (spins % (1 << 20) == 0) sched_yield();
  }
}

static void *race(void *argument) {
  int self = argument != NULL;
  for (long batch = 0; batch < batches; batch++) {
    meet(self);
    for (int i = 0; i < TRIALS; i++) {
      flag[self][i] = 1;
      seen[self][i] = flag[1 - self][i];
    }
    meet(self);
    for (int i = 0; i < TRIALS; i++) {
      if (self == 0 && !seen[0][i] && !seen[1][i]) both_missed++;
      flag[self][i] = 0;
    }
  }
  return NULL;
}

int main(int argc, char **argv) {
  pthread_t other;
  if (argc > 1) batches = atol(argv[1]);
  if (pthread_create(&other, NULL, race, &other) != 0) return 2;
  race(NULL);
  pthread_join(other, NULL);
  printf("both threads missed in %ld of %ld trials\n", both_missed, batches * TRIALS);
  return both_missed != 0;
}
