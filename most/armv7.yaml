format: armor-model/1
name: armv7
title: ARMv7
group: hardware
aliases: [arm, arm32, armv7-a, aarch32]
source: >-
  Herding Cats (Alglave, Maranget and Tautschnig, 2014), as arm.cat of herdtools7 7.57 states it.
stores: non-atomic

kinds:
  - { name: ld.cas, is: [ld] }
  - { name: st.rmw, is: [st] }
  - { name: st.loop, is: [st.rmw] }
accesses:
  - { name: ld, asm: ldr }
  - { name: st, asm: str }
  - { name: rmw, write: st.loop, loop: [ld.excl, st.excl], asm: "ldrex; add; strex; cmp; bne" }
  - { name: cas, read: ld.cas, write: st.loop, loop: [ld.excl, st.excl], asm: "ldrex; cmp; bne; strex; cmp; bne" }
  - { name: ld.excl, only: upstream, asm: ldrex }
  - { name: st.excl, write: st.rmw, conditional: true, only: upstream, asm: strex }

ppo: |
  .      ld/same  ld/diff  BC:ld  st/same  st/diff  BC:st
  ld     L        -        -      X        -        -
  AC:ld  -        -        -      -        -        -
  st     L        -        -      N        -        -
  AC:st  -        -        -      -        -        -

fences:
  - name: dmb
    asm: dmb ish
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  # Orders only stores, but those as cumulatively as dmb does.
  - name: dmb.st
    asm: dmb ishst
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      -   -
      AC:ld  -   X      X   X
      st     -   X      M   M
      AC:st  -   X      M   M
  - name: dsb
    asm: dsb ish
    only: upstream
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  # Orders two loads only after a dependency, which a shim cannot see.
  - name: isb
    asm: isb
    table: |
      .      ld  BC:ld  st  BC:st
      ld     ?   -      -   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  -   -      -   -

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
  # Two successful store-exclusives agree with the order of writes to each address.
  - name: exclusive
    table: |
      .       ld  BC:ld  st  st.rmw  BC:st
      ld      -   -      -   -       -
      AC:ld   -   -      -   -       -
      st      -   -      -   -       -
      st.rmw  -   -      -   N       -
      AC:st   -   -      -   -       -
  # The branches of an atomic loop order later stores after what a compare-and-swap reads, and after the loads that
  # the loop's operands depend on. Ordering them after its write stands in for the second.
  - name: retry
    table: |
      .        ld  BC:ld  st  BC:st
      ld       -   -      -   -
      ld.cas   -   -      X   -
      AC:ld    -   -      -   -
      st       -   -      -   -
      st.loop  -   -      N   -
      AC:st    -   -      -   -
