format: armor-mapping/1
name: risotto-aarch64
title: Risotto on AArch64
source: >-
  Risotto (Gouicem and others, ASPLOS 2023), which Lasagne and Arancini's proofs share.
upstream: x86
downstream: aarch64

# Compare-and-swap is left out. The scheme's proofs take one that fails for a plain read, which x86 orders more
# strongly than that; risotto-aarch64-cas has it.
operations:
  ld: ld; dmb.ishld
  st: dmb.ishst; st
  rmw: rmw.acqrel
  mfence: dmb.ish
