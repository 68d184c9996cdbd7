format: armor-model/1
name: ibm370
title: IBM 370, 390 and zSeries
group: paper
aliases: [ibm-370, s390, s390x, zseries]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figure 4b. A load waits for an earlier store to its
  address, as stores are single-copy atomic.
stores: single-copy

# An atomic operation is ordered as a load and as a store, whether or not it writes.
kinds:
  - { name: rmw, is: [ld, st] }
accesses:
  - { name: rmw }
  - { name: cas, read: rmw, write: rmw, failed: rmw }

ppo: |
  .   ld/same  ld/diff  st
  ld  X        X        X
  st  X        -        S

fences:
  - name: mfence
    asm: bcr 15,0
    table: |
      .   ld  st
      ld  X   X
      st  X   S
