format: armor-mapping/1
name: spellings
upstream: x86
downstream: aarch64
operations:
  ld: [ldr, dmb ishld]
  st: DMB ISH; str
  rmw: ldOPal
  cas: dmb ish; casal
  mfence: dmb.ish
  lfence:
