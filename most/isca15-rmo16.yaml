format: armor-model/1
name: isca15-rmo16
title: Relaxed memory order with a fence for each set of pairs
group: appendix
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, technical report TR-981-15, appendix A.2 and A.3.
stores: multi-copy

ppo: |
  .      ld  BC:ld  st  BC:st
  ld     -   X      -   X
  AC:ld  X   X      X   X
  st     -   X      -   S
  AC:st  X   X      S   S

fences:
  - name: fence_LL
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      -   X
      AC:ld  X   X      X   X
      st     -   X      -   S
      AC:st  X   X      S   S
  - name: fence_LS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      X   X
      AC:ld  X   X      X   X
      st     -   X      -   S
      AC:st  X   X      S   S
  - name: fence_SL
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      -   X
      AC:ld  X   X      X   X
      st     X   X      -   S
      AC:st  X   X      S   S
  - name: fence_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      -   X
      AC:ld  X   X      X   X
      st     -   X      S   S
      AC:st  X   X      S   S
  - name: fence_LL_LS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     -   X      -   S
      AC:st  X   X      S   S
  - name: fence_LL_SL
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      -   X
      AC:ld  X   X      X   X
      st     X   X      -   S
      AC:st  X   X      S   S
  - name: fence_LL_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      -   X
      AC:ld  X   X      X   X
      st     -   X      S   S
      AC:st  X   X      S   S
  - name: fence_LS_SL
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      X   X
      AC:ld  X   X      X   X
      st     X   X      -   S
      AC:st  X   X      S   S
  - name: fence_LS_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      X   X
      AC:ld  X   X      X   X
      st     -   X      S   S
      AC:st  X   X      S   S
  - name: fence_SL_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      -   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  - name: fence_LL_LS_SL
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      -   S
      AC:st  X   X      S   S
  - name: fence_LL_LS_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     -   X      S   S
      AC:st  X   X      S   S
  - name: fence_LL_SL_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      -   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  - name: fence_LS_SL_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     -   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
  - name: fence_LL_LS_SL_SS
    table: |
      .      ld  BC:ld  st  BC:st
      ld     X   X      X   X
      AC:ld  X   X      X   X
      st     X   X      S   S
      AC:st  X   X      S   S
