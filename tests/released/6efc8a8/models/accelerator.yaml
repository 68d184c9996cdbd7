format: armor-model/1
name: accelerator
title: An accelerator that keeps order only at one address
source: An example for the manual.
stores: multi-copy

ppo: |
  .   ld/same  ld/diff  st/same  st/diff
  ld  X        -        X        -
  st  L        -        M        -

fences:
  - name: wait.loads
    table: |
      .   ld  st
      ld  X   X
      st  -   -
  - name: wait.all
    table: |
      .   ld  st
      ld  X   X
      st  X   S
