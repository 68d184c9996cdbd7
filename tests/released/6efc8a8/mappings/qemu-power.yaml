format: armor-mapping/1
name: qemu-power
title: QEMU on Power
source: >-
  QEMU's TCG, which puts a barrier before each guest access (tcg_gen_req_mo). A current release may differ.
upstream: x86
downstream: power
unsound: two cores can see independent stores in different orders

# Atomics are left out: they are whatever the host's compiler makes of them.
operations:
  ld: lwsync; ld
  st: lwsync; st
  mfence: sync
