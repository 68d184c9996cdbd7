// The pass inside a JIT: runs lifted.ll on two threads, as sequentially consistent code on an x86-64 machine.
//
//   armor shim sc x86 --emit llvm -o sc-on-x86.cpp
//   c++ -I. $(llvm-config-19 --cxxflags) examples/llvm/jit.cpp $(llvm-config-19 --ldflags --libs) -o jit
//   ./jit examples/llvm/lifted.ll
#define ARMOR_NO_PLUGIN
#include "sc-on-x86.cpp"

#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/TargetSelect.h"
#include <thread>

using namespace llvm;

static void optimiseAndFence(Module &Guest) {
  LoopAnalysisManager Loops;
  FunctionAnalysisManager Functions;
  CGSCCAnalysisManager CallGraph;
  ModuleAnalysisManager Modules;
  PassBuilder Builder;
  armor::sc_on_x86::Options Options;
  Options.Count = true;
  armor::sc_on_x86::registerPasses(Builder, Options);
  Builder.registerModuleAnalyses(Modules);
  Builder.registerCGSCCAnalyses(CallGraph);
  Builder.registerFunctionAnalyses(Functions);
  Builder.registerLoopAnalyses(Loops);
  Builder.crossRegisterProxies(Loops, Functions, CallGraph, Modules);
  Builder.buildPerModuleDefaultPipeline(OptimizationLevel::O2).run(Guest, Modules);
}

int main(int argc, char **argv) {
  ExitOnError OrExit("jit: ");
  InitializeNativeTarget();
  InitializeNativeTargetAsmPrinter();
  // Some fences are inline assembly.
  InitializeNativeTargetAsmParser();
  auto Jit = OrExit(orc::LLJITBuilder().create());
  char Prefix = Jit->getDataLayout().getGlobalPrefix();
  Jit->getMainJITDylib().addGenerator(OrExit(orc::DynamicLibrarySearchGenerator::GetForCurrentProcess(Prefix)));

  auto Context = std::make_unique<LLVMContext>();
  SMDiagnostic Fault;
  std::unique_ptr<Module> Guest = parseIRFile(argc > 1 ? argv[1] : "-", Fault, *Context);
  if (!Guest) {
    Fault.print("jit", errs());
    return 2;
  }
  Guest->setTargetTriple(Jit->getTargetTriple().str());
  Guest->setDataLayout(Jit->getDataLayout());
  optimiseAndFence(*Guest);
  OrExit(Jit->addIRModule(orc::ThreadSafeModule(std::move(Guest), std::move(Context))));

  enum { Rax = 0, Rdi = 7 };
  uint64_t Sender[16] = {}, Receiver[16] = {};
  Sender[Rdi] = 42;
  std::thread Waiting(OrExit(Jit->lookup("receive")).toPtr<void(uint64_t *)>(), Receiver);
  OrExit(Jit->lookup("publish")).toPtr<void(uint64_t *)>()(Sender);
  Waiting.join();
  uint64_t Fences = *OrExit(Jit->lookup("armor_executed_fences")).toPtr<uint64_t *>();
  outs() << "received " << Receiver[Rax] << ", after " << Fences << " fences\n";
}
