format: armor-mapping/1
name: qemu-riscv-2024
title: QEMU on RISC-V, until January 2025
source: >-
  QEMU's TCG, which puts a barrier before each guest access (tcg_gen_req_mo). The barrier before a store was encoded
  as fence r,rw.
upstream: x86
downstream: riscv
unsound: two stores can be seen out of order

operations:
  ld: fence.r.r; ld
  st: fence.r.rw; st
  mfence: fence.rw.rw
