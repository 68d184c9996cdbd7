format: armor-mapping/1
name: arancini-riscv
title: Arancini on RISC-V
source: >-
  Arancini's static translator (October 2025), which has LLVM put an acquire fence after each load and a release fence
  before each store. It leaves stack accesses unordered, which this does not state. A current release may differ.
upstream: x86
downstream: riscv

# Atomics are left out: they are whatever LLVM makes of them.
operations:
  ld: ld; fence.r.rw
  st: fence.rw.w; st
  mfence: fence.rw.rw
