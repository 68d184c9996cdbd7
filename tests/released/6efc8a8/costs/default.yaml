format: armor-costs/1
name: default
source: >-
  Estimates in arbitrary units, not measurements. They keep the rankings reported for Neoverse and Ampere cores
  (dmb ishst with dmb ishld beats dmb ish: openjdk/jdk pull 18467), for release stores (stlr beats dmb ish with str by
  about two times: openjdk/jdk pull 31197) and for ldapr with stlr against fences (xemu-project/xemu pull 2980).
  The other figures rank fences by what they order. The mix is a guess near Chong's (1993) MP3D and LU shares.

mix: { ld: 64, st: 32, flush: 0, other: 0.25 }

costs:
  x86: { mfence: 30 }
  aarch64:
    dmb.ishld: 8
    dmb.ishst: 10
    dmb.ish: 20
    ld.acqpc: 2
    # Dear because it waits for an earlier stlr to complete.
    ld.acq: 14
    st.rel: 9
    rmw.acq: 3
    rmw.rel: 7
    rmw.acqrel: 10
    cas.acq: 3
    cas.rel: 7
    cas.acqrel: 10
    rmw.llsc: 5
    rmw.llsc.acq: 8
    rmw.llsc.rel: 12
    rmw.llsc.acqrel: 15
    cas.llsc: 5
    cas.llsc.acq: 8
    cas.llsc.rel: 12
    cas.llsc.acqrel: 15
  riscv: &riscv
    fence.r.r: 6
    fence.r.w: 6
    fence.r.rw: 8
    fence.w.w: 10
    fence.rw.w: 12
    fence.tso: 14
    fence.w.r: 16
    fence.rw.r: 18
    fence.w.rw: 18
    fence.rw.rw: 20
    rmw.acq: 3
    rmw.rel: 7
    rmw.acqrel: 10
    cas.acq: 3
    cas.rel: 7
    cas.acqrel: 10
  riscv-ztso: *riscv
  power: { isync: 8, eieio: 14, lwsync: 16, sync: 40 }
  armv7: { isb: 10, dmb.st: 14, dmb: 24 }
