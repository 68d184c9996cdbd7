/* Lloyd's k-means clustering: mostly loads, with a reduction between barriers. */
#include "harness.h"
#include <string.h>

enum { POINTS = 20000, DIMENSIONS = 12, CLUSTERS = 16, ROUNDS = 320 };

static double points[POINTS][DIMENSIONS], centres[CLUSTERS][DIMENSIONS];
static struct partial {
  double sums[CLUSTERS][DIMENSIONS];
  long counts[CLUSTERS];
} partials[THREADS];

static int nearest(const double *point) {
  int best = 0;
  double least = 1e300;
  for (int c = 0; c < CLUSTERS; c++) {
    double distance = 0;
    for (int d = 0; d < DIMENSIONS; d++) distance += (point[d] - centres[c][d]) * (point[d] - centres[c][d]);
    if (distance < least) least = distance, best = c;
  }
  return best;
}

static void move_centres(void) {
  for (int c = 0; c < CLUSTERS; c++) {
    for (int d = 0; d < DIMENSIONS; d++) {
      double sum = 0, count = 0;
      for (int t = 0; t < THREADS; t++) sum += partials[t].sums[c][d], count += partials[t].counts[c];
      if (count > 0) centres[c][d] = sum / count;
    }
  }
}

static void *work(void *argument) {
  long self = (long)argument;
  struct partial *own = &partials[self];
  for (int round = 0; round < ROUNDS; round++) {
    memset(own, 0, sizeof *own);
    for (long i = share(POINTS, self); i < share(POINTS, self + 1); i++) {
      int c = nearest(points[i]);
      own->counts[c]++;
      for (int d = 0; d < DIMENSIONS; d++) own->sums[c][d] += points[i][d];
    }
    if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) move_centres();
    pthread_barrier_wait(&barrier);
  }
  return NULL;
}

int main(void) {
  uint64_t seed = 2;
  double sum = 0;
  for (int i = 0; i < POINTS; i++) {
    for (int d = 0; d < DIMENSIONS; d++) points[i][d] = uniform(&seed, 0, 100);
  }
  memcpy(centres, points, sizeof centres);
  run_threads(work);
  for (int c = 0; c < CLUSTERS; c++) sum += centres[c][c % DIMENSIONS];
  return report(sum);
}
