/* Dijkstra's shortest paths from many sources over one shared graph, with a binary heap: irregular accesses. */
#include "harness.h"

enum { NODES = 20000, DEGREE = 8, SOURCES = 200 };

static struct edge {
  int to, length;
} edges[NODES][DEGREE];
static long totals[SOURCES];

struct heap {
  int size;
  struct item {
    int distance, node;
  } items[NODES * DEGREE + 1];
};

static void push(struct heap *heap, struct item item) {
  int at = heap->size++;
  for (; at > 0 && heap->items[(at - 1) / 2].distance > item.distance; at = (at - 1) / 2) {
    heap->items[at] = heap->items[(at - 1) / 2];
  }
  heap->items[at] = item;
}

static struct item pop(struct heap *heap) {
  struct item first = heap->items[0], last = heap->items[--heap->size];
  int at = 0;
  for (int child = 1; child < heap->size; at = child, child = 2 * at + 1) {
    if (child + 1 < heap->size && heap->items[child + 1].distance < heap->items[child].distance) child++;
    if (heap->items[child].distance >= last.distance) break;
    heap->items[at] = heap->items[child];
  }
  heap->items[at] = last;
  return first;
}

static long search(int source, struct heap *heap, int *distances) {
  long total = 0;
  for (int node = 0; node < NODES; node++) distances[node] = INT32_MAX;
  distances[source] = 0;
  push(heap, (struct item){0, source});
  while (heap->size > 0) {
    struct item item = pop(heap);
    if (item.distance > distances[item.node]) continue;
    total += item.distance;
    for (struct edge *edge = edges[item.node]; edge < edges[item.node] + DEGREE; edge++) {
      int distance = item.distance + edge->length;
      if (distance >= distances[edge->to]) continue;
      distances[edge->to] = distance;
      push(heap, (struct item){distance, edge->to});
    }
  }
  return total;
}

static void *work(void *argument) {
  long self = (long)argument;
  struct heap *heap = calloc(1, sizeof *heap);
  int *distances = malloc(NODES * sizeof *distances);
  for (long i = share(SOURCES, self); i < share(SOURCES, self + 1); i++) totals[i] = search(i, heap, distances);
  free(distances);
  free(heap);
  return NULL;
}

int main(void) {
  uint64_t seed = 6;
  double sum = 0;
  for (int node = 0; node < NODES; node++) {
    for (int i = 0; i < DEGREE; i++) {
      edges[node][i].to = next_random(&seed) % NODES;
      edges[node][i].length = 1 + next_random(&seed) % 100;
    }
  }
  run_threads(work);
  for (int i = 0; i < SOURCES; i++) sum += totals[i];
  return report(sum);
}
