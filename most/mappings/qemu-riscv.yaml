format: armor-mapping/1
name: qemu-riscv
title: QEMU on RISC-V
source: >-
  QEMU's TCG, which puts a barrier before each guest access (tcg_gen_req_mo). A current release may differ.
upstream: x86
downstream: riscv

# Atomics are left out: they are whatever the host's compiler makes of them.
operations:
  ld: fence.r.r; ld
  st: fence.rw.w; st
  mfence: fence.rw.rw
