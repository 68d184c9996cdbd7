format: armor-mapping/1
name: fex-aarch64
title: FEX on AArch64 with RCpc
source: >-
  FEX with its TSO emulation on. Its defaults leave stack, vector and string accesses unordered, which this does not
  state. A current release may differ.
upstream: x86
downstream: aarch64

operations:
  ld: ld.acqpc
  st: st.rel
  mfence: dmb.ish
