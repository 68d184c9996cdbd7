import { isCaseOf, type Kinds, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { MULTI_COPY, NON_ATOMIC, ORDERED } from "../most/strength.ts";
import type { Table } from "../most/table.ts";
import { InputError, type Locate, type Path } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";
import { type Access, FLUSH, type Model, OPERATIONS, RESUME, SAME_SUFFIX, sameName } from "./model.ts";
import { parseGrid } from "./parse-grid.ts";
import type { ModelDocument } from "./schema.ts";

type Fail = (reason: string, path: Path, lineInText?: number) => never;
type AccessEntry = NonNullable<ModelDocument["accesses"]>[number];

const ATOMICITY = { "single-copy": ORDERED, "multi-copy": MULTI_COPY, "non-atomic": NON_ATOMIC };
const SHIM_INPUTS = [FLUSH, RESUME, LOAD + SAME_SUFFIX, STORE + SAME_SUFFIX];
/** The last three would mean something else as keys of a JavaScript object. */
const RESERVED = ["ppo", ...SHIM_INPUTS, "__proto__", "constructor", "prototype"];

function buildKinds(document: ModelDocument, fail: Fail): Kinds {
  const kinds = new Map(PLAIN_KINDS);
  for (const [index, { name, is }] of (document.kinds ?? []).entries()) {
    if (kinds.has(name)) fail(`duplicate name ${quote(name)}`, ["kinds", index]);
    if (is.length === 0) fail(`say which kind ${quote(name)} is a case of`, ["kinds", index, "is"]);
    // Parents come first, so there is no cycle.
    const unknown = is.find((parent) => !kinds.has(parent));
    if (unknown) fail(unknownName("kind", unknown, [...kinds.keys()]), ["kinds", index, "is"]);
    kinds.set(name, is);
  }
  return kinds;
}

function feature(
  what: string,
  wanted: string | undefined,
  known: readonly string[],
  fail: (reason: string) => never,
): string | undefined {
  return wanted && (known.find((name) => sameName(name, wanted)) ?? fail(unknownName(what, wanted, known)));
}

function buildAccess(entry: AccessEntry, kinds: Kinds, levels: readonly string[], fail: Fail): Access {
  const operation = OPERATIONS.find((known) => entry.name.split(".")[0] === known);
  if (!operation) fail(`an access is named ${OPERATIONS.join(", ")}, or one of these with a suffix (ld.acq)`, ["name"]);
  const part = (
    key: "read" | "write" | "failed",
    exists: boolean,
    plain: string,
    usual: string,
  ): string | undefined => {
    if (!exists) return entry[key] && fail(`${quote(entry.name)} has no ${key} part`, [key]);
    const kind = entry[key] ?? (kinds.has(usual) && isCaseOf(kinds, usual, plain) ? usual : plain);
    if (!kinds.has(kind)) fail(unknownName("kind", kind, [...kinds.keys()]), [key]);
    return isCaseOf(kinds, kind, plain) ? kind : fail(`${key} takes a case of ${plain}, not ${quote(kind)}`, [key]);
  };
  const read = part("read", operation !== "st", LOAD, entry.name);
  const write = part("write", operation !== "ld", STORE, entry.name);
  const failed = part("failed", operation === "cas", LOAD, read && !isCaseOf(kinds, read, STORE) ? read : LOAD);
  if (entry.conditional && operation !== "st") fail("only a store can be conditional", ["conditional"]);
  const level = feature("level", entry.level, levels, (reason) => fail(reason, ["level"]));
  if (PLAIN_KINDS.has(entry.name) && (entry.only || entry.conditional || level || (read ?? write) !== entry.name)) {
    fail(`${entry.name} is the plain access of every model, and takes only \`asm\``, ["name"]);
  }
  return { ...entry, operation, read, write, failed, level };
}

function checkLoops(accesses: readonly Access[], fail: Fail): void {
  const isExclusive = (name: string, half: string): boolean =>
    name.startsWith(`${half}.excl`) && accesses.some((access) => access.name === name);
  for (const [index, { loop, read, write }] of accesses.entries()) {
    if (!loop) continue;
    const path = ["accesses", index, "loop"];
    if (!read || !write) fail("only an rmw or a cas can be a loop", path);
    if (loop.length !== 2 || !isExclusive(loop[0], LOAD) || !isExclusive(loop[1], STORE)) {
      fail("a loop names two accesses of the model, such as [ld.excl, st.excl]", path);
    }
  }
}

function refuseDuplicates(document: ModelDocument, fail: Fail): void {
  const seen = new Set<string>();
  for (const list of ["accesses", "fences", "dependencies"] as const) {
    for (const [index, entry] of (document[list] ?? []).entries()) {
      const name = entry.name.toLowerCase();
      const path = [list, index, "name"];
      const isOperation = list !== "accesses" && OPERATIONS.some((operation) => operation === name);
      if (RESERVED.includes(name) || isOperation) fail(`the name ${quote(entry.name)} is reserved`, path);
      if (seen.has(name)) fail(`duplicate name ${quote(entry.name)}`, path);
      seen.add(name);
    }
  }
}

/** The model that a file describes, once its shape is known to be right. */
export function buildModel(document: ModelDocument, locate: Locate): Model {
  const fail: Fail = (reason, path, lineInText) => {
    throw new InputError(reason, locate(path, lineInText));
  };
  refuseDuplicates(document, fail);
  const kinds = buildKinds(document, fail);
  const levels = document.levels ?? [];
  const extensions = document.extensions ?? [];
  const twice = extensions.find((extension) => levels.some((level) => sameName(level, extension)));
  if (twice) fail(`${quote(twice)} is both a level and an extension`, ["extensions"]);
  const table = (grid: string, path: Path): Table => ({
    ...parseGrid(grid, kinds, (reason, line) => fail(reason, path, line)),
    atomicity: ATOMICITY[document.stores],
  });
  const listed = (document.accesses ?? []).map((entry, index) =>
    buildAccess(entry, kinds, [...levels, ...extensions], (reason, path) => fail(reason, ["accesses", index, ...path])),
  );
  checkLoops(listed, fail);
  const plain = [...PLAIN_KINDS.keys()].map(
    (name) => listed.find((access) => access.name === name) ?? buildAccess({ name }, kinds, levels, fail),
  );
  return {
    name: document.name,
    title: document.title || document.name,
    group: document.group ?? "own",
    aliases: document.aliases ?? [],
    source: document.source ?? "",
    stores: document.stores,
    cat: document.cat,
    kinds,
    ppo: table(document.ppo, ["ppo"]),
    accesses: [...plain, ...listed.filter((access) => !plain.includes(access))],
    fences: (document.fences ?? []).map((entry, i) => ({
      ...entry,
      ...(entry.unless && {
        unless: feature("extension", entry.unless, extensions, (reason) => fail(reason, ["fences", i, "unless"])),
      }),
      table: table(entry.table, ["fences", i, "table"]),
    })),
    dependencies: (document.dependencies ?? []).map((entry, i) => ({
      ...entry,
      table: table(entry.table, ["dependencies", i, "table"]),
    })),
    levels,
    extensions,
    assumptions: document.assumptions ?? [],
  };
}
