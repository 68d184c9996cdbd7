format: armor-model/1
name: isca15-sc
title: Sequential consistency
group: appendix
source: >-
  Lustig, Trippel, Pellauer and Martonosi, ArMOR, ISCA 2015, technical report TR-981-15, appendix A.2 and A.3.
stores: single-copy

ppo: |
  .      ld  BC:ld  st  BC:st
  ld     X   X      X   X
  AC:ld  X   X      X   X
  st     X   X      S   S
  AC:st  X   X      S   S
