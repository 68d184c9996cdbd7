format: armor-mapping/1
name: box64-aarch64-stores
title: box64 on AArch64, at best below level 4
source: >-
  box64 with its strong memory option below level 4. A current release may differ.
upstream: x86
downstream: aarch64
unsound: two loads can be seen out of order

# box64 puts barriers around runs of stores, which a fixed sequence cannot say. This has them around every store, so
# it is an upper bound: what it allows, box64 allows, and its cost is not box64's.
operations:
  ld: ld
  st: dmb.ish; st; dmb.ish
  mfence: dmb.ish
