format: armor-costs/1
name: default
source: >-
  Estimates in arbitrary units, not measurements. They keep the ranking reported for Neoverse (openjdk/jdk pull 18467)
  and Ampere cores (pull 24652), where dmb ishst with dmb ishld beats dmb ish. They favour stlr over dmb ish with str,
  which about doubled the throughput of one queue benchmark (openjdk/jdk pull 31197), and ldapr with stlr over fences
  (xemu-project/xemu pull 2980). A locked instruction takes about half the cycles of mfence (InstLatx64, for Skylake and
  Alder Lake). The other figures rank fences by what they order. The mix is a guess.

mix: { ld: 64, st: 32, flush: 0, other: 0.25 }

costs:
  x86: { mfence: 30, lock.nop: 15 }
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
    # A little less than the fence that each replaces.
    ld.acq: 7
    st.rel: 9
    cas.amo: 0
    cas.amo.acq: 2
    cas.amo.rel: 6
    cas.amo.acqrel: 9
  riscv-ztso: *riscv
  power: { isync: 8, eieio: 14, lwsync: 16, sync: 40 }
  armv7: { isb: 10, dmb.st: 14, dmb: 24 }
  loongarch:
    dbar.0x700: 2
    dbar.r.r: 6
    dbar.r.rw: 8
    dbar.w.w: 10
    dbar.rw.w: 12
    dbar.rw.rw: 20
    rmw.acqrel: 20
    cas.amo: 0
    cas.amo.acqrel: 20

# In bytes. A fence that is not listed takes 4, and an access no more than the plain one.
sizes:
  x86: { mfence: 3, lfence: 3, sfence: 3, lock.nop: 8 }
  aarch64:
    # These three take no offset. The guess is that every second one needs an instruction for its address.
    ld.acqpc: 2
    ld.acq: 2
    st.rel: 2
    rmw.llsc: 12
    rmw.llsc.acq: 12
    rmw.llsc.rel: 12
    rmw.llsc.acqrel: 12
    cas.llsc: 16
    cas.llsc.acq: 16
    cas.llsc.rel: 16
    cas.llsc.acqrel: 16
