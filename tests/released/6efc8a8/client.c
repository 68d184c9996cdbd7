#include <stdio.h>
#include "shim.h"

static void print(const sc_on_tso_sequence *sequence) {
  for (unsigned i = 0; i < sequence->length; i++) {
    unsigned output = sequence->outputs[i];
    printf("%s%s%s ", sc_on_tso_output_name(output), sc_on_tso_output_asm(output), sc_on_tso_is_fence(output) ? "!" : "");
  }
}

int main(void) {
  sc_on_tso_state state = SC_ON_TSO_START;
  print(sc_on_tso_step(&state, SC_ON_TSO_IN_ST));
  print(sc_on_tso_step(&state, SC_ON_TSO_IN_LD));
  print(sc_on_tso_resume(&state));
  if (state != SC_ON_TSO_UNKNOWN || sc_on_tso_step(&state, SC_ON_TSO_IN_COUNT)) return 1;
  print(sc_on_tso_flush(&state));
  puts(sc_on_tso_input_name(SC_ON_TSO_IN_FLUSH));
  return SC_ON_TSO_OUT_MFENCE >= SC_ON_TSO_OUT_COUNT || SC_ON_TSO_STATE_COUNT != 2 || SC_ON_TSO_MAX_OUTPUTS != 2;
}
