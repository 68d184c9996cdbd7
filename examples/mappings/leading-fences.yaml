format: armor-mapping/1
name: leading-fences
upstream: x86
downstream: aarch64

# Sound alone. Beside code that orders a load before what follows it, a load from here orders nothing after itself.
operations:
  ld: dmb ishld; ldr
  st: dmb ish; str
  mfence: dmb ish
