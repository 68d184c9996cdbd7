/* Merge sort of each thread's share, then one merge: recursion, and a store for nearly every load. */
#include "harness.h"
#include <string.h>

enum { KEYS = 5000000 };

static uint32_t keys[KEYS], spare[KEYS];

static void merge(long from, long middle, long to) {
  long left = from, right = middle;
  for (long out = from; out < to; out++) {
    spare[out] = right == to || (left < middle && keys[left] <= keys[right]) ? keys[left++] : keys[right++];
  }
  memcpy(keys + from, spare + from, (to - from) * sizeof *keys);
}

static void sort(long from, long to) {
  if (to - from < 2) return;
  long middle = (from + to) / 2;
  sort(from, middle);
  sort(middle, to);
  merge(from, middle, to);
}

static void *work(void *argument) {
  long self = (long)argument;
  sort(share(KEYS, self), share(KEYS, self + 1));
  if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
    for (long thread = 1; thread < THREADS; thread++) merge(0, share(KEYS, thread), share(KEYS, thread + 1));
  }
  return NULL;
}

int main(void) {
  uint64_t seed = 5;
  double sum = 0;
  for (int i = 0; i < KEYS; i++) keys[i] = next_random(&seed);
  run_threads(work);
  for (int i = 0; i < KEYS; i++) sum += (double)keys[i] * (i % 7);
  return report(sum);
}
