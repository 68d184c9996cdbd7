format: armor-mapping/1
name: riscv-manual-x86
title: The RISC-V manual's mapping of TSO
source: >-
  The RISC-V unprivileged manual's appendix on porting code to RVWMO.
upstream: x86
downstream: riscv

operations:
  ld: ld; fence.r.rw
  st: fence.rw.w; st
  rmw: { any: [amoadd.w.aqrl, lr.w.aq; add; sc.w.aqrl; bnez] }
  mfence: fence.rw.rw
