format: armor-mapping/1
name: fex-armv8.0
title: FEX on Armv8.0
source: >-
  FEX with its TSO emulation on. Its defaults leave stack, vector and string accesses unordered, which this does not
  state. A current release may differ.
upstream: x86
downstream: aarch64

operations:
  ld: ld.acq
  st: st.rel
  mfence: dmb.ish
