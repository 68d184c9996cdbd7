format: armor-model/1
name: rcsc
title: Release consistency, sequentially consistent synchronisation
group: classic
aliases: [rc]
source: >-
  Data accesses as in Naeem (2013); the order among acquires and releases as in Van Assche (2000).
stores: single-copy

kinds:
  - { name: ld.acq, is: [ld] }
  - { name: st.rel, is: [st] }
accesses:
  - { name: ld.acq }
  - { name: st.rel }

ppo: |
  .       ld/same  ld/diff  st/same  st/diff  ld.acq/same  ld.acq/diff  st.rel
  ld      X        -        X        -        X            -            X
  st      X        -        S        -        X            -            S
  ld.acq  X        X        X        X        X            X            X
  st.rel  X        -        S        -        X            X            S

fences:
  # A release and then an acquire that only order.
  - name: rel.acq
    table: |
      .   ld  st
      ld  X   X
      st  X   S
