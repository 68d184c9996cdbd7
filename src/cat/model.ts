/** A cat model, elaborated: includes, variants and functions are resolved, and checks on terms remain. */
import { InputError } from "../text/errors.ts";
import { Elaboration } from "./elaborate.ts";
import { type CatSource, parsed } from "./source.ts";
import { alternatives, type Check } from "./term.ts";
import { NeedsExecution } from "./values.ts";

export interface CatModel {
  readonly name: string;
  readonly source: CatSource;
  /** The first word of the file's header. */
  readonly architecture: string | undefined;
  /** In the file's order. An execution is allowed if it passes each whose role is `axiom`. */
  readonly checks: readonly Check[];
  /** Where and why the model stops being first-order, if it does. `checks` then has only those before that place. */
  readonly higherOrder: InputError | undefined;
}

/** A union with no cycle has none in any of its parts, so a model that strengthens an included one checks once. */
function withoutImplied(checks: readonly Check[]): Check[] {
  const unions = checks.map(({ role, test, negated, term }) =>
    role === "axiom" && test === "acyclic" && !negated ? new Set(alternatives(term)) : undefined,
  );
  const within = (part: number, whole: number): boolean => {
    const [few, many] = [unions[part], unions[whole]];
    return !!few && !!many && checks[part].name === checks[whole].name && [...few].every((term) => many.has(term));
  };
  return checks.filter((_, part) => !checks.some((_, whole) => whole > part && within(part, whole)));
}

export function elaborate(source: CatSource): CatModel {
  const { architecture, body } = parsed(source.files[0]);
  if (body.length === 0)
    throw new InputError("there are no definitions or checks in it", { file: source.files[0].file });
  const elaboration = new Elaboration(source);
  let higherOrder: InputError | undefined;
  try {
    elaboration.run();
  } catch (error) {
    if (!(error instanceof NeedsExecution)) throw error;
    higherOrder = error;
  }
  return { name: source.name, source, architecture, checks: withoutImplied(elaboration.checks), higherOrder };
}
