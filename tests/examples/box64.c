/* Reads blocks of guest instructions as numbers, and prints the words that the adapter gives each slot. */
#include <stdio.h>
#include <stdlib.h>

#include "adapter.h"

static int next(void) {
  int number;
  return scanf("%d", &number) == 1 ? number : 0;
}

int main(void) {
  uint32_t count, index, words[PLACER_CONSTANT(MAX_FENCES)];
  while ((count = (uint32_t)next()) > 0) {
    guest_instruction *all = calloc(count, sizeof *all);
    void *memory = malloc(barrier_memory(count));
    int slot;
    for (index = 0; index < count; index++) {
      guest_instruction *own = &all[index];
      own->target = next(), own->falls_through = next(), own->exit = next(), own->reads = next();
      own->writes = next(), own->is_atomic = next(), own->is_full_barrier = next(), own->reads_on_returning = next();
    }
    printf("%d", place_barriers(all, count, memory, barrier_memory(count)));
    for (index = 0; index < count; index++) {
      for (slot = 0; slot < SLOT_COUNT; slot++) {
        unsigned word, length = barrier_words(&all[index], slot, words);
        putchar(',');
        for (word = 0; word < length; word++) printf(" %08x", words[word]);
      }
    }
    putchar('\n');
    free(memory);
    free(all);
  }
  return 0;
}
