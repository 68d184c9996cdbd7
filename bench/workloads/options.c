/* Prices European calls and puts by the Black-Scholes formula: arithmetic and calls into libm. */
#include "harness.h"
#include <math.h>

enum { OPTIONS = 50000, PASSES = 280 };

static struct option {
  double spot, strike, rate, volatility, years;
  int is_put;
} options[OPTIONS];
static double prices[OPTIONS];

static double normal(double x) { return erfc(-x * M_SQRT1_2) / 2; }

static double price(const struct option *o) {
  double spread = o->volatility * sqrt(o->years);
  double d1 = (log(o->spot / o->strike) + o->rate * o->years) / spread + spread / 2;
  double discounted = o->strike * exp(-o->rate * o->years);
  double call = o->spot * normal(d1) - discounted * normal(d1 - spread);
  return o->is_put ? call - o->spot + discounted : call;
}

static void *work(void *argument) {
  long self = (long)argument;
  for (int pass = 0; pass < PASSES; pass++) {
    for (long i = share(OPTIONS, self); i < share(OPTIONS, self + 1); i++) prices[i] = price(&options[i]);
  }
  return NULL;
}

int main(void) {
  uint64_t seed = 1;
  double sum = 0;
  for (struct option *o = options; o < options + OPTIONS; o++) {
    o->spot = uniform(&seed, 50, 150);
    o->strike = uniform(&seed, 50, 150);
    o->rate = uniform(&seed, 0, 0.1);
    o->volatility = uniform(&seed, 0.1, 0.6);
    o->years = uniform(&seed, 0.1, 3);
    o->is_put = next_random(&seed) & 1;
  }
  run_threads(work);
  for (int i = 0; i < OPTIONS; i++) sum += prices[i];
  return report(sum);
}
