format: armor-mapping/1
name: fex-armv8.0
title: FEX on Armv8.0
source: >-
  FEX (August 2026, MemoryOps.cpp and AtomicOps.cpp) with its TSO emulation on, for aligned scalars. Its defaults leave
  stack, vector and string accesses unordered, which this does not state. A current release may differ.
upstream: x86
downstream: aarch64

operations:
  ld: ld.acq
  st: st.rel
  rmw: rmw.llsc.acqrel
  cas: cas.llsc.acqrel
  mfence: dmb.ish
  lfence: dmb.ishld
  sfence: dmb.ishst
