format: armor-mapping/1
name: fex-aarch64
title: FEX on AArch64 with RCpc
source: >-
  FEX (August 2026, MemoryOps.cpp and AtomicOps.cpp) with its TSO emulation on, for aligned scalars. Its defaults leave
  stack, vector and string accesses unordered, which this does not state. A current release may differ.
upstream: x86
downstream: aarch64

operations:
  ld: ld.acqpc
  st: st.rel
  rmw: rmw.acqrel
  cas: cas.acqrel
  mfence: dmb.ish
  lfence: dmb.ishld
  sfence: dmb.ishst
