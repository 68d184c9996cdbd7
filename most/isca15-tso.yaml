format: armor-model/1
name: isca15-tso
title: Total store order
group: appendix
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, technical report TR-981-15, appendix A.2 and A.3.
stores: multi-copy

ppo: |
  .      ld  BC:ld  st  BC:st
  ld     X   X      X   X
  AC:ld  X   X      X   X
  st     -   X      M   S
  AC:st  X   X      S   S

fences:
  - name: msfence
    only: downstream
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     -   X      S   S
      AC:st  X   X      S   S
  - name: mlfence
    only: downstream
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      M   S
      AC:st  X   X      S   S
  - name: mfence
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
