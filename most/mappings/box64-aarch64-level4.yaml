format: armor-mapping/1
name: box64-aarch64-level4
title: box64 on AArch64, at its strongest level
source: >-
  box64 (August 2026, dynarec_helper.h) with BOX64_DYNAREC_STRONGMEM=4 and its default BOX64_DYNAREC_WEAKBARRIER=1. A
  current release may differ.
upstream: x86
downstream: aarch64
unsound: a store can pass an earlier load

# A store's barriers depend on its place among the stores before the next jump. Atomics are left out.
operations:
  ld: dmb.ishld; ld
  st:
    any:
      - dmb.ishld; st; dmb.ish # the first of several
      - st; dmb.ish # one in the middle
      - dmb.ishst; st; dmb.ishst # the last of several
      - dmb.ishld; st; dmb.ishst # the only one
  mfence: dmb.ish
  lfence: dmb.ishld
  sfence: dmb.ishst
