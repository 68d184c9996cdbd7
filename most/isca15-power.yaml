format: armor-model/1
name: isca15-power
title: Power
group: appendix
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, technical report TR-981-15, appendix A.2 and A.3.
stores: non-atomic

ppo: |
  .      ld  BC:ld  st  BC:st
  ld     -   -      -   -
  AC:ld  -   -      -   -
  st     -   -      -   -
  AC:st  -   -      -   -

fences:
  - name: lwsync
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     -   -      N   N
      AC:st  -   -      N   N
  - name: sync
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
