format: armor-model/1
name: wc
title: Weak consistency
group: classic
aliases: [wo, weak]
source: >-
  Naeem (2013). An acquire and a release are both synchronisation, and are ordered with everything.
stores: single-copy

kinds:
  - { name: ld.acq, is: [ld] }
  - { name: st.rel, is: [st] }
accesses:
  - { name: ld.acq }
  - { name: st.rel }

ppo: |
  .       ld/same  ld/diff  st/same  st/diff  ld.acq  st.rel
  ld      X        -        X        -        X       X
  st      X        -        S        -        X       S
  ld.acq  X        X        X        X        X       X
  st.rel  X        X        S        S        X       S

fences:
  # A synchronisation access that only orders.
  - name: sync
    table: |
      .   ld  st
      ld  X   X
      st  X   S
