format: armor-mapping/1
name: riscv-manual-aarch64
title: The RISC-V manual's mapping of Arm
source: >-
  The RISC-V unprivileged manual's appendix on porting code to RVWMO.
upstream: aarch64
downstream: riscv

operations:
  ld: ld
  st: st
  ld.acq: fence.rw.rw; ld; fence.r.rw
  st.rel: fence.rw.w; st
  ld.excl: lr.w
  ld.excl.acq: lr.w.aqrl
  st.excl: sc.w
  st.excl.rel: sc.w.rl
  dmb.ish: fence.rw.rw
  dmb.ishld: fence.r.rw
  dmb.ishst: fence.w.w
  isb: fence.i; fence.r.r
