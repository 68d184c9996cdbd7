format: armor-model/1
name: pc
title: Processor consistency (DASH)
group: classic
aliases: [dash, dash-pc]
source: >-
  The DASH conditions as Chong (1993), Van Assche (2000) and Naeem (2013) give them. A store waits until earlier
  accesses are performed everywhere, but may itself reach processors at different times. There is no fence.
stores: non-atomic

ppo: |
  .      ld/same  ld/diff  BC:ld  st  BC:st
  ld     X        X        X      X   X
  AC:ld  -        -        -      -   -
  st     L        -        X      N   N
  AC:st  -        -        -      -   -
