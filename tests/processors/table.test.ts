import { expect, test } from "vitest";
import { compare } from "../../src/index.ts";
import { spell } from "../../src/isa/spelling.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { PROCESSORS, processorOf } from "../../src/processors/index.ts";

/** The accesses or the fence, and then each trait. */
function summary(model, text) {
  const processor = processorOf(getModel(model));
  const effect = processor.table.describe(spell(text, processor));
  if (!effect) return "unknown";
  const traits = ["plainOnly", "repeated", "optional", "weak", "stage"].filter((trait) => effect[trait]);
  return [effect.fence ?? [], effect.accesses.map(({ name }) => name), traits].flat().join(" ");
}

const ANY_NUMBER = "plainOnly repeated optional";

test.each([
  ["x86", "movq %rax, (%rdi)", "st"],
  ["x86", "movq %xmm0, (%rdi)", "st plainOnly"],
  ["x86", "addsd (%rdi), %xmm0", "ld plainOnly"],
  ["x86", "movsbl (%rdi), %eax", "ld"],
  ["x86", "fstpt (%rdi)", "st plainOnly"],
  ["x86", "movsb", "ld st plainOnly"],
  ["x86", "rep movsq", `ld st ${ANY_NUMBER}`],
  ["x86", "repne scasb", `ld ${ANY_NUMBER}`],
  ["x86", "vmovdqu8 %zmm0, (%rdi){%k1}", `st ${ANY_NUMBER}`],
  ["x86", "vmaskmovps %ymm0, %ymm1, (%rdi)", `st ${ANY_NUMBER}`],
  ["x86", "vpgatherdd %ymm2, (%rdi,%ymm1,4), %ymm0", `ld ${ANY_NUMBER}`],
  ["x86", "movnti %eax, (%rdi)", "st plainOnly weak"],
  ["x86", "vmovntdq %ymm0, (%rdi)", "st plainOnly weak"],
  ["x86", "movntdqa (%rdi), %xmm0", "ld plainOnly"],
  ["x86", "movdiri %eax, (%rdi)", "st plainOnly weak"],
  ["x86", "movdir64b (%rsi), %rdi", "ld st plainOnly weak"],
  ["x86", "maskmovdqu %xmm1, %xmm0", "st plainOnly optional weak"],
  ["x86", "call *8(%rax)", "ld st"],
  ["x86", "leaq 8(%rax), %rdi", ""],
  ["x86", "sttilecfg (%rdi)", "unknown"],
  ["aarch64", "ldr q0, [x1]", "ld plainOnly"],
  ["aarch64", "stp x0, x1, [sp, #-16]!", "st plainOnly"],
  ["aarch64", "ld1w { z0.s }, p0/z, [x0]", `ld ${ANY_NUMBER}`],
  ["aarch64", "cpyfm [x0]!, [x1]!, x2!", `ld st ${ANY_NUMBER} stage`],
  ["aarch64", "setp [x0]!, x1!, x2", `st ${ANY_NUMBER} stage`],
  ["aarch64", "swpal x0, xzr, [x1]", "rmw.rel weak"],
  ["aarch64", "dc zva, x0", "st plainOnly"],
  ["aarch64", "ins v0.s[1], w0", ""],
  ["aarch64", "dmb #15", "dmb.ish"],
  ["aarch64", "dsb #4", ""],
  ["riscv", "vle32.v v1, (a0), v0.t", `ld ${ANY_NUMBER}`],
  ["riscv", "vsoxei16.v v1, (a0), v2", `st ${ANY_NUMBER}`],
  ["riscv", "vsll.vi v1, v1, 2", ""],
  ["riscv", "fence i, o", ""],
  ["riscv", "amocas.d.aqrl a0, a2, (a1)", "cas.amo.acqrel"],
  ["power", "lxvl 34, 3, 4", `ld ${ANY_NUMBER}`],
  ["power", "stfd 1, 8(3)", "st plainOnly"],
  ["armv7", "strne r0, [r1]", "st optional"],
  ["loongarch", "dbar 0", "dbar.rw.rw"],
  ["loongarch", "dbar 20", "dbar.r.rw"],
  ["loongarch", "dbar 0x12", "dbar.rw.w"],
  ["loongarch", "dbar 0x1f", ""],
  ["loongarch", "xvst $xr0, $a0, 0", "st plainOnly"],
  ["loongarch", "amswap_db.w $a0, $a1, $a2", "rmw.acqrel"],
])("%s: %s", (model, text, expected) => expect(summary(model, text)).toBe(expected));

test.each(PROCESSORS.flatMap(({ models, fullFence }) => models.map((model) => [model, fullFence])))(
  "no fence of %s orders more than %s",
  (model, fullFence) => {
    for (const { name } of getModel(model).fences) {
      expect(compare(`${model}:${fullFence}`, `${model}:${name}`).relation).toMatch(/stronger|equal/);
    }
  },
);
