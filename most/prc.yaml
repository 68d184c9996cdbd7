format: armor-model/1
name: prc
title: Protected release consistency
group: classic
source: >-
  Naeem (2013). An access is protected while its processor holds a lock, and only protected accesses are tied to
  acquires and releases. Two releases are unordered, as in his hardware. There is no fence.
stores: single-copy

kinds:
  - { name: ld.acq, is: [ld] }
  - { name: st.rel, is: [st] }
  - { name: ld.protected, is: [ld] }
  - { name: st.protected, is: [st] }
accesses:
  - { name: ld.acq }
  - { name: st.rel }
  - { name: ld.protected }
  - { name: st.protected }

# Accesses to one address, a lock included, are all ordered.
ppo: |
  .             ld/same  ld/diff  st/same  st/diff  ld.protected/same  ld.protected/diff  st.protected/same  st.protected/diff  ld.acq/same  ld.acq/diff  st.rel/same  st.rel/diff
  ld            X        -        X        -        X                  -                  X                  -                  X            -            X            -
  st            X        -        S        -        X                  -                  S                  -                  X            -            S            -
  ld.protected  X        -        X        -        X                  -                  X                  -                  X            -            X            X
  st.protected  X        -        S        -        X                  -                  S                  -                  X            -            S            S
  ld.acq        X        -        X        -        X                  X                  X                  X                  X            X            X            X
