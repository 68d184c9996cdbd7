format: armor-model/1
name: power
title: Power
group: hardware
aliases: [ppc, ppc64, ppc64le, powerpc, powerpc64le]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figure 8, for sync and lwsync. The rest follows Herding
  Cats (Alglave, Maranget and Tautschnig, 2014), as ppc.cat of herdtools7 7.57 states it.
stores: non-atomic

kinds:
  - { name: ld.cas, is: [ld] }
  - { name: st.rmw, is: [st] }
  - { name: st.loop, is: [st.rmw] }
accesses:
  - { name: ld, asm: ld }
  - { name: st, asm: std }
  - { name: rmw, write: st.loop, asm: "ldarx; OP; stdcx." }
  - { name: cas, read: ld.cas, write: st.loop, asm: "ldarx; compare; stdcx." }
  - { name: ld.excl, only: upstream, asm: ldarx }
  - { name: st.excl, write: st.rmw, conditional: true, only: upstream, asm: stdcx. }

ppo: |
  .      ld/same  ld/diff  BC:ld  st/same  st/diff  BC:st
  ld     L        -        -      X        -        -
  AC:ld  -        -        -      -        -        -
  st     L        -        -      N        -        -
  AC:st  -        -        -      -        -        -

fences:
  - name: lwsync
    asm: lwsync
    table: |
      .      ld/same  ld/diff  BC:ld  st  BC:st
      ld     X        X        X      X   X
      AC:ld  X        X        X      X   X
      st     L        -        -      N   N
      AC:st  -        -        -      N   N
  - name: sync
    asm: sync
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  - name: eieio
    asm: eieio
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      -   -
      AC:ld  -   -      -   -
      st     -   -      N   N
      AC:st  -   -      -   -
  # Orders two loads only after a dependency, which a shim cannot see.
  - name: isync
    asm: isync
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
  # A chain of dependencies that passes through any two accesses to one address.
  - name: dep-same-address
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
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
