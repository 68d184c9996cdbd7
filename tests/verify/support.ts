import { getModel } from "../../src/model/catalogue.ts";
import { complete } from "../../src/verify/cycles/search.ts";
import { audit } from "../../src/verify/mapping/audit.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { buildMapping } from "../../src/verify/mapping/mapping.ts";
import { verification } from "../../src/verify/verify.ts";

/** `operations` are as in a mapping file. */
export function mappingOf(upstream, downstream, operations, name = "m") {
  return buildMapping({ name, operations }, getModel(upstream), getModel(downstream), () => ({ file: name }));
}

export function verified(mapping, options) {
  return complete(verification(asTransducer(mapping), mapping.upstream, mapping.downstream, options));
}

export function audited(mappings, options = {}) {
  return complete(audit(mappings, {}, options));
}
