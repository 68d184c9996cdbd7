/* Places a store, then a loop of loads and stores, then a return. It needs
   `armor shim x86 riscv --emit c-placer -o placer.h`. */
#include <stdio.h>
#include <stdlib.h>

#include "placer.h"

#define PLACER(name) x86_on_riscv_placer_##name
#define PLACER_CONSTANT(name) X86_ON_RISCV_PLACER_##name

enum { BLOCKS = 3, OPERATIONS = 4, SUCCESSORS = 3 };

static void print_sequence(unsigned number) {
  const PLACER(sequence) *sequence = PLACER(sequence_of)(number);
  unsigned index;
  for (index = 0; index < sequence->fence_count; index++) printf(" %s;", PLACER(output_asm)(sequence->fences[index]));
  if (sequence->access != PLACER_CONSTANT(NO_ACCESS)) printf(" %s;", PLACER(output_name)(sequence->access));
}

int main(void) {
  /* Each block has its counts of operations and of successors, its weight, and how it is entered. */
  const PLACER(block) blocks[BLOCKS] = {
    { 1, 1, 1, PLACER_CONSTANT(AT_START) },
    { 2, 2, 100, PLACER_CONSTANT(BY_EDGES) },
    { 1, 0, 1, PLACER_CONSTANT(BY_EDGES) },
  };
  const uint16_t operations[OPERATIONS] = {
    PLACER_CONSTANT(IN_ST),                         /* block 0 */
    PLACER_CONSTANT(IN_LD), PLACER_CONSTANT(IN_ST), /* block 1 */
    PLACER_CONSTANT(RETURN),                        /* block 2 */
  };
  const uint32_t successors[SUCCESSORS] = { /* of block 0 */ 1, /* of block 1 */ 1, 2 };
  const PLACER(graph) graph = { blocks, operations, successors, BLOCKS, OPERATIONS, SUCCESSORS, 0 };

  uint16_t emit[OPERATIONS], tail[BLOCKS];
  const size_t size = PLACER(memory)(&graph);
  void *memory = malloc(size);
  const int status = PLACER(place)(&graph, memory, size, emit, tail);
  unsigned block, index, operation = 0;
  free(memory);
  if (status != PLACER_CONSTANT(OK)) {
    fprintf(stderr, "%s\n", PLACER(error)(status));
    return 1;
  }
  for (block = 0; block < BLOCKS; block++) {
    printf("block %u:", block);
    for (index = 0; index < blocks[block].operation_count; index++) print_sequence(emit[operation++]);
    print_sequence(tail[block]);
    putchar('\n');
  }
  return 0;
}
