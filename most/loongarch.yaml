format: armor-model/1
name: loongarch
title: LoongArch
group: hardware
aliases: [loongarch64, loong64, la64]
source: >-
  No formal model is published. These tables hold what the LoongArch reference manual says of dbar and the am
  instructions, and what Linux needs of the hints in arch/loongarch/include/asm/barrier.h and of dependencies.
stores: non-atomic
extensions: [lamcas]
assumptions:
  - Memory is coherent and cached.
  - dbar 0x10 is cumulative, as Linux's smp_mb must be. Stores need not be multi-copy atomic.
  - Address, data and control dependencies order as Linux needs them to, which the manual does not promise.

kinds:
  - { name: ld.ll, is: [ld] }
  - { name: st.sc, is: [st] }
  - { name: ld.db, is: [ld] }
  - { name: st.db, is: [st] }
accesses:
  - { name: ld, asm: ld.d }
  - { name: st, asm: st.d }
  - { name: rmw, asm: amadd.d }
  - { name: rmw.acqrel, read: ld.db, write: st.db, asm: amadd_db.d }
  # An amcas_db that fails is taken to order nothing.
  - { name: cas.amo, read: ld, write: st, only: downstream, level: lamcas, asm: amcas.d }
  - { name: cas.amo.acqrel, read: ld.db, write: st.db, failed: ld, only: downstream, level: lamcas, asm: amcas_db.d }
  - { name: cas, read: ld.ll, write: st.sc, loop: [ld.excl, st.excl], asm: "ll.d; bne; sc.d; beqz" }
  - { name: ld.excl, read: ld.ll, only: upstream, asm: ll.d }
  - { name: st.excl, write: st.sc, conditional: true, only: upstream, asm: sc.d }

# An atomic with _db is a full barrier. The open cells are what code may count on and the manual does not promise:
# that two loads of one address stay in order, and that ll and sc are barriers.
ppo: |
  .      ld/same  ld/diff  ld.ll/same  ld.ll/diff  ld.db  BC:ld  st/same  st/diff  st.sc/same  st.sc/diff  st.db  BC:st
  ld     ?        -        ?           ?           X      -      X        -        X           ?           X      -
  ld.ll  ?        ?        ?           ?           X      ?      X        ?        X           ?           X      ?
  ld.db  X        X        X           X           X      X      X        X        X           X           X      X
  AC:ld  -        -        ?           ?           X      -      -        -        ?           ?           X      -
  st     L        -        L           ?           X      -      N        -        N           ?           S      -
  st.sc  L        ?        L           ?           X      ?      N        ?        N           ?           S      ?
  st.db  X        X        X           X           X      X      S        S        S           S           S      S
  AC:st  -        -        ?           ?           X      -      -        -        ?           ?           S      -

fences:
  - name: dbar.0x700
    asm: dbar 0x700
    table: |
      .      ld/same  ld/diff  BC:ld  st  BC:st
      ld     L        -        -      -   -
      AC:ld  -        -        -      -   -
      st     -        -        -      -   -
      AC:st  -        -        -      -   -
  - name: dbar.r.r
    asm: dbar 0x15
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      -   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  # Linux's acquire.
  - name: dbar.r.rw
    asm: dbar 0x14
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  - name: dbar.w.w
    asm: dbar 0x1a
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      -   -
      AC:ld  -   -      -   -
      st     -   -      N   -
      AC:st  -   -      -   -
  # Linux's release, which also orders the stores that its core has seen.
  - name: dbar.rw.w
    asm: dbar 0x12
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
      AC:ld  -   -      X   -
      st     -   -      N   -
      AC:st  -   -      N   -
  - name: dbar.rw.rw
    asm: dbar 0x10
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S

dependencies:
  - name: addr
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  - name: data
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  - name: ctrl
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  # A store after an access whose address depends on the load.
  - name: addr-po
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  # A load that reads a store whose address or data depends on the first load.
  - name: dep-forward
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      -   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
  # A chain of dependencies that passes through two accesses to one address. It holds unless both are loads.
  - name: dep-same-address
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      ?   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -
