/* Translates a toy guest with x86's memory model to AArch64, one block at a time.
 *   armor shim x86 aarch64 --emit c -o shim.h
 *   cc -I. examples/translator-c/translate.c -o translate
 *   ./translate examples/prefix-sums.guest
 * A block is translated once for each state in which it is reached, so no jump needs a fence. */
#include "guest.h"
#include "shim.h"

/* The code cache, and the blocks in it that are yet to be translated. */
static unsigned char is_known[MAX_INSTRUCTIONS][X86_ON_AARCH64_STATE_COUNT];
static struct block {
  int first;
  x86_on_aarch64_state entry;
} queue[MAX_INSTRUCTIONS * X86_ON_AARCH64_STATE_COUNT];
static int queued;

/* Ends a branch instruction with the label of the block's version for this state. */
static void chain(int first, x86_on_aarch64_state state) {
  if (!is_known[first][state]) {
    is_known[first][state] = 1;
    queue[queued].first = first;
    queue[queued++].entry = state;
  }
  printf(" .Lblock%d_%u\n", first, state);
}

/* Prints the fences of a sequence. Returns the spelling of its access, if it has one. */
static const char *print_fences(const x86_on_aarch64_sequence *sequence) {
  for (unsigned i = 0; i < sequence->length; i++) {
    const char *spelling = x86_on_aarch64_output_asm(sequence->outputs[i]);
    if (!x86_on_aarch64_is_fence(sequence->outputs[i])) return spelling;
    printf("\t%s\n", spelling);
  }
  return NULL;
}

static void translate_block(const struct program *program, int first, x86_on_aarch64_state state) {
  printf(".Lblock%d_%u:\n", first, state);
  for (int at = first;; at++) {
    const struct instruction *instruction = &program->instructions[at];
    const int a = 9 + instruction->a, b = 9 + instruction->b;
    const char *form;
    if (at > first && instruction->is_target) {
      printf("\tb");
      chain(at, state);
      return;
    }
    switch (instruction->opcode) {
    case MOV:
    case ADD:
    case SUB:
      if (instruction->opcode == MOV) printf("\tmov x%d, ", a);
      else printf("\t%s x%d, x%d, ", instruction->opcode == ADD ? "add" : "sub", a, a);
      if (instruction->b < 0) printf("#%d\n", instruction->number);
      else printf("x%d\n", b);
      break;
    case LOAD:
      form = print_fences(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_LD));
      printf("\t%s x%d, [x%d]\n", form, a, b);
      break;
    case STORE:
      form = print_fences(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_ST));
      printf("\t%s x%d, [x%d]\n", form, b, a);
      break;
    case XCHG:
      /* The spelling is that of a swap, such as "swpal". */
      form = print_fences(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_RMW));
      printf("\t%s x%d, x%d, [x%d]\n", form, b, b, a);
      break;
    case MFENCE:
      print_fences(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_MFENCE));
      break;
    case YIELD:
      print_fences(x86_on_aarch64_flush(&state));
      printf("\tmov x8, #124\n\tsvc #0\n");
      print_fences(x86_on_aarch64_resume(&state));
      break;
    case RET:
      print_fences(x86_on_aarch64_flush(&state));
      printf("\tmov x0, x9\n\tret\n");
      return;
    case JMP:
      printf("\tb");
      chain(instruction->target, state);
      return;
    case JZ:
    case JNZ:
      printf("\t%s x%d,", instruction->opcode == JZ ? "cbz" : "cbnz", a);
      chain(instruction->target, state);
      printf("\tb");
      chain(at + 1, state);
      return;
    }
  }
}

int main(int count, char **arguments) {
  static struct program program;
  x86_on_aarch64_state state;
  if (count != 2) {
    fputs("usage: translate FILE\n", stderr);
    return 2;
  }
  read_program(&program, arguments[1]);
  printf("\t.arch armv8.3-a\n\t.text\n\t.globl guest\nguest:\n\tmov x9, x0\n");
  /* The caller is foreign code, so any ordering may be pending. */
  print_fences(x86_on_aarch64_resume(&state));
  printf("\tb");
  chain(0, state);
  for (int i = 0; i < queued; i++) translate_block(&program, queue[i].first, queue[i].entry);
  return 0;
}
