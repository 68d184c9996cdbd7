format: armor-costs/1
name: apple
source: >-
  Estimates in arbitrary units, not measurements. On Apple cores one dmb ish beats dmb ishst with dmb ishld
  (openjdk/jdk pull 18467), and stlr beats dmb ish with str by 1.7 to 2.4 times (openjdk/jdk pull 31197).

mix: { ld: 64, st: 32, flush: 0, other: 0.25 }

costs:
  aarch64: { dmb.ishld: 12, dmb.ishst: 12, dmb.ish: 16, ld.acqpc: 1, ld.acq: 10, st.rel: 7, rmw: 0, cas: 0 }
defaults: { access: 6 }
