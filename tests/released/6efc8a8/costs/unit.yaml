format: armor-costs/1
name: unit
source: Counts fences, and accesses that carry an ordering, as one each.

mix: { ld: 64, st: 32, flush: 0, other: 0.25 }

defaults: { fence: 1, access: 1 }
