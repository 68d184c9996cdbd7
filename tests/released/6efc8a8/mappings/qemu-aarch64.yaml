format: armor-mapping/1
name: qemu-aarch64
title: QEMU on AArch64
source: >-
  QEMU's TCG, which puts a barrier before each guest access (tcg_gen_req_mo), with atomics on a host that has LSE. A
  current release may differ.
upstream: x86
downstream: aarch64
unsound: a compare-and-swap that fails can pass an earlier access

operations:
  ld: dmb.ishld; ld
  st: dmb.ish; st
  rmw: rmw.acqrel
  cas: cas.acqrel
  mfence: dmb.ish
