format: armor-model/1
name: dsp
stores: multi-copy
kinds:
  - { name: rmw, is: [ld, st] }
accesses:
  - { name: rmw, asm: atom.swap }
  - { name: cas, read: rmw, write: rmw, failed: ld, asm: atom.cas }
ppo: |
  .    ld/same  ld/diff  st/same  st/diff  rmw
  ld   X        -        X        -        X
  st   L        -        M        -        X
  rmw  X        X        X        X        X
fences:
  - name: barrier
    table: |
      .   ld  st
      ld  X   X
      st  X   S
