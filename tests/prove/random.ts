// Holds the prover and the bounded search against each other. A wrong proof is likeliest where nothing is to spare,
// so each subject is weakened at random for as long as the prover accepts it.
import fc from "fast-check";
import { expect } from "vitest";
import { spellableAccesses } from "../../src/isa/loops.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { mappingOf, verified } from "../verify/support.ts";
import { edited, proveMapping } from "./support.ts";

/** Gives a function that picks from a list, the same way for one seed. */
export function picker(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 500 });
  let at = 0;
  return (list) => list[numbers[at++ % numbers.length] % list.length];
}

const isUsable = (side) => (operation) => (operation.only ?? side) === side;

/** Loads, stores and a few of the guest's other operations, each in its plain form between all the host's fences. */
function strongest(upstream, downstream, pick) {
  const others = [...upstream.accesses, ...upstream.fences].filter(isUsable("upstream"));
  const inputs = new Set(["ld", "st", ...[0, 1, 2].map(() => pick(others).name)]);
  if ([...inputs].some((name) => name.includes(".excl"))) for (const half of ["ld.excl", "st.excl"]) inputs.add(half);
  const hosts = spellableAccesses(downstream);
  const full = ["sync", "dmb", "dmb.ish", "fence.rw.rw", "mfence"].filter((name) =>
    downstream.fences.some((fence) => fence.name === name),
  );
  return [...inputs].flatMap((input) => {
    const access = upstream.accesses.find(({ name }) => name === input);
    const isExclusive = input.includes(".excl");
    const forms = hosts
      .filter(({ operation }) => operation === access?.operation)
      .filter((form) => (isExclusive ? /^(ld|st)\.excl/.test(form.name) : isUsable("downstream")(form)))
      .map(({ name }) => name);
    if (access && forms.length === 0) return [];
    return { input, forms, before: full, form: access ? [pick(forms)] : [], after: access ? full : [] };
  });
}

function build(upstream, downstream, rows) {
  const sequences = rows.map(({ input, before, form, after }) => [input, [...before, ...form, ...after].join(";")]);
  return mappingOf(upstream, downstream, Object.fromEntries(sequences));
}

/** A mapping that is proved, if the first was, and the last change to it that the prover refused. */
export function tightMapping(up, down, pick) {
  const [upstream, downstream] = [getModel(up), getModel(down)];
  const fences = downstream.fences.filter(isUsable("downstream")).map(({ name }) => [name]);
  let rows = strongest(upstream, downstream, pick);
  let refused = null;
  const change = (at, part, value) => {
    const changed = rows.with(at, { ...rows[at], [part]: value });
    const mapping = build(upstream, downstream, changed);
    const isProved = proveMapping(mapping).kind === "proved";
    if (isProved) rows = changed;
    else refused = mapping;
    return isProved;
  };
  const places = rows.flatMap((_, at) => [
    [at, "before"],
    [at, "after"],
  ]);
  while (places.length > 0) {
    const [[at, part]] = places.splice(pick([...places.keys()]), 1);
    if (rows[at][part].length > 0 && !change(at, part, []))
      change(at, part, pick(fences)) || change(at, part, pick(fences));
  }
  for (const [at, { forms }] of rows.entries()) if (forms.length > 1) change(at, "form", [pick(forms)]);
  return { mapping: build(upstream, downstream, rows), refused };
}

const RELATIONS = [
  "po",
  "po-loc",
  "addr",
  "data",
  "ctrl",
  "rmw",
  "amo",
  "rfi",
  "coi",
  "fri",
  "(po-loc \\ (po-loc; [W]; po-loc))",
];
const SETS = ["R", "W", "M", "Atomic", "range(rmw)", "domain(amo)", "(M \\ Atomic)", "(R \\ domain(rmw))"];

function randomRelation(pick, depth) {
  if (depth === 0) return pick(RELATIONS);
  const [a, b] = [0, 1].map(() => randomRelation(pick, depth - 1));
  const [s, t] = [pick(SETS), pick(SETS)];
  return `(${pick([`${a}; ${b}`, `${a}; ${b}`, `${a} | ${b}`, `${a} & ${b}`, `${a} \\ ${b}`, `[${s}]; ${a}; [${t}]`, `${a} \\ (${s} * ${t})`, `${a}+`])})`;
}

/** The model with a random relation added to its main order. */
export function strengthened(name, pick) {
  const more = randomRelation(pick, 2);
  return edited(name, (text) => text.replace(/(acyclic .*)\| rfe \|/g, `$1| [M]; ${more}; [M] | rfe |`));
}

/** The model without one operand of one of its unions. Without coherence there is nothing to prove, so that stays. */
export function weakened(name, pick) {
  const OPERAND = /(?<=(?:[=|]|acyclic) )[a-z][\w.-]*(?= \|)|(?<=\| )[a-z][\w.-]*(?=\n| as )/g;
  const places = edited(name, (text) => text)
    .axioms.files.flatMap(({ file, text }) =>
      file.startsWith("(") ? [] : [...text.matchAll(OPERAND)].map((found) => ({ file, found })),
    )
    .filter(({ found }) => !/^.* as coherence/.test(found.input.slice(found.index)));
  const { file, found } = pick(places);
  return edited(name, (text, own) =>
    own === file ? `${text.slice(0, found.index)}0${text.slice(found.index + found[0].length)}` : text,
  );
}

/** The prover's verdict, and the names of the counterexamples that the search finds without it. */
export function bothVerdicts(mapping, bound) {
  const { counterexamples } = verified(mapping, { ...bound, bounded: true });
  return { proof: proveMapping(mapping).kind, counterexamples: counterexamples.map(({ shape }) => shape) };
}

export const describeMapping = ({ upstream, downstream, choices }) =>
  `${upstream.name} on ${downstream.name}: ${JSON.stringify(choices)}`;

const HOSTS = ["pso", "x86", "aarch64", "aarch64", "riscv", "riscv", "riscv-ztso", "power", "armv7"];

/** Both sides of the line must turn up: proofs that the search leaves standing, and gaps that it confirms. */
export function crossCheck(kind, { guests, seeds, size }) {
  const found = new Set();
  for (let seed = 1; seed <= seeds; seed++) {
    const pick = picker(seed * 100 + kind.length);
    const [guest, host] = [pick(guests), pick(HOSTS)];
    const upstream = kind === "strengthened guests" ? strengthened(guest, pick) : guest;
    const { mapping, refused } = tightMapping(upstream, kind === "weakened hosts" ? weakened(host, pick) : host, pick);
    for (const own of refused ? [mapping, refused] : [mapping]) {
      const { proof, counterexamples } = bothVerdicts(own, { size, threads: 3 });
      if (proof === "proved") expect(counterexamples, `seed ${seed}, ${describeMapping(own)}`).toEqual([]);
      found.add(counterexamples.length > 0 ? `${proof} and refuted` : proof);
    }
  }
  expect([...found]).toEqual(expect.arrayContaining(["proved", "failed and refuted"]));
}
