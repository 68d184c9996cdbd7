// A plugin for llvm.bench.ts. It counts in one single-threaded run, and for the same accesses, the fences that the pass
// placed, those of Arancini's scheme, and the fewest that fences alone could make do with for x86, if no
// two addresses are known to be the same.
#define ARMOR_NO_PLUGIN
#include PASS_FILE

using namespace armor::PASS_NAMESPACE;

namespace {

void add(IRBuilder<> &Builder, StringRef Name, Value *Amount) {
  Value *Counter = Builder.GetInsertBlock()->getModule()->getOrInsertGlobal(Name, Builder.getInt64Ty());
  Builder.CreateStore(Builder.CreateAdd(Builder.CreateLoad(Builder.getInt64Ty(), Counter), Amount), Counter);
}

struct Tally {
  Instruction *At;
  bool Reads, Writes, IsOurFence, IsOrdered, IsRivalFenceMerged;
};

bool isOrdered(const Instruction &I) {
  if (auto *Load = dyn_cast<LoadInst>(&I)) return isStrongerThanMonotonic(Load->getOrdering());
  return isa<StoreInst>(I) && isStrongerThanMonotonic(cast<StoreInst>(I).getOrdering());
}

// Arancini fences after each load and before each store, and merges two fences of a block with nothing between them.
void tallyBlock(BasicBlock &Block, Privacy &Memory, std::vector<Tally> &Tallies) {
  bool FollowsLoad = false;
  for (Instruction &I : Block) {
    Effect Does = effectOf(I, Memory);
    auto *Call = dyn_cast<CallBase>(&I);
    if (Does == Effect::None && !isa<FenceInst>(I)) continue;
    bool IsFence = isa<FenceInst>(I) || (Call && Call->isInlineAsm());
    bool Reads = is_contained({Effect::Load, Effect::PlainLoad, Effect::Loads, Effect::LoadsAndStores}, Does);
    bool Writes = is_contained({Effect::Store, Effect::PlainStore, Effect::Stores, Effect::LoadsAndStores}, Does);
    Tallies.push_back({&I, Reads, Writes, IsFence, isOrdered(I), Writes && FollowsLoad});
    if (!IsFence) FollowsLoad = Reads;
  }
}

void instrument(const Tally &Site) {
  IRBuilder<> Builder(Site.At);
  auto AddConstant = [&](StringRef Name, int Amount) {
    if (Amount) add(Builder, Name, Builder.getInt64(Amount));
  };
  AddConstant("tally_ours", Site.IsOurFence);
  AddConstant("tally_ordered", Site.IsOrdered);
  AddConstant("tally_rival", Site.Reads + Site.Writes - Site.IsRivalFenceMerged);
  if (!Site.Reads && !Site.Writes) return;
  // Two accesses in a row need a fence between them, unless they are a store and then a load.
  Value *LastRead = Site.At->getModule()->getOrInsertGlobal("tally_last_read", Builder.getInt64Ty());
  if (Site.Writes) AddConstant("tally_fewest", 1);
  else add(Builder, "tally_fewest", Builder.CreateLoad(Builder.getInt64Ty(), LastRead));
  Builder.CreateStore(Builder.getInt64(Site.Reads), LastRead);
}

struct TallyPass : PassInfoMixin<TallyPass> {
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &) {
    Privacy Memory;
    std::vector<Tally> Tallies;
    for (BasicBlock &Block : F) tallyBlock(Block, Memory, Tallies);
    for_each(Tallies, instrument);
    return PreservedAnalyses::none();
  }
};

} // namespace

// Clang only pins, so that opt can place the same code under each assumption.
extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "tally", "", [](PassBuilder &Builder) {
            registerPinning(Builder);
            Builder.registerPipelineParsingCallback([](StringRef Name, ModulePassManager &Passes, auto) {
              if (!Name.consume_front("tally")) return false;
              Options Chosen;
              Chosen.AllTranslated = Name == "-all-translated";
              Passes.addPass(PlacePass(Chosen));
              Passes.addPass(createModuleToFunctionPassAdaptor(TallyPass()));
              return true;
            });
          }};
}
