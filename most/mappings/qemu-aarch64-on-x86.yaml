format: armor-mapping/1
name: qemu-aarch64-on-x86
title: QEMU with an AArch64 guest on an x86 host
source: >-
  QEMU's translate-a64.c, which puts a full barrier after an acquire and before a release, and its x86 back end, which
  emits a locked no-op for a barrier that orders stores before loads and nothing for others. A current release may
  differ.
upstream: aarch64
downstream: x86
unsound: a load-acquire can pass an earlier store-release, and a load can pass dsb st

operations:
  ld: ld
  st: st
  ld.acqpc: ld; mfence
  ld.acq: ld; mfence
  st.rel: mfence; st
  ld.excl: ld
  ld.excl.acq: ld; mfence
  st.excl: cas
  st.excl.rel: mfence; cas
  rmw: rmw
  rmw.acq: rmw
  rmw.rel: rmw
  rmw.acqrel: rmw
  cas: cas
  cas.acq: cas
  cas.rel: cas
  cas.acqrel: cas
  dmb.ish: mfence
  dmb.ishld:
  dmb.ishst:
  dsb.ishst:
  isb:
