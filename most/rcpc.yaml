format: armor-model/1
name: rcpc
title: Release consistency, processor consistent synchronisation
group: classic
source: >-
  Chong (1993) and Van Assche (2000). Acquires and releases are ordered as in DASH processor consistency, so an
  acquire may pass a release and stores are not atomic. There is no fence.
stores: non-atomic

kinds:
  - { name: ld.acq, is: [ld] }
  - { name: st.rel, is: [st] }
accesses:
  - { name: ld.acq }
  - { name: st.rel }

ppo: |
  .       ld/same  ld/diff  BC:ld  st/same  st/diff  st.rel  BC:st
  ld      L        -        X      X        -        X       X
  ld.acq  X        X        X      X        X        X       X
  AC:ld   -        -        -      -        -        -       -
  st      L        -        X      N        -        N       N
  AC:st   -        -        -      -        -        -       -
