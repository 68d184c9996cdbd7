format: armor-model/1
name: pso
title: SPARC partial store order
group: paper
aliases: [sparc-pso]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figure 14d.
stores: multi-copy

# An atomic operation that writes is ordered as a load and as a store.
kinds:
  - { name: rmw, is: [ld, st] }
accesses:
  - { name: rmw }
  - { name: cas, read: rmw, write: rmw, failed: ld }

ppo: |
  .   ld/same  ld/diff  st/same  st/diff
  ld  X        X        X        X
  st  L        -        M        -

fences:
  - name: stbar
    asm: stbar
    table: |
      .   ld  st
      ld  -   -
      st  -   M
  - name: mfence
    asm: "membar #StoreLoad | #StoreStore"
    table: |
      .   ld  st
      ld  X   X
      st  X   S
