import { expect, test } from "vitest";
import { readLitmus } from "../../src/litmus/read.ts";
import { codeText } from "../check/shapes.ts";
import { outcomesUnder } from "./support.ts";

// Works dependencies out from register events, and holds them against those that running a thread gives.
const MODEL = String.raw`catdep
let forwarded = [W]; (po-loc \ (po-loc; [W]; po-loc)); [R]
let flows = rf-reg | iico_data | forwarded
let agree(found, given) = let both = ([R]; found) \ same-instance in both \ given | (given \ same-instance) \ both
let chosen = (flows | iico_ctrl)+
flag ~empty agree(flows+; [Rreg \ DATA]; iico_data; [M], addr) as addr
flag ~empty agree(flows+; [DATA]; iico_data; [W], data) as data
flag ~empty agree(flows+; [BCC]; po; [M | F], ctrl) as ctrl
flag ~empty agree(chosen; [Rreg \ DATA]; iico_data; [M], pick-addr) as pick-addr
flag ~empty agree(chosen; [BCC]; po; [M | F], pick-ctrl) as pick-ctrl
flag ~empty agree(chosen; [M], pick) as pick
flag ~empty (pick | pick-ctrl) \ same-instance as depends`;

const SOURCES = [
  "MOV W2,W0",
  "EOR W2,W0,W0",
  "CMP W0,#0;CSEL W2,WZR,W9,EQ",
  "CMP W9,#0;CSEL W2,W0,W0,NE",
  "STR W0,[X12];LDR W2,[X12]",
  "SWP W0,W2,[X12];LDR W2,[X12]",
  "LDADD W0,W2,[X12];LDR W2,[X12]",
  "MOV W2,W0;CAS W2,W9,[X12]",
  "LDXR W3,[X12];STXR W2,W0,[X12];ADD W2,W2,W0",
];
const USES = ["AND W2,W2,#0;LDR W4,[X11,W2,SXTW]", "STR W2,[X11]", "CBNZ W2,L;L:;ISB;STR W9,[X11]"];

test.each(SOURCES.flatMap((source) => USES.map((use) => `${source};${use}`)))("register events follow %s", (code) => {
  const columns = codeText([["LDR W0,[X10]", ...code.split(";")]]);
  const litmus = readLitmus(`AArch64 T\n{ 0:X10=x; 0:X11=y; 0:X12=z; }\n${columns}\nexists x=0`);
  expect(outcomesUnder(MODEL, litmus).flags).toEqual(["depends"]);
});
