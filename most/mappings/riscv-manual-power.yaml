format: armor-mapping/1
name: riscv-manual-power
title: The RISC-V manual's mapping of Power
source: >-
  The RISC-V unprivileged manual's appendix on porting code to RVWMO.
upstream: power
downstream: riscv
unsound: Power orders dependency chains that pass through two accesses to one address

operations:
  ld: ld
  st: st
  ld.excl: lr.w
  st.excl: sc.w
  lwsync: fence.tso
  sync: fence.rw.rw
  isync: fence.i; fence.r.r
