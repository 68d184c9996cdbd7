format: armor-model/1
name: tso
title: Total store order
group: paper
aliases: [sparc-tso]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figures 4a and 6a.
stores: multi-copy

# An atomic operation is ordered as a load and as a store, whether or not it writes.
kinds:
  - { name: rmw, is: [ld, st] }
accesses:
  - { name: rmw }
  - { name: cas, read: rmw, write: rmw, failed: rmw }

ppo: |
  .   ld/same  ld/diff  st
  ld  X        X        X
  st  L        -        M

fences:
  - name: mfence
    table: |
      .   ld  st
      ld  X   X
      st  X   S
