/* Barriers for a translator that works one guest instruction at a time, in several passes, as box64 does.
   It needs `armor shim x86 aarch64 --fences-only --emit c-placer -o placer.h`. docs/embedding.md says who calls it.

   Every block of translated code keeps the placer's convention, so blocks may be chained freely. The translator must
   put a `dmb ish` on each way between translated code and its own. */
#ifndef BARRIER_ADAPTER_H
#define BARRIER_ADAPTER_H

#include "placer.h"

#define PLACER(name) x86_on_aarch64_placer_##name
#define PLACER_CONSTANT(name) X86_ON_AARCH64_PLACER_##name

enum guest_exit { STAYS, JUMPS_OUT, CALLS, CALLS_NATIVE };

/* Where the translator can put barriers in the code for one instruction. */
enum barrier_slot {
  BEFORE,         /* at its start, where jumps to it land */
  ON_LEAVING,     /* after its accesses, on the way out of the block or into a call */
  ON_RETURNING,   /* straight after a native call */
  ON_FALLING,     /* on the way to the next instruction only */
  SLOT_COUNT
};

typedef struct {
  /* What the translator's first passes have found. One instruction's accesses get no barrier between them. */
  int32_t target;             /* the instruction of this block that it may jump to, or -1 */
  uint8_t falls_through;
  uint8_t exit;               /* a guest_exit. A return jumps out. */
  uint8_t reads, writes, is_atomic, is_full_barrier;
  uint8_t reads_on_returning; /* as when a native call pops its return address */
  /* The result, which every later pass reads, so that all emit the same. */
  uint16_t sequences[SLOT_COUNT];
  uint32_t first_block;
} guest_instruction;

/* An instruction makes at most this many blocks, operations and edges. */
enum { MOST_BLOCKS = 3, MOST_OPERATIONS = 3, MOST_EDGES = 4 };

typedef struct {
  PLACER(graph) graph;
  PLACER(block) *blocks;
  uint32_t *successors;
  uint16_t *operations, *emit, *tail;
  /* For each operation and each tail, the slot that its sequence goes to. */
  uint16_t **emit_slots, **tail_slots;
} graph_builder;

static inline void add_block(graph_builder *builder, uint16_t *tail_slot) {
  const PLACER(block) block = { 0, 0, 1, tail_slot ? PLACER_CONSTANT(BY_EDGES) : PLACER_CONSTANT(NO_TAIL) };
  builder->tail_slots[builder->graph.block_count] = tail_slot;
  builder->blocks[builder->graph.block_count++] = block;
}

static inline void add_operation(graph_builder *builder, int operation, uint16_t *slot) {
  builder->blocks[builder->graph.block_count - 1].operation_count++;
  builder->emit_slots[builder->graph.operation_count] = slot;
  builder->operations[builder->graph.operation_count++] = (uint16_t)operation;
}

static inline void add_edge(graph_builder *builder, uint32_t block) {
  builder->blocks[builder->graph.block_count - 1].successor_count++;
  builder->successors[builder->graph.successor_count++] = block;
}

/* -1 for none. An instruction may access memory several times or not at all, as `rep movs` does. */
static inline int operation_of(const guest_instruction *own) {
  if (own->is_atomic) return PLACER_CONSTANT(IN_CAS);
  if (own->reads && own->writes) return PLACER_CONSTANT(REPEATED_LD_ST);
  if (own->reads) return PLACER_CONSTANT(REPEATED_LD);
  if (own->writes) return PLACER_CONSTANT(REPEATED_ST);
  return own->is_full_barrier ? PLACER_CONSTANT(HAS_DMB_ISH) : -1;
}

static inline int is_branch(const guest_instruction *own) { return own->target >= 0 || own->exit == JUMPS_OUT; }

static inline void add_instruction(graph_builder *builder, guest_instruction *all, uint32_t index) {
  guest_instruction *own = &all[index];
  uint16_t *slots = own->sequences;
  const int operation = operation_of(own), jumps_out = own->exit == JUMPS_OUT;
  /* Nothing can stand between a branch's access and the branch itself. */
  add_block(builder, !is_branch(own) ? &slots[ON_FALLING] : operation < 0 ? &slots[BEFORE] : NULL);
  if (operation >= 0) add_operation(builder, operation, &slots[BEFORE]);
  if (own->exit == CALLS) add_operation(builder, PLACER_CONSTANT(CALL), &slots[ON_LEAVING]);
  if (own->exit == CALLS_NATIVE) add_operation(builder, PLACER_CONSTANT(FOREIGN_CALL), &slots[ON_LEAVING]);
  if (own->exit == CALLS_NATIVE && own->reads_on_returning) {
    add_operation(builder, PLACER_CONSTANT(REPEATED_LD), &slots[ON_RETURNING]);
  }
  if (!is_branch(own)) {
    if (own->falls_through) add_edge(builder, own[1].first_block);
    return;
  }
  /* The way out and the way on each get a block, so that their barriers cost the other ways nothing. */
  if (own->falls_through) add_edge(builder, own->first_block + 1 + (uint32_t)jumps_out);
  if (jumps_out) add_edge(builder, own->first_block + 1);
  if (own->target >= 0) add_edge(builder, all[own->target].first_block);
  if (jumps_out) {
    add_block(builder, NULL);
    add_operation(builder, PLACER_CONSTANT(JUMP), &slots[ON_LEAVING]);
  }
  if (own->falls_through) {
    add_block(builder, &slots[ON_FALLING]);
    add_edge(builder, own[1].first_block);
  }
}

/* The bytes of memory, aligned for a pointer, that `place_barriers` needs. */
static inline size_t barrier_memory(uint32_t count) {
  const PLACER(graph) largest = { NULL, NULL, NULL, MOST_BLOCKS * count, MOST_OPERATIONS * count, MOST_EDGES * count, 0 };
  const size_t block = sizeof(uint16_t *) + sizeof(PLACER(block)) + sizeof(uint16_t);
  const size_t operation = sizeof(uint16_t *) + 2 * sizeof(uint16_t);
  if (count > 1u << 20) return SIZE_MAX;
  return count * (MOST_BLOCKS * block + MOST_OPERATIONS * operation + MOST_EDGES * sizeof(uint32_t)) + PLACER(memory)(&largest);
}

/* Fills in the sequences of one block of translated code, which is entered at its first instruction. Returns a status. */
static inline int place_barriers(guest_instruction *all, uint32_t count, void *memory, size_t size) {
  graph_builder builder;
  uint32_t index, slot, blocks = 0;
  char *rest;
  int status;
  if (size < barrier_memory(count) || barrier_memory(count) == SIZE_MAX) return PLACER_CONSTANT(TOO_LITTLE_MEMORY);
  for (index = 0; index < count; index++) {
    guest_instruction *own = &all[index];
    if (own->target >= (int32_t)count || (own->falls_through && index + 1 == count)) return PLACER_CONSTANT(BAD_SUCCESSOR);
    if (own->exit > (own->target >= 0 ? JUMPS_OUT : CALLS_NATIVE)) return PLACER_CONSTANT(BAD_OPERATION);
    for (slot = 0; slot < SLOT_COUNT; slot++) own->sequences[slot] = 0;
    own->first_block = blocks;
    blocks += 1u + (own->exit == JUMPS_OUT) + (is_branch(own) && own->falls_through);
  }
  builder.emit_slots = (uint16_t **)memory;
  builder.tail_slots = builder.emit_slots + MOST_OPERATIONS * count;
  builder.graph.blocks = builder.blocks = (PLACER(block) *)(void *)(builder.tail_slots + MOST_BLOCKS * count);
  builder.graph.successors = builder.successors = (uint32_t *)(void *)(builder.blocks + MOST_BLOCKS * count);
  builder.graph.operations = builder.operations = (uint16_t *)(void *)(builder.successors + MOST_EDGES * count);
  builder.emit = builder.operations + MOST_OPERATIONS * count;
  builder.tail = builder.emit + MOST_OPERATIONS * count;
  rest = (char *)(builder.tail + MOST_BLOCKS * count);
  builder.graph.block_count = builder.graph.operation_count = builder.graph.successor_count = 0;
  builder.graph.flags = PLACER_CONSTANT(KEEPS_CONVENTION) | PLACER_CONSTANT(ESTIMATE_WEIGHTS);
  for (index = 0; index < count; index++) add_instruction(&builder, all, index);

  status = PLACER(place)(&builder.graph, rest, size - (size_t)(rest - (char *)memory), builder.emit, builder.tail);
  if (status != PLACER_CONSTANT(OK)) return status;
  for (index = 0; index < builder.graph.operation_count; index++) *builder.emit_slots[index] = builder.emit[index];
  for (index = 0; index < builder.graph.block_count; index++) {
    if (builder.tail_slots[index]) *builder.tail_slots[index] = builder.tail[index];
  }
  return status;
}

/* The machine code for a slot. Returns how many words it wrote. */
static inline unsigned barrier_words(const guest_instruction *own, int slot, uint32_t words[PLACER_CONSTANT(MAX_FENCES)]) {
  const PLACER(sequence) *sequence = PLACER(sequence_of)(own->sequences[slot]);
  unsigned index;
  for (index = 0; index < sequence->fence_count; index++) {
    const unsigned fence = sequence->fences[index];
    const uint32_t kind = fence == PLACER_CONSTANT(OUT_DMB_ISHLD) ? 9 : fence == PLACER_CONSTANT(OUT_DMB_ISHST) ? 10 : 11;
    words[index] = 0xd50330bfu | kind << 8;
  }
  return index;
}

#endif
