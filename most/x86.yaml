format: armor-model/1
name: x86
title: x86 and x86-64
group: hardware
aliases: [x86_64, x86-64, x64, amd64, i386, x86-tso, x86tso]
source: >-
  x86-TSO (Owens, Sarkar and Sewell, 2009), as x86tso.cat of herdtools7 7.57 states it. Write-back memory only.
stores: multi-copy
assumptions:
  - Memory is write-back, and no store is non-temporal.

kinds:
  - { name: rmw, is: [ld, st] }
  - { name: cas.fail, is: [ld] }
accesses:
  - { name: ld, asm: mov }
  - { name: st, asm: mov }
  - { name: rmw, asm: lock xadd }
  - { name: cas, read: rmw, write: rmw, failed: cas.fail, asm: lock cmpxchg }

ppo: |
  .         ld/same  ld/diff  st  rmw  cas.fail
  ld        X        X        X   X    X
  st        L        -        M   X    X
  rmw       X        X        X   X    X
  cas.fail  X        X        X   X    X

fences:
  - name: mfence
    asm: mfence
    substitute:
      name: lock.nop
      note: >-
        Any locked instruction may stand for mfence, and is usually faster: `lock addl $0, -136(%rsp)` where the flags
        are dead, or `lock notb -136(%rsp)`, which keeps them. Both stay below the 128-byte red zone. Keep mfence around
        non-temporal stores and write-combining memory, and where %rsp may not point to a stack.
    table: |
      .   ld  st
      ld  X   X
      st  X   S
  # These two add nothing to program order on write-back memory.
  - name: lfence
    asm: lfence
    table: |
      .   ld  st
      ld  X   -
      st  -   -
  - name: sfence
    asm: sfence
    table: |
      .   ld  st
      ld  -   -
      st  -   M
