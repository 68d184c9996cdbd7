// Prints samples of every opcode that LLVM can decode from seeded random bytes, each with LLVM's own flags:
// may load, may store, has other side effects, and the text, with tabs between them.
// Usage: opcodes TRIPLE CPU FEATURES TRIES [HEX...]. Each try starts with one of the HEX strings, if there are any.
#include <cstdio>
#include <cstdlib>
#include <random>

#include "llvm/ADT/StringExtras.h"
#include "llvm/MC/MCAsmInfo.h"
#include "llvm/MC/MCContext.h"
#include "llvm/MC/MCDisassembler/MCDisassembler.h"
#include "llvm/MC/MCInst.h"
#include "llvm/MC/MCInstPrinter.h"
#include "llvm/MC/MCInstrInfo.h"
#include "llvm/MC/MCRegisterInfo.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/MCTargetOptions.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"

using namespace llvm;

const int SAMPLES = 3;

int main(int argc, char **argv) {
  InitializeAllTargetInfos();
  InitializeAllTargetMCs();
  InitializeAllDisassemblers();
  std::string error, triple = argv[1];
  const Target *target = TargetRegistry::lookupTarget(triple, error);
  if (!target) return fprintf(stderr, "%s\n", error.c_str()), 1;
  auto *registers = target->createMCRegInfo(triple);
  auto *syntax = target->createMCAsmInfo(*registers, triple, MCTargetOptions());
  auto *subtarget = target->createMCSubtargetInfo(triple, argv[2], argv[3]);
  auto *opcodes = target->createMCInstrInfo();
  MCContext context(Triple(triple), syntax, registers, subtarget);
  auto *disassembler = target->createMCDisassembler(*subtarget, context);
  auto *printer = target->createMCInstPrinter(Triple(triple), 0, *syntax, *opcodes, *registers);

  std::vector<int> seen(opcodes->getNumOpcodes());
  std::mt19937_64 random(1);
  for (long tries = atol(argv[4]); tries > 0; tries--) {
    // Many opcodes have fields that must be all zeros or all ones.
    uint64_t words[2] = {random(), random()};
    if (tries % 3 == 1) words[0] &= random();
    if (tries % 3 == 2) words[0] |= random();
    std::string bytes = argc > 5 ? fromHex(argv[5 + random() % (argc - 5)]) : "";
    bytes.append(reinterpret_cast<char *>(words), sizeof words);
    MCInst instruction;
    uint64_t size;
    auto status = disassembler->getInstruction(instruction, size, arrayRefFromStringRef(bytes), 0, nulls());
    if (status != MCDisassembler::Success || seen[instruction.getOpcode()]++ >= SAMPLES) continue;
    const MCInstrDesc &flags = opcodes->get(instruction.getOpcode());
    outs() << flags.mayLoad() << '\t' << flags.mayStore() << '\t' << flags.hasUnmodeledSideEffects() << '\t';
    printer->printInst(&instruction, 0, "", *subtarget, outs());
    outs() << '\n';
  }
}
