format: armor-model/1
name: sc
title: Sequential consistency
group: paper
aliases: [sequential]
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, Figure 13.
stores: single-copy

accesses:
  - { name: rmw }
  - { name: cas }

ppo: |
  .   ld  st
  ld  X   X
  st  X   S
