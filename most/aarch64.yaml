format: armor-model/1
name: aarch64
title: AArch64 (Armv8-A and later)
group: hardware
aliases: [arm64, armv8, armv8-a, armv9]
source: >-
  Arm's axiomatic model, as aarch64.cat of herdtools7 7.57 states it.
stores: multi-copy
levels: [armv8.0, lse, rcpc]
assumptions:
  - Memory is normal and inner shareable.
  - An atomic instruction never reads into the zero register, which would lose its ordering as a load.

kinds:
  - { name: ld.acqpc, is: [ld] }
  - { name: ld.acq, is: [ld.acqpc] }
  - { name: ld.rmw, is: [ld] }
  - { name: ld.cas, is: [ld.rmw] }
  - { name: st.rel, is: [st] }
  - { name: rmw.acqrel, is: [ld.acq, st.rel] }
accesses:
  - { name: ld, asm: ldr }
  - { name: st, asm: str }
  - { name: ld.acqpc, level: rcpc, asm: ldapr }
  - { name: ld.acq, asm: ldar }
  - { name: st.rel, asm: stlr }
  - { name: rmw, read: ld.rmw, write: st, level: lse, asm: swp }
  - { name: rmw.acq, read: ld.acq, write: st, level: lse, asm: swpa }
  - { name: rmw.rel, read: ld.rmw, write: st.rel, level: lse, asm: swpl }
  - { name: rmw.acqrel, read: rmw.acqrel, write: rmw.acqrel, level: lse, asm: swpal }
  - { name: cas, read: ld.cas, write: st, failed: ld, level: lse, asm: cas }
  - { name: cas.acq, read: ld.acq, write: st, failed: ld.acq, level: lse, asm: casa }
  - { name: cas.rel, read: ld.cas, write: st.rel, failed: ld, level: lse, asm: casl }
  - { name: cas.acqrel, read: rmw.acqrel, write: rmw.acqrel, failed: ld.acq, level: lse, asm: casal }
  # Loops of an exclusive pair. Even with acquire and release, one is no full fence.
  - name: rmw.llsc
    read: ld.rmw
    write: st
    only: downstream
    loop: [ld.excl, st.excl]
    asm: ldxr; add; stxr; cbnz
  - name: rmw.llsc.acq
    read: ld.acq
    write: st
    only: downstream
    loop: [ld.excl.acq, st.excl]
    asm: ldaxr; add; stxr; cbnz
  - name: rmw.llsc.rel
    read: ld.rmw
    write: st.rel
    only: downstream
    loop: [ld.excl, st.excl.rel]
    asm: ldxr; add; stlxr; cbnz
  - name: rmw.llsc.acqrel
    read: ld.acq
    write: st.rel
    only: downstream
    loop: [ld.excl.acq, st.excl.rel]
    asm: ldaxr; add; stlxr; cbnz
  - name: cas.llsc
    read: ld.rmw
    write: st
    failed: ld
    only: downstream
    loop: [ld.excl, st.excl]
    asm: ldxr; cmp; b.ne; stxr; cbnz
  - name: cas.llsc.acq
    read: ld.acq
    write: st
    only: downstream
    loop: [ld.excl.acq, st.excl]
    asm: ldaxr; cmp; b.ne; stxr; cbnz
  - name: cas.llsc.rel
    read: ld.rmw
    write: st.rel
    failed: ld
    only: downstream
    loop: [ld.excl, st.excl.rel]
    asm: ldxr; cmp; b.ne; stlxr; cbnz
  - name: cas.llsc.acqrel
    read: ld.acq
    write: st.rel
    only: downstream
    loop: [ld.excl.acq, st.excl.rel]
    asm: ldaxr; cmp; b.ne; stlxr; cbnz
  - { name: ld.excl, read: ld.rmw, only: upstream, asm: ldxr }
  - { name: ld.excl.acq, read: ld.acq, only: upstream, asm: ldaxr }
  - { name: st.excl, conditional: true, only: upstream, asm: stxr }
  - { name: st.excl.rel, write: st.rel, conditional: true, only: upstream, asm: stlxr }

ppo: |
  .           ld/same  ld/diff  ld.acq/same  ld.acq/diff  st/same  st/diff  st.rel  rmw.acqrel
  ld          L        -        L            -            X        -        X       X
  ld.acqpc    X        X        X            X            X        X        X       X
  st          L        -        L            -            M        -        M       X
  st.rel      L        -        X            X            M        -        M       X
  rmw.acqrel  X        X        X            X            X        X        X       X

fences:
  - name: dmb.ishld
    asm: dmb ishld
    table: |
      .   ld  st
      ld  X   X
      st  -   -
  - name: dmb.ishst
    asm: dmb ishst
    table: |
      .   ld  st
      ld  -   -
      st  -   M
  - name: dmb.ish
    asm: dmb ish
    table: |
      .   ld  st
      ld  X   X
      st  X   S
  # Unlike dmb ishst, this holds back later loads. The other dsb forms order memory as dmb does.
  - name: dsb.ishst
    asm: dsb ishst
    only: upstream
    table: |
      .   ld  st
      ld  -   -
      st  X   M
  # Orders two loads only after a dependency, which a shim cannot see.
  - name: isb
    asm: isb
    table: |
      .   ld  st
      ld  ?   -
      st  -   -

# A cas instruction that succeeds may return the value that it expected, so a later load need not wait for its read.
dependencies:
  - name: addr
    table: |
      .       ld  st
      ld      X   X
      ld.cas  ?   X
      st      -   -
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
      .       ld  st
      ld      X   -
      ld.cas  ?   -
      st      -   -
  # A load that reads what a read-modify-write of its own core wrote.
  - name: rmw-forward
    table: |
      .       ld  ld.acqpc/same  ld.acqpc/diff  st
      ld      -   -              -              -
      ld.rmw  -   X              -              -
      st      -   -              -              -
