format: armor-mapping/1
name: risotto-aarch64-llsc
title: Risotto on AArch64, with exclusive loops
source: >-
  Risotto (Gouicem and others, ASPLOS 2023), which Lasagne and Arancini's proofs share.
upstream: x86
downstream: aarch64

operations:
  ld: ld; dmb.ishld
  st: dmb.ishst; st
  rmw: dmb.ish; rmw.llsc; dmb.ish
  cas: dmb.ish; cas.llsc; dmb.ish
  mfence: dmb.ish
