/** Our own definitions of the names in herd's standard library, and of the files that models commonly include. */

/** What every model starts with, beyond src/cat/builtins.ts. */
export const PRELUDE = String.raw`
let emptyset = 0 and LKW = 0 and inv-field = 0
let id = [_] and sm = [M] and si = [M] and same-low-order-bits = loc and same-static = same-instr and pco = co0
let Exp = M and EXEC = M and NDATA = ~DATA and PoD = B and BR = B and no-loc = ~domain(loc)
let lxsx = rmw \ amo and depend = addr | data | ctrl and partial_po = po
let partition = classes-loc and tag2instrs = tag2events
let toid S = [S] and udr r = domain(r) | range(r) and imply(p, q) = q | ~p
let fencerel S = po; [S]; po
let fromto S = fencerel(S & F) and ctrlcfence(dependency, S) = dependency; [S]; po
let nodetour(direct, out, back) = direct \ (out; back)
let singlestep r = r \ (r; r)
let different-values r = r \ same-value and inter_transitive(steps, r) = r & steps+
let delift r = r and deliftinter(r, lifted) = r & lifted
let same-oa r = 0 and oa-changes arguments = 0 and at-least-one-writable arguments = 0
procedure subseteq(part, whole) = empty part \ whole end
let inclusion = subseteq
procedure total(r, S) = empty (S * S) \ (r | r^-1) end
`;

const COHERENCE_ORDER = 'include "cross.cat" let invrf = rf^-1 let cobase = co0';

const between = (names: string): string =>
  names
    .split(" ")
    .map((name) => `let ${name} = fencerel(${name.toUpperCase()})`)
    .join("\n");

const filters = ["R", "W", "M", "A", "P"]
  .flatMap((from, _, sets) => sets.map((to) => `let ${from}${to} r = [${from}]; r; [${to}]`))
  .join("\n");

/** These stand in where no file of the name is found. */
export const LIBRARY: Readonly<Record<string, string>> = {
  "stdlib.cat": "",
  // The search chooses `co`, so it is there from the start.
  "cos.cat": COHERENCE_ORDER,
  "cos-no-opt.cat": COHERENCE_ORDER,
  "cos-opt.cat": `${COHERENCE_ORDER}
    irreflexive (rf?; po-loc; (rf^-1)?) & (W * W) \\ id; co as ConsCo
    irreflexive rf; po-loc as ConsCo
    irreflexive rf; [W]; co as ConsCo`,
  "cross.cat": `
    let generate_orders = orders-by-location
    let generate_cos base = orders-by-location(W, base)
    let co_locs(base, classes) = map (fun S -> linearisations(S, base)) classes
    let rec cross choices = match choices with
      {} -> {0}
      || options ++ others ->
        let rest = cross others in
        let rec each left = match left with {} -> {} || r ++ more -> map (fun s -> r | s) rest | each more end in
        each options
    end`,
  "filters.cat": `let A = A | X let P = M \\ A let atom = [A] let invrf = rf^-1 let noid r = r \\ id\n${filters}`,
  "x86fences.cat": between("mfence lfence sfence"),
  "ppcfences.cat": `${between("sync lwsync eieio isync")} let ctrlisync = ctrlcfence(ctrl, ISYNC)`,
  "armfences.cat": `${between("dmb dsb dmb.st dsb.st dmb.ish isb")} let ctrlisb = ctrlcfence(ctrl, ISB)`,
  "fences.cat": `include "x86fences.cat" include "armfences.cat" include "ppcfences.cat"
    let ctrlcfence = ctrlisb | ctrlisync`,
  // Arm's own file works these out from register events. Running a thread has given them to us already.
  "aarch64deps.cat": `include "cos.cat"
    let pick-basic-dep = pick and pick-addr-dep = pick-addr and pick-ctrl-dep = pick-ctrl
    let pick-dep = (pick | pick-ctrl) \\ same-instance`,
};
