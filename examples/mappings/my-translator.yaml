format: armor-mapping/1
name: my-translator
upstream: x86
downstream: aarch64

# For each guest operation, the host sequence: by name, or as it is spelt in assembly.
operations:
  ld: ldr; dmb ish
  st: stlr
  rmw: ldaxr; add; stlxr
  mfence: dmb ish
