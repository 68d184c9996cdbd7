/* Dekker's lock, which is correct under sequential consistency. On x86 a thread can read the other's flag while its
   own is still in the store buffer, so both enter and an increment is lost. `volatile` restrains only the compiler.

   Usage: dekker [ROUNDS]. The exit status is 1 if any increment was lost. */
#include "two-cores.h"

static volatile int wants[2], turn;
static volatile long counter;
static long rounds = 1000000;

static void lock(int self) {
  unsigned spins = 0;
  wants[self] = 1;
  while (wants[1 - self]) {
    if (turn != self) {
      wants[self] = 0;
      /* The second test keeps a lock that has failed from waiting for ever. */
      while (turn != self && wants[1 - self]) wait_a_little(&spins);
      wants[self] = 1;
    }
    wait_a_little(&spins);
  }
}

static void unlock(int self) {
  turn = 1 - self;
  wants[self] = 0;
}

static void *count(void *argument) {
  int self = argument != NULL;
  take_core(self);
  for (long round = 0; round < rounds; round++) {
    if (round % 1000 == 0) meet(self);
    lock(self);
    counter = counter + 1;
    unlock(self);
  }
  return NULL;
}

int main(int argc, char **argv) {
  pthread_t other;
  if (argc > 1) rounds = atol(argv[1]);
  if (pthread_create(&other, NULL, count, &other) != 0) return 2;
  count(NULL);
  pthread_join(other, NULL);
  printf("%ld of %ld increments lost\n", 2 * rounds - counter, 2 * rounds);
  return counter != 2 * rounds;
}
