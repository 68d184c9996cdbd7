/** Holds each name and spelling of a mapping file to its models. */
import files from "most:mappings";
import { getModel } from "../../model/catalogue.ts";
import { type Access, type AccessOperation, type Model, sameName, servesAs } from "../../model/model.ts";
import { PLAIN_SUFFIX, plainInputs } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { knowsSpelling, resolveOperation, resolveSequence } from "../../processors/resolve.ts";
import { unknownSpelling } from "../../processors/unknown-spelling.ts";
import { CAS_PATHS, type CasPath } from "../../synth/transducer.ts";
import { InputError, type Locate, type Location, type Path } from "../../text/errors.ts";
import { quote, unknownName } from "../../text/suggest.ts";
import { Vocabulary } from "../monitor/steps.ts";
import { type Choice, distinct, type Mapping, type MappingDocument, type Scheme } from "./choices.ts";

const MAX_SEQUENCE = 8;
const MAX_CHOICES = 16;

const documents = files as Readonly<Record<string, MappingDocument>>;

/** The input that a key names, by its name in the model or in assembly. */
function inputFor(upstream: Model, key: string, location: Location): string {
  const operations = [...upstream.accesses, ...upstream.fences].filter(servesAs("upstream"));
  const names = [...operations, ...plainInputs(upstream)].map(({ name }) => name);
  const named = names.find((name) => sameName(name, key));
  if (named) return named;
  if (!knowsSpelling(upstream, key)) throw new InputError(unknownSpelling(upstream, key, names), location);
  const spelt = resolveOperation(upstream, key, { location });
  const input = spelt.type === "access" && spelt.plainOnly ? spelt.name + PLAIN_SUFFIX : spelt.name;
  if (names.includes(input)) return input;
  throw new InputError(
    `${quote(key)} is no operation of a guest on ${upstream.name}; known: ${names.join(", ")}`,
    location,
  );
}

/** For a store, a locked instruction is a store and a fence. For a store-exclusive, a compare-and-swap stays one. */
function sequenceOf(downstream: Model, text: string, access: Access | undefined, location: Location): string[] {
  const read = (standsFor: AccessOperation | "fence"): string[] =>
    resolveSequence(downstream, text, { standsFor, location }).map(({ name }) => name);
  const asItself = read(access?.operation ?? "fence");
  if (!access?.conditional) return asItself;
  try {
    const asCas = read("cas");
    return asCas.some((name) => name.split(".")[0] === "cas") ? asCas : asItself;
  } catch (error) {
    // A bare `mov` is ambiguous unless it stands for a load or a store.
    if (error instanceof InputError) return asItself;
    throw error;
  }
}

function choicesFor(vocabulary: Vocabulary, input: string, whole: Scheme, start: Path, locate: Locate): Choice[] {
  const access = vocabulary.accesses.get(input)?.access;
  const choices: Choice[] = [];
  const visit = (scheme: Scheme, path: Path, when?: CasPath): void => {
    const location = locate(path);
    const fail = (reason: string): never => {
      throw new InputError(reason, location);
    };
    if (scheme !== null && typeof scheme === "object" && "any" in scheme) {
      for (const [index, own] of scheme.any.entries()) visit(own, [...path, "any", index], when);
    } else if (scheme !== null && typeof scheme === "object" && "succeeds" in scheme) {
      if (access?.operation !== "cas")
        fail(`only a compare-and-swap has \`succeeds\` and \`fails\`, and ${input} is none`);
      if (when) fail(`\`succeeds\` and \`fails\` cannot stand inside \`${when}\``);
      for (const own of CAS_PATHS) visit(scheme[own], [...path, own], own);
    } else {
      const text = [scheme ?? []].flat().join("\n");
      const emit = sequenceOf(vocabulary.downstream, text, access, location);
      if (emit.length > MAX_SEQUENCE) fail(`a sequence is longer than the limit of ${MAX_SEQUENCE} operations`);
      const action = vocabulary.action({ input, emit, when });
      if (typeof action === "string") fail(action);
      if (choices.push({ emit, ...(when && { when }) }) > MAX_CHOICES)
        fail(`${input} has more sequences than the limit of ${MAX_CHOICES}`);
    }
  };
  visit(whole, start);
  return distinct(choices);
}

export function buildMapping(document: MappingDocument, upstream: Model, downstream: Model, locate: Locate): Mapping {
  const vocabulary = new Vocabulary(upstream, downstream);
  const choices: Record<string, Choice[]> = {};
  for (const [key, scheme] of Object.entries(document.operations)) {
    const path = ["operations", key];
    const input = inputFor(upstream, key, locate(path));
    if (Object.hasOwn(choices, input)) {
      throw new InputError(
        `${quote(key)} is ${input}, which is listed already; join the two with \`any\``,
        locate(path),
      );
    }
    choices[input] = choicesFor(vocabulary, input, scheme, path, locate);
  }
  const missing = [LOAD, STORE].find((name) => !choices[name]);
  if (missing) throw new InputError(`a mapping must give a sequence for ${missing}`, locate(["operations"]));
  const { name, title, unsound } = document;
  return { name, title, unsound, upstream, downstream, choices };
}

export function mappingNames(): string[] {
  return Object.keys(documents);
}

/** A shipped mapping. */
export function getMapping(name: string): Mapping {
  const file = name.toLowerCase();
  if (!Object.hasOwn(documents, file)) throw new InputError(unknownName("mapping", name, mappingNames()));
  const document = documents[file];
  const locate: Locate = () => ({ file: `most/mappings/${file}.yaml` });
  return buildMapping(document, getModel(document.upstream), getModel(document.downstream), locate);
}
