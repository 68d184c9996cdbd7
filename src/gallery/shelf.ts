import { listModels, lookUpModel } from "../model/catalogue.ts";
import { type Model, sameName } from "../model/model.ts";
import { type ModelFile, readModelFile } from "../model/read.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { type Outcome, outcomeOf } from "./outcome.ts";

/** What links call the visitor's model, and its group. Its own name may be that of a catalogue model. */
export const OWN = "own";

export const GROUPS = ["hardware", "paper", "classic", "appendix"] as const;
export type Group = (typeof GROUPS)[number];
export const GROUP_TITLES: Readonly<Record<Group | typeof OWN, string>> = {
  own: "Your model",
  hardware: "Hardware",
  paper: "Paper",
  classic: "Classic",
  appendix: "Appendix",
};

/** A model on offer, under the name that links use. */
export interface Entry {
  readonly id: string;
  readonly label: string;
  readonly group: Group | typeof OWN;
  readonly model: Model;
}

let lastRead: { text: string; outcome: Outcome<ModelFile> } | undefined;

/** Every view asks for the visitor's model whenever it is drawn, so the last one is kept. */
export function readOwn(text: string): Outcome<ModelFile> {
  if (lastRead?.text !== text) lastRead = { text, outcome: outcomeOf(() => readModelFile(text)) };
  return lastRead.outcome;
}

/** The visitor's model, if it can be read, and then the catalogue's by group. */
export function shelf(ownText: string | undefined, groups: readonly Group[] = GROUPS): Entry[] {
  const own = ownText === undefined ? undefined : readOwn(ownText).value?.model;
  return [
    ...(own ? [{ id: OWN, label: `${own.name} (yours)`, group: OWN, model: own } as const] : []),
    ...GROUPS.filter((group) => groups.includes(group)).flatMap((group) =>
      listModels()
        .filter((model) => model.group === group)
        .map((model) => ({ id: model.name, label: model.name, group, model })),
    ),
  ];
}

export function entryOf(id: string, ownText: string | undefined): Entry {
  const entries = shelf(ownText);
  const wanted = lookUpModel(id)?.name ?? id;
  const found = entries.find((entry) => sameName(entry.id, wanted));
  if (found) return found;
  const known = entries.map((entry) => entry.id);
  if (!sameName(id, OWN)) throw new InputError(unknownName("model", id, known, "choose one from the list"));
  throw new InputError(
    ownText === undefined
      ? "the link names your own model, but holds none"
      : "your model has an error; mend it in the editor",
  );
}
