format: armor-model/1
name: rmo
title: SPARC relaxed memory order
group: paper
aliases: [sparc-rmo]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figure 6b.
stores: multi-copy

# An atomic operation that writes is ordered as a load and as a store.
kinds:
  - { name: rmw, is: [ld, st] }
accesses:
  - { name: rmw }
  - { name: cas, read: rmw, write: rmw, failed: ld }

ppo: |
  .   ld/same  ld/diff  st/same  st/diff
  ld  -        -        X        -
  st  L        -        M        -

fences:
  - name: membar.ll
    asm: "membar #LoadLoad"
    table: |
      .   ld  st
      ld  X   -
      st  -   -
  - name: membar.ls
    asm: "membar #LoadStore"
    table: |
      .   ld  st
      ld  -   X
      st  -   -
  - name: membar.sl
    asm: "membar #StoreLoad"
    table: |
      .   ld  st
      ld  -   -
      st  X   -
  - name: membar.ss
    asm: "membar #StoreStore"
    table: |
      .   ld  st
      ld  -   -
      st  -   M
  - name: mfence
    asm: "membar #LoadLoad | #LoadStore | #StoreLoad | #StoreStore"
    table: |
      .   ld  st
      ld  X   X
      st  X   S

dependencies:
  - name: addr
    table: |
      .   ld  st
      ld  X   X
      st  -   -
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
  # A load that reads a store whose address or data depends on the first load.
  - name: dep-forward
    table: |
      .   ld  st
      ld  X   -
      st  -   -
  # Any later load of the address of a dependent store, whichever store it reads.
  - name: dep-store-load
    table: |
      .   ld  st
      ld  X   -
      st  -   -
