/* Heat flow over a plate, by Jacobi's five-point stencil: a store for every few loads. */
#include "harness.h"

enum { SIDE = 512, STEPS = 1400 };

static double plates[2][SIDE + 2][SIDE + 2];

static void *work(void *argument) {
  long self = (long)argument;
  for (int step = 0; step < STEPS; step++) {
    double(*old)[SIDE + 2] = plates[step % 2], (*new)[SIDE + 2] = plates[1 - step % 2];
    for (long y = share(SIDE, self) + 1; y <= share(SIDE, self + 1); y++) {
      for (int x = 1; x <= SIDE; x++) {
        new[y][x] = 0.2 * (old[y][x] + old[y - 1][x] + old[y + 1][x] + old[y][x - 1] + old[y][x + 1]);
      }
    }
    pthread_barrier_wait(&barrier);
  }
  return NULL;
}

int main(void) {
  uint64_t seed = 3;
  double sum = 0;
  for (int y = 1; y <= SIDE; y++) {
    for (int x = 1; x <= SIDE; x++) plates[0][y][x] = uniform(&seed, 0, 100);
  }
  run_threads(work);
  for (int i = 1; i <= SIDE; i++) sum += plates[STEPS % 2][i][i];
  return report(sum);
}
