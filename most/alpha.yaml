format: armor-model/1
name: alpha
title: Alpha
group: classic
aliases: [axp]
source: >-
  As Naeem (2013) summarises it. Dependencies order nothing.
stores: multi-copy

ppo: |
  .   ld/same  ld/diff  st/same  st/diff
  ld  L        -        X        -
  st  L        -        M        -

fences:
  - name: wmb
    asm: wmb
    table: |
      .   ld  st
      ld  -   -
      st  -   M
  - name: mb
    asm: mb
    table: |
      .   ld  st
      ld  X   X
      st  X   S
