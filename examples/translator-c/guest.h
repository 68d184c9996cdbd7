/* Reads the toy guest. It has labels, `#` comments, and the registers r0 to r6, with the argument and the result in r0.
   Its instructions are `mov`, `add` and `sub` (of a register, or a number below 1,000), `load r1, [r0]`,
   `store [r0], r1`, `xchg [r0], r1`, `mfence`, `jz`, `jnz`, `jmp`, `yield` (a system call) and `ret`. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_INSTRUCTIONS = 4096, MAX_LINE = 256 };
enum opcode { MOV, ADD, SUB, LOAD, STORE, XCHG, JZ, JNZ, JMP, MFENCE, YIELD, RET };

struct instruction {
  enum opcode opcode;
  int a, b; /* Registers; b is -1 where number stands in its place. */
  int number, target, is_target, line;
  char label[MAX_LINE];
};

struct program {
  struct instruction instructions[MAX_INSTRUCTIONS];
  struct {
    char name[MAX_LINE];
    int at;
  } labels[MAX_INSTRUCTIONS];
  int length, label_count;
};

/* By opcode. In the operands, r is a register, v a register or a number, and l a label. */
static const struct {
  const char *name, *operands;
} SYNTAX[] = {{"mov", "r,v"}, {"add", "r,v"}, {"sub", "r,v"}, {"load", "r,[r]"}, {"store", "[r],r"}, {"xchg", "[r],r"},
              {"jz", "r,l"},  {"jnz", "r,l"}, {"jmp", "l"},   {"mfence", ""},    {"yield", ""},      {"ret", ""}};
static const char BLANK[] = " \t\r\n";
static const char WORD[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

static void fail(const char *file, int line, const char *cause) {
  fprintf(stderr, "%s:%d: %s\n", file, line, cause);
  exit(2);
}

static int read_operands(struct instruction *instruction, const char *form, const char *text) {
  int *next_register = &instruction->a;
  for (; *form; form++) {
    text += strspn(text, BLANK);
    const size_t length = strspn(text, WORD);
    if ((*form == 'r' || *form == 'v') && length == 2 && text[0] == 'r' && text[1] >= '0' && text[1] <= '6') {
      *next_register = text[1] - '0';
      next_register = &instruction->b;
    } else if (*form == 'v' && length > 0 && length <= 3 && strspn(text, "0123456789") == length) {
      instruction->b = -1;
      instruction->number = atoi(text);
    } else if (*form == 'l' && length > 0) {
      memcpy(instruction->label, text, length);
    } else if (!strchr(",[]", *form) || *text++ != *form) {
      return 0;
    } else {
      continue;
    }
    text += length;
  }
  return text[strspn(text, BLANK)] == '\0';
}

static int find_label(const struct program *program, const char *name) {
  for (int i = 0; i < program->label_count; i++) {
    if (strcmp(program->labels[i].name, name) == 0) return program->labels[i].at;
  }
  return -1;
}

static void read_line(struct program *program, char *text, const char *file, int line) {
  struct instruction *instruction = &program->instructions[program->length];
  const size_t length = strspn(text, WORD);
  if (program->length == MAX_INSTRUCTIONS - 1 || program->label_count == MAX_INSTRUCTIONS) {
    fail(file, line, "the program is too long");
  }
  if (length > 0 && text[length] == ':' && read_operands(instruction, "", text + length + 1)) {
    text[length] = '\0';
    if (find_label(program, text) >= 0) fail(file, line, "this label is defined twice");
    strcpy(program->labels[program->label_count].name, text);
    program->labels[program->label_count++].at = program->length;
    instruction->is_target = 1;
    return;
  }
  for (int opcode = MOV; opcode <= RET; opcode++) {
    if (strlen(SYNTAX[opcode].name) != length || strncmp(SYNTAX[opcode].name, text, length) != 0) continue;
    if (!read_operands(instruction, SYNTAX[opcode].operands, text + length)) break;
    instruction->opcode = (enum opcode)opcode;
    instruction->line = line;
    program->length++;
    return;
  }
  fail(file, line, "not an instruction");
}

/* The program must start as all zeros. */
static void read_program(struct program *program, const char *file) {
  char buffer[MAX_LINE];
  FILE *stream = fopen(file, "r");
  for (int line = 1; stream && fgets(buffer, sizeof buffer, stream); line++) {
    char *text = buffer + strspn(buffer, BLANK);
    if (!strchr(buffer, '\n') && !feof(stream)) fail(file, line, "the line is too long");
    text[strcspn(text, "#")] = '\0';
    if (*text) read_line(program, text, file, line);
  }
  if (!stream || ferror(stream)) {
    perror(file);
    exit(2);
  }
  fclose(stream);
  /* Running off the end returns. */
  program->instructions[program->length++].opcode = RET;
  for (struct instruction *jump = program->instructions; jump < program->instructions + program->length; jump++) {
    if (!*jump->label) continue;
    jump->target = find_label(program, jump->label);
    if (jump->target < 0) fail(file, jump->line, "no such label");
  }
}
