/** A translator's own scheme: a fixed downstream sequence for each upstream operation. */
import files from "most:mappings";
import { getModel } from "../../model/catalogue.ts";
import { type Model, OPERATIONS, sameName, servesAs } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { SHIM_FORMAT, type Shim } from "../../synth/shim.ts";
import { InputError, type Locate } from "../../text/errors.ts";
import { unknownName } from "../../text/suggest.ts";
import { Vocabulary } from "../monitor/steps.ts";

export interface MappingDocument {
  readonly name: string;
  readonly title?: string | undefined;
  readonly upstream: string;
  readonly downstream: string;
  /** A note of a known fault. An audit does not read it. */
  readonly unsound?: string | undefined;
  readonly operations: Readonly<Record<string, string | readonly string[] | null>>;
}

export interface Mapping extends Pick<MappingDocument, "name" | "title" | "unsound"> {
  readonly upstream: Model;
  readonly downstream: Model;
  /** By upstream operation, the downstream ones in order. It always has `ld` and `st`. */
  readonly operations: Readonly<Record<string, readonly string[]>>;
}

const documents = files as Readonly<Record<string, MappingDocument>>;

const squeezed = (text: string): string => text.toLowerCase().replace(/\s+/g, " ").replace(/ ?, ?/g, ",");

function goesBy({ name, asm }: { name: string; asm?: string | undefined }, word: string): boolean {
  return sameName(name, word) || (asm?.split(" or ") ?? []).some((spelling) => squeezed(spelling) === squeezed(word));
}

/** Checks each name against its model. A downstream operation may also be given in its assembly spelling. */
export function buildMapping(document: MappingDocument, upstream: Model, downstream: Model, locate: Locate): Mapping {
  const vocabulary = new Vocabulary(upstream, downstream);
  const guests = [...upstream.accesses, ...upstream.fences].filter(servesAs("upstream")).map(({ name }) => name);
  const hosts = [...OPERATIONS.flatMap((operation) => formsOf(downstream, operation)), ...downstream.fences];
  const operations: Record<string, string[]> = {};
  for (const [key, sequence] of Object.entries(document.operations)) {
    const fail = (reason: string): never => {
      throw new InputError(reason, locate(["operations", key]));
    };
    const input =
      guests.find((name) => sameName(name, key)) ?? fail(unknownName(`operation of ${upstream.name}`, key, guests));
    const operation = vocabulary.accesses.get(input)?.access.operation;
    const words = [sequence ?? []].flat().flatMap((text) => text.split(";").map((part) => part.trim()));
    const emit = words.filter(Boolean).map((word) => {
      const spelt = hosts.filter((known) => goesBy(known, word));
      const host = spelt.find((known) => "operation" in known && known.operation === operation) ?? spelt[0];
      const names = hosts.map(({ name }) => name);
      return host?.name ?? fail(unknownName(`operation of ${downstream.name}`, word, names));
    });
    const action = vocabulary.action({ input, emit });
    if (typeof action === "string") fail(action);
    operations[input] = emit;
  }
  const missing = [LOAD, STORE].find((name) => !operations[name]);
  if (missing) throw new InputError(`a mapping must give a sequence for ${missing}`, locate(["operations"]));
  const { name, title, unsound } = document;
  return { name, title, unsound, upstream, downstream, operations };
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

/** A mapping as a machine of one state. It takes only the operations that the mapping lists, and has no flush. */
export function asShim({ upstream, downstream, operations }: Mapping): Shim {
  const typeIn = ({ fences }: Model, name: string): "fence" | "access" =>
    fences.some((fence) => fence.name === name) ? "fence" : "access";
  const on = Object.entries(operations).map(([input, emit]) => [input, { emit, next: 0 }]);
  return {
    format: SHIM_FORMAT,
    upstream: upstream.name,
    downstream: downstream.name,
    policy: "paper",
    assumptions: [],
    dependencies: true,
    inputs: Object.keys(operations).map((name) => ({ name, type: typeIn(upstream, name) })),
    outputs: [...new Set(Object.values(operations).flat())].map((name) => ({ name, type: typeIn(downstream, name) })),
    start: 0,
    unknown: 0,
    resume: [],
    states: [{ pending: [], on: Object.fromEntries(on) }],
  };
}
