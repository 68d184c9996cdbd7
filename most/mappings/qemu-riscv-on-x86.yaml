format: armor-mapping/1
name: qemu-riscv-on-x86
title: QEMU with a RISC-V guest on an x86 host
source: >-
  QEMU's trans_rva.c.inc and trans_fence, which takes every fence for a full one, and its x86 back end, which emits a
  locked no-op for that. A current release may differ.
upstream: riscv
downstream: x86

operations:
  ld: ld
  st: st
  ld.excl: ld
  ld.excl.acq: ld; mfence
  ld.excl.acqrel: mfence; ld; mfence
  st.excl: cas
  st.excl.rel: cas
  st.excl.acqrel: cas
  rmw: rmw
  rmw.acq: rmw
  rmw.rel: rmw
  rmw.acqrel: rmw
  fence.r.r: mfence
  fence.r.w: mfence
  fence.r.rw: mfence
  fence.w.r: mfence
  fence.w.w: mfence
  fence.w.rw: mfence
  fence.rw.r: mfence
  fence.rw.w: mfence
  fence.rw.rw: mfence
  fence.tso: mfence
