format: armor-mapping/1
name: arancini-riscv
title: Arancini on RISC-V
source: >-
  The Arancini translator's mapping of loads, stores and fences. A current release may differ.
upstream: x86
downstream: riscv

operations:
  ld: ld; fence.r.rw
  st: fence.w.w; st
  mfence: fence.rw.rw
