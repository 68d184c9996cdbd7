#include <stdio.h>
#include "shim.h"

static void emit(const x86_on_aarch64_sequence *sequence) {
  for (unsigned i = 0; i < sequence->length; i++) puts(x86_on_aarch64_output_asm(sequence->outputs[i]));
}

int main(void) {
  x86_on_aarch64_state state = X86_ON_AARCH64_START;
  emit(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_LD));
  emit(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_ST));
  emit(x86_on_aarch64_step(&state, X86_ON_AARCH64_IN_ST));
  emit(x86_on_aarch64_flush(&state));
}
