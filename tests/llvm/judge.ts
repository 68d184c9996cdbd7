/** Holds a trace against the guarantee: the accesses of the source, in its order, and fenced as the checker asks. */
import { createChecker } from "../../src/place/index.ts";
import { OFFSETS } from "./programs.ts";

const regionOf = ({ offset }) => (offset >= OFFSETS.bulk ? offset >> 6 : undefined);

/** One for each statement: the parts of a bulk access have no order among them. Each has the fences before it. */
function statementsOf(trace) {
  const statements = [];
  let fences = [];
  for (const event of trace) {
    const [last, region] = [statements.at(-1), regionOf(event)];
    if (event.fence) fences.push(event.fence);
    else if (region !== undefined && last?.region === region && fences.length === 0) last.parts.add(event.operation);
    else {
      statements.push({ ...event, fences, region, parts: new Set([event.operation]) });
      fences = [];
    }
  }
  return statements;
}

/** What must be the same in every build. x86 makes the store to `flag` an exchange, and a bulk access may repeat. */
export function accessesOf(trace) {
  const names = statementsOf(trace).map(({ region, offset, operation }) => {
    if (region !== undefined) return `bulk ${region}`;
    return offset === OFFSETS.flag ? "flag" : `${operation} ${offset}`;
  });
  return names.filter((name, index) => !name.startsWith("bulk") || name !== names[index - 1]);
}

/** For each of `accessesOf`, whether the source has a full fence before it. */
function fencedIn(source) {
  const statements = statementsOf(source);
  const isFenced = statements.map(
    ({ fences }, index) => fences.length > 0 || statements[index - 1]?.offset === OFFSETS.flag,
  );
  return isFenced.filter((_, index) => startsAccess(statements, index));
}

function startsAccess(statements, index) {
  const { region } = statements[index];
  return region === undefined || region !== statements[index - 1]?.region;
}

/** `source` is the trace of an x86 build without the optimiser, which shows where the program has fences of its own. */
export function faultsOf(trace, { upstream, model }, source = []) {
  const [operations, emit] = [[], []];
  const add = (operation, downstream) => operations.push(operation) && emit.push(downstream);
  const isFenced = upstream === "x86" ? fencedIn(source) : [];
  const statements = statementsOf(trace);
  let accessNumber = 0;
  for (const [index, { fences, region, parts, operation, form, offset }] of statements.entries()) {
    if (startsAccess(statements, index) && isFenced[accessNumber++]) add("mfence", []);
    if (region !== undefined) {
      const repeated = ["ld", "st"].filter((part) => parts.has(part));
      add({ repeated }, [...fences, ...repeated]);
    } else if (form === "unknown loop") {
      // No model has it, so it passes only between two full fences.
      const isWrapped = [fences, statements[index + 1]?.fences].every((near) => near?.includes("fence.rw.rw"));
      add(operation, [...fences, isWrapped ? operation : form]);
    } else {
      const isSame = ["ld", "st"].includes(operation) && offset === statements[index - 1]?.offset;
      add(isSame ? `${operation}.same` : operation, [...fences, form]);
    }
  }
  // The program goes on in code that was not traced, so the block has no end to flush at.
  const blocks = [
    { operations, successors: [1], entry: "start" },
    { operations: [], successors: [1] },
  ];
  const placed = [
    { emit, tail: [] },
    { emit: [], tail: [] },
  ];
  const faults = createChecker(upstream, model, { dependencies: false }).check(blocks, placed);
  return faults.map(
    ({ operation, reason }) =>
      `${reason}, after ${JSON.stringify(emit.slice(Math.max(0, operation - 3), operation + 1))}`,
  );
}
