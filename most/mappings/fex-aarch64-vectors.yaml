format: armor-mapping/1
name: fex-aarch64-vectors
title: FEX on AArch64 with RCpc, with vectors ordered
source: >-
  FEX (August 2026, MemoryOps.cpp and AtomicOps.cpp) with its TSO emulation on for vectors too. It patches a scalar
  access that faults as unaligned to the same fences. A current release may differ.
upstream: x86
downstream: aarch64
unsound: a compare-and-swap that fails can pass an earlier vector or unaligned store

operations:
  ld: { any: [ld.acqpc, ld; dmb.ishld] }
  st: { any: [st.rel, dmb.ish; st] }
  ld.plain: ld; dmb.ishld
  st.plain: dmb.ish; st
  rmw: rmw.acqrel
  cas: cas.acqrel
  mfence: dmb.ish
  lfence: dmb.ishld
  sfence: dmb.ishst
