format: armor-mapping/1
name: risotto-aarch64-cas
title: Risotto on AArch64, with casal
source: >-
  Risotto (Gouicem and others, ASPLOS 2023), which Lasagne and Arancini's proofs share.
upstream: x86
downstream: aarch64
unsound: a compare-and-swap that fails can pass an earlier store

operations:
  ld: ld; dmb.ishld
  st: dmb.ishst; st
  rmw: rmw.acqrel
  cas: cas.acqrel
  mfence: dmb.ish
