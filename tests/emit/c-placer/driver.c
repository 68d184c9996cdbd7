/* Places the graphs on standard input, all 32-bit words, and writes the results as such. See compile.ts.
   With an argument it also times that many rounds, and prints the nanoseconds of each on standard error. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "placer.h"

typedef struct {
  NAME(graph) graph;
  uint16_t *emit, *tail;
} job;

static uint32_t next(void) {
  uint32_t word;
  if (fread(&word, sizeof word, 1, stdin) != 1) exit(2);
  return word;
}

static void put(uint32_t word) { fwrite(&word, sizeof word, 1, stdout); }

/* Every array has its exact size, so that the address sanitiser sees any step outside it. */
static job read_job(void) {
  job own;
  uint32_t i;
  const uint32_t block_count = next(), operation_count = next(), successor_count = next(), flags = next();
  NAME(block) *blocks = malloc(block_count * sizeof *blocks);
  uint16_t *operations = malloc(operation_count * sizeof *operations);
  uint32_t *successors = malloc(successor_count * sizeof *successors);
  for (i = 0; i < block_count; i++) {
    blocks[i].operation_count = next(), blocks[i].successor_count = next();
    blocks[i].weight = next(), blocks[i].entry = next();
  }
  for (i = 0; i < operation_count; i++) operations[i] = (uint16_t)next();
  for (i = 0; i < successor_count; i++) successors[i] = next();
  own.graph = (NAME(graph)){ blocks, operations, successors, block_count, operation_count, successor_count, flags };
  own.emit = malloc(operation_count * sizeof *own.emit);
  own.tail = malloc(block_count * sizeof *own.tail);
  return own;
}

/* Neither what the memory held nor where it lies may change the result. */
static void place(const job *own, size_t offset, int filling) {
  const size_t size = NAME(memory)(&own->graph);
  char *memory = malloc(offset + size);
  uint32_t i;
  memset(memory, filling, offset + size);
  memset(own->emit, 0xff, own->graph.operation_count * sizeof *own->emit);
  memset(own->tail, 0xff, own->graph.block_count * sizeof *own->tail);
  if (NAME(place)(&own->graph, memory + offset, size - 1, own->emit, own->tail) == 0) exit(3);
  put((uint32_t)NAME(place)(&own->graph, memory + offset, size, own->emit, own->tail));
  for (i = 0; i < own->graph.operation_count; i++) put(own->emit[i]);
  for (i = 0; i < own->graph.block_count; i++) put(own->tail[i]);
  free(memory);
}

static void time_rounds(const job *jobs, uint32_t count, int rounds) {
  size_t size = 1;
  uint32_t i;
  char *memory;
  for (i = 0; i < count; i++) {
    if (NAME(memory)(&jobs[i].graph) > size) size = NAME(memory)(&jobs[i].graph);
  }
  memory = malloc(size);
  while (rounds-- > 0) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (i = 0; i < count; i++) {
      if (NAME(place)(&jobs[i].graph, memory, size, jobs[i].emit, jobs[i].tail) != 0) exit(4);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    fprintf(stderr, "%.0f\n", (double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec));
  }
  free(memory);
}

static void print_sequences(void) {
  const NAME(sequence) * sequence;
  unsigned number, i;
  for (number = 0; (sequence = NAME(sequence_of)(number)) != NULL; number++) {
    for (i = 0; i < sequence->fence_count; i++) printf("%s\t", NAME(output_name)(sequence->fences[i]));
    puts(NAME(output_name)(sequence->access) ? NAME(output_name)(sequence->access) : "");
  }
}

int main(int argument_count, char **arguments) {
  static job *jobs;
  uint32_t i, count;
  if (argument_count > 1 && strcmp(arguments[1], "sequences") == 0) return print_sequences(), 0;
  count = next();
  jobs = malloc(count * sizeof *jobs);
  for (i = 0; i < count; i++) jobs[i] = read_job();
  for (i = 0; i < count; i++) place(&jobs[i], 0, 0), place(&jobs[i], 1 + i % 31, 0xa5);
  if (argument_count > 1) time_rounds(jobs, count, atoi(arguments[1]));
  return 0;
}
