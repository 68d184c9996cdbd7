format: armor-model/1
name: riscv
title: RISC-V (RVWMO)
group: hardware
aliases: [rvwmo, riscv64, rv64, risc-v, riscv32]
source: >-
  The RVWMO chapter of the RISC-V unprivileged manual, as riscv.cat of herdtools7 7.57 states it. Unlike
  there, a load-acquire and a store-release are RCsc, as Zalasr makes them.
stores: multi-copy
# Some cores, such as the TH1520 and the SG2042, lack fence.tso.
extensions: [zalasr, zacas, no-fence-tso]
assumptions:
  - Memory is main memory, not I/O.

# A kind that ends in pc is RCpc; the other acquires and releases are RCsc. An AMO is one event, both load and store.
kinds:
  - { name: ld.acqpc, is: [ld] }
  - { name: ld.acq, is: [ld.acqpc] }
  - { name: st.relpc, is: [st] }
  - { name: st.rel, is: [st.relpc] }
  - { name: ld.rmw, is: [ld] }
  - { name: ld.loop, is: [ld] }
  - { name: st.rmw, is: [st] }
  - { name: st.rmw.rel, is: [st.rmw, st.rel] }
  - { name: rmw, is: [ld.rmw, st.rmw] }
  - { name: rmw.acq, is: [rmw, ld.acq] }
  - { name: rmw.rel, is: [rmw, st.rel] }
  - { name: rmw.acqrel, is: [rmw.acq, rmw.rel] }
accesses:
  - { name: ld, asm: ld }
  - { name: st, asm: sd }
  - { name: rmw, asm: amoadd.d }
  - { name: rmw.acq, asm: amoadd.d.aq }
  - { name: rmw.rel, asm: amoadd.d.rl }
  - { name: rmw.acqrel, asm: amoadd.d.aqrl }
  # An amocas that fails releases nothing.
  - name: cas.amo
    read: rmw
    write: rmw
    failed: ld
    only: downstream
    level: zacas
    asm: amocas.d
  - name: cas.amo.acq
    read: rmw.acq
    write: rmw.acq
    failed: ld.acq
    only: downstream
    level: zacas
    asm: amocas.d.aq
  - name: cas.amo.rel
    read: rmw.rel
    write: rmw.rel
    failed: ld
    only: downstream
    level: zacas
    asm: amocas.d.rl
  - name: cas.amo.acqrel
    read: rmw.acqrel
    write: rmw.acqrel
    failed: ld.acq
    only: downstream
    level: zacas
    asm: amocas.d.aqrl
  - name: cas
    read: ld.rmw
    write: st.rmw
    failed: ld.loop
    loop: [ld.excl, st.excl]
    asm: lr.d; bne; sc.d; bnez
  - name: cas.acq
    read: ld.acq
    write: st.rmw
    loop: [ld.excl.acq, st.excl]
    asm: lr.d.aq; bne; sc.d; bnez
  - name: cas.rel
    read: ld.rmw
    write: st.rmw.rel
    failed: ld.loop
    loop: [ld.excl, st.excl.rel]
    asm: lr.d; bne; sc.d.rl; bnez
  - name: cas.acqrel
    read: rmw.acqrel
    write: rmw.acqrel
    failed: rmw.acqrel
    loop: [ld.excl.acqrel, st.excl.acqrel]
    asm: lr.d.aqrl; bne; sc.d.aqrl; bnez
  # A shim always reads these. It emits only those of Zalasr, since no instruction has an RCpc annotation.
  - { name: ld.acqpc, only: upstream }
  - { name: ld.acq, level: zalasr, asm: ld.aq }
  - { name: st.relpc, only: upstream }
  - { name: st.rel, level: zalasr, asm: sd.rl }
  - { name: ld.excl, read: ld.rmw, only: upstream, asm: lr.d }
  - { name: ld.excl.acq, read: ld.acq, only: upstream, asm: lr.d.aq }
  - { name: ld.excl.acqrel, read: rmw.acqrel, only: upstream, asm: lr.d.aqrl }
  - { name: st.excl, write: st.rmw, conditional: true, only: upstream, asm: sc.d }
  - { name: st.excl.rel, write: st.rmw.rel, conditional: true, only: upstream, asm: sc.d.rl }
  - { name: st.excl.acqrel, write: rmw.acqrel, conditional: true, only: upstream, asm: sc.d.aqrl }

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
    unless: no-fence-tso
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
  # The branch that leaves a compare-and-swap loop orders later stores after the read that failed.
  - name: retry
    table: |
      .        ld  st
      ld       -   -
      ld.loop  -   X
      st       -   -
