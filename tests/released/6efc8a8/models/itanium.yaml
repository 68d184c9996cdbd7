format: armor-model/1
name: itanium
title: Itanium
group: classic
aliases: [ia64, ia-64]
source: >-
  Plain accesses and dependencies follow Higham, Jackson and Kawash (2006); acquire, release and the fence follow Van
  Assche (2000). Plain stores are not atomic and release stores are, which a table cannot tell apart in another core,
  so the AC:st row is open.
stores: non-atomic

kinds:
  - { name: ld.acq, is: [ld] }
  - { name: st.rel, is: [st] }
accesses:
  - { name: ld, asm: ld8 }
  - { name: st, asm: st8 }
  - { name: ld.acq, asm: ld8.acq }
  - { name: st.rel, asm: st8.rel }

ppo: |
  .       ld/same  ld/diff  BC:ld  st/same  st/diff  st.rel  BC:st
  ld      -        -        X      X        -        X       X
  ld.acq  X        X        X      X        X        X       X
  AC:ld   -        -        -      -        -        -       -
  st      L        -        X      N        -        N       N
  AC:st   ?        ?        ?      ?        ?        ?       ?

fences:
  - name: mf
    asm: mf
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  -   -      -   -
      st     X   X      N   N
      AC:st  ?   ?      ?   ?

dependencies:
  - name: addr
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  ?   -      ?   -
  - name: data
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  ?   -      ?   -
  # Unlike elsewhere, a branch holds back loads too.
  - name: ctrl
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  ?   -      ?   -
  - name: dep-forward
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      -   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  ?   -      ?   -
  - name: dep-same-address
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   -      X   -
      AC:ld  -   -      -   -
      st     -   -      -   -
      AC:st  ?   -      ?   -
