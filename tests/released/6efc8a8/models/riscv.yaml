format: armor-model/1
name: riscv
title: RISC-V (RVWMO)
group: hardware
aliases: [rvwmo, riscv64, rv64, risc-v, riscv32]
source: >-
  The RVWMO chapter of the RISC-V unprivileged manual, as riscv.cat of herdtools7 7.57 states it.
stores: multi-copy
assumptions:
  - Memory is main memory, not I/O.

# A kind that ends in pc is RCpc; the other acquires and releases are RCsc. An AMO is one event, both load and store.
kinds:
  - { name: ld.acqpc, is: [ld] }
  - { name: ld.acq, is: [ld.acqpc] }
  - { name: st.relpc, is: [st] }
  - { name: st.rel, is: [st.relpc] }
  - { name: ld.rmw, is: [ld] }
  - { name: st.rmw, is: [st] }
  - { name: st.rmw.rel, is: [st.rmw, st.rel] }
  - { name: rmw, is: [ld.rmw, st.rmw] }
  - { name: rmw.acq, is: [rmw, ld.acq] }
  - { name: rmw.rel, is: [rmw, st.rel] }
  - { name: rmw.acqrel, is: [rmw.acq, rmw.rel] }
accesses:
  - { name: ld, asm: ld }
  - { name: st, asm: sd }
  - { name: rmw, asm: amoOP }
  - { name: rmw.acq, asm: amoOP.aq }
  - { name: rmw.rel, asm: amoOP.rl }
  - { name: rmw.acqrel, asm: amoOP.aqrl }
  - { name: cas, read: ld.rmw, write: st.rmw, failed: ld, asm: "lr; compare; sc" }
  - { name: cas.acq, read: ld.acq, write: st.rmw, asm: "lr.aq; compare; sc" }
  - { name: cas.rel, read: ld.rmw, write: st.rmw.rel, failed: ld, asm: "lr; compare; sc.rl" }
  - { name: cas.acqrel, read: rmw.acqrel, write: rmw.acqrel, failed: rmw.acqrel, asm: "lr.aqrl; compare; sc.aqrl" }
  # The base ISA has no annotated plain accesses, so a shim reads these and never emits them.
  - { name: ld.acqpc, only: upstream, asm: ld.aq }
  - { name: ld.acq, only: upstream, asm: ld.aq }
  - { name: st.relpc, only: upstream, asm: sd.rl }
  - { name: st.rel, only: upstream, asm: sd.rl }
  - { name: ld.excl, read: ld.rmw, only: upstream, asm: lr }
  - { name: ld.excl.acq, read: ld.acq, only: upstream, asm: lr.aq }
  - { name: ld.excl.acqrel, read: rmw.acqrel, only: upstream, asm: lr.aqrl }
  - { name: st.excl, write: st.rmw, conditional: true, only: upstream, asm: sc }
  - { name: st.excl.rel, write: st.rmw.rel, conditional: true, only: upstream, asm: sc.rl }
  - { name: st.excl.acqrel, write: rmw.acqrel, conditional: true, only: upstream, asm: sc.aqrl }

ppo: |
  .         ld/same  ld/diff  ld.acq/same  ld.acq/diff  st/same  st/diff  st.relpc
  ld        L        -        L            -            X        -        X
  ld.acqpc  X        X        X            X            X        X        X
  st        L        -        L            -            M        -        M
  st.rel    L        -        X            X            M        -        M

fences:
  - name: fence.r.r
    asm: fence r,r
    table: |
      .   ld  st
      ld  X   -
      st  -   -
  - name: fence.r.w
    asm: fence r,w
    table: |
      .   ld  st
      ld  -   X
      st  -   -
  - name: fence.r.rw
    asm: fence r,rw
    table: |
      .   ld  st
      ld  X   X
      st  -   -
  - name: fence.w.r
    asm: fence w,r
    table: |
      .   ld  st
      ld  -   -
      st  X   -
  - name: fence.w.w
    asm: fence w,w
    table: |
      .   ld  st
      ld  -   -
      st  -   M
  - name: fence.w.rw
    asm: fence w,rw
    table: |
      .   ld  st
      ld  -   -
      st  X   M
  - name: fence.rw.r
    asm: fence rw,r
    table: |
      .   ld  st
      ld  X   -
      st  X   -
  - name: fence.rw.w
    asm: fence rw,w
    table: |
      .   ld  st
      ld  -   X
      st  -   M
  - name: fence.rw.rw
    asm: fence rw,rw
    table: |
      .   ld  st
      ld  X   X
      st  X   S
  - name: fence.tso
    asm: fence.tso
    table: |
      .   ld  st
      ld  X   X
      st  -   M

dependencies:
  - name: addr
    table: |
      .   ld  st
      ld  X   X
      st  -   -
  - name: data
    table: |
      .   ld  st
      ld  -   X
      st  -   -
  - name: ctrl
    table: |
      .   ld  st
      ld  -   X
      st  -   -
  # A store after an access whose address depends on the load.
  - name: addr-po
    table: |
      .   ld  st
      ld  -   X
      st  -   -
  # A load that reads a store whose address or data depends on the first load.
  - name: dep-forward
    table: |
      .   ld  st
      ld  X   -
      st  -   -
  # A load that reads what a read-modify-write of its own core wrote.
  - name: rmw-forward
    table: |
      .       ld/same  ld/diff  st
      ld      -        -        -
      ld.rmw  X        -        -
      st      -        -        -
      st.rmw  X        -        -
  # An access that depends on the result of a store-conditional.
  - name: status
    table: |
      .       ld  st
      ld      -   -
      st      -   -
      st.rmw  X   M
