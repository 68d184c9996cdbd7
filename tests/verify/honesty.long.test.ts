// Random mappings between all the catalogue's models, most of them broken.
import fc from "fast-check";
import { expect, test } from "vitest";
import { listModels } from "../../src/model/catalogue.ts";
import { fencesOf } from "../../src/model/levels.ts";
import { servesAs } from "../../src/model/model.ts";
import { formsOf } from "../../src/model/operations.ts";
import { FENCED } from "../../src/verify/cycles/partners.ts";
import { bodiesOfStream } from "../../src/verify/cycles/steer.ts";
import { withEveryChoice } from "../../src/verify/cycles/translation.ts";
import { Trial } from "../../src/verify/cycles/trial.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { mappingOf, verified } from "./support.ts";

const MODELS = listModels();

function mappings(upstream, downstream) {
  const names = fencesOf(downstream).map(({ name }) => name);
  const fences = names.length > 0 ? fc.array(fc.constantFrom(...names), { maxLength: 2 }) : fc.constant([]);
  const sequence = ({ operation }) => {
    if (!operation) return fences;
    const forms = fc.constantFrom(...formsOf(downstream, operation).map(({ name }) => name));
    return fc.tuple(fences, forms, fences).map((parts) => parts.flat());
  };
  const scheme = (own) =>
    fc.oneof(sequence(own), sequence(own), fc.record({ any: fc.tuple(sequence(own), sequence(own)) }));
  const [ld, st, ...others] = [...upstream.accesses, ...upstream.fences].filter(servesAs("upstream"));
  return fc
    .subarray(others, { maxLength: Math.min(3, others.length) })
    .chain((listed) => fc.record(Object.fromEntries([ld, st, ...listed].map((own) => [own.name, scheme(own)]))));
}

/** Runs the stream again, apart from `verify`, with each access at an address of its own. */
function lostOrderings(mapping, { steps, first }) {
  const trial = new Trial(asTransducer(mapping), mapping.upstream, mapping.downstream);
  const stream = steps.map(({ input }) => ({ input }));
  const bodies = bodiesOfStream(trial.alphabet, stream, first).flatMap((body) =>
    withEveryChoice(trial.transducer, body),
  );
  expect(bodies.length).toBeGreaterThan(0);
  return bodies
    .map((body) => trial.signature(body))
    .filter(
      (signature) => signature === "refused" || (signature && signature.upstream & ~signature.downstream & FENCED),
    );
}

test("a failing monitor gives a sound verdict only if its stream was run and is harmless", () => {
  const seen = { proved: 0, bounded: 0, unsound: 0, undecided: 0, harmless: 0 };
  const check = (upstream, downstream, operations) => {
    const mapping = mappingOf(upstream, downstream, operations);
    const result = verified(mapping, { size: 0, threads: 2 });
    seen[result.verdict]++;
    expect(result.sound).toBe(["proved", "bounded"].includes(result.verdict));
    expect(result.counterexamples.length > 0).toBe(result.verdict === "unsound");
    expect(result.counts.refused).toBe(0);
    expect(result.untested.filter((input) => !input.startsWith("st.excl"))).toEqual([]);
    if (result.verdict === "bounded") expect(result.untested).toEqual([]);
    if (!result.failingStream || !result.sound) return;
    seen.harmless++;
    expect(result.failingStreamIsHarmless).toBe(true);
    expect(lostOrderings(mapping, result.failingStream)).toEqual([]);
  };
  // Each model is a guest and a host of several others.
  for (const [at, upstream] of MODELS.entries()) {
    for (const shift of [1, 5, 11, 17]) {
      const downstream = MODELS[(at + shift) % MODELS.length];
      const property = fc.property(mappings(upstream, downstream), (operations) =>
        check(upstream, downstream, operations),
      );
      fc.assert(property, { seed: at * 100 + shift, numRuns: 3, endOnFailure: true });
    }
  }
  for (const kind of ["proved", "bounded", "unsound", "harmless"]) expect(seen[kind], kind).toBeGreaterThan(0);
});

test("many choices lower the default size, and the verdict says so", () => {
  const any = (access) =>
    ["sync", "sync; sync", "lwsync; sync", "eieio; sync", "isync; sync"].map((own) => `${own}; ${access}`);
  const mapping = mappingOf("sc", "power", { ld: { any: any("ld") }, st: { any: any("st") } });
  expect(mapping.choices.ld).toHaveLength(5);
  expect(verified(mapping, { bounded: true, threads: 2 })).toMatchObject({ verdict: "bounded", bound: { size: 1 } });
});
