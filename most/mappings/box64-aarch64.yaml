format: armor-mapping/1
name: box64-aarch64
title: box64 on AArch64, by default
source: >-
  box64 with its strong memory option off. A current release may differ.
upstream: x86
downstream: aarch64
unsound: loads and stores are not ordered at all

operations:
  ld: ld
  st: st
  mfence: dmb.ish
