/* What the workloads share. Each prints a checksum, which does not depend on how its threads interleave, and the
   seconds that its parallel part took. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { THREADS = 2 };

static pthread_barrier_t barrier;
static double seconds;

static inline uint32_t next_random(uint64_t *state) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return *state >> 33;
}

static inline double uniform(uint64_t *state, double low, double high) {
  return low + (high - low) * next_random(state) / 2147483648.0;
}

/* Where a thread's share of `count` items starts. */
static inline long share(long count, long thread) { return count * thread / THREADS; }

static void run_threads(void *(*work)(void *)) {
  pthread_t threads[THREADS];
  struct timespec start, end;
  pthread_barrier_init(&barrier, NULL, THREADS);
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long i = 0; i < THREADS; i++) {
    if (pthread_create(&threads[i], NULL, work, (void *)i) != 0) exit(1);
  }
  for (long i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
  clock_gettime(CLOCK_MONOTONIC, &end);
  seconds = end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9;
}

static int report(double checksum) { return printf("%.10g %.6f\n", checksum, seconds) < 0; }
