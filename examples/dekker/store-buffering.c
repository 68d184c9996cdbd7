/* Store buffering: each thread sets its own flag and then reads the other's. Under sequential consistency at least
   one of them sees a set flag. On x86 both can miss. `volatile` restrains only the compiler.

   Usage: store-buffering [BATCHES]. The exit status is 1 if both ever missed. */
#include "two-cores.h"

enum { TRIALS = 500 };

static volatile int flag[2][TRIALS], seen[2][TRIALS];
static long batches = 2000, both_missed;

static void *race(void *argument) {
  int self = argument != NULL;
  take_core(self);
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
