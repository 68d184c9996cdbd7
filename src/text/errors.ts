/** Where in a user's input something stands. Lines and columns count from 1. */
export interface Location {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** A failure that the user can act on, as opposed to a bug. Its message stands alone. */
export class ArmorError extends Error {
  override readonly name: string = "ArmorError";
}

/** Good input whose answer is no, where a result was asked for. */
export class NegativeFinding extends ArmorError {}

/** Input or usage that cannot be accepted. The message starts with `file:line:column` as far as these are known. */
export class InputError extends ArmorError {
  override readonly name: string = "InputError";
  readonly reason: string;
  readonly location: Location;

  constructor(reason: string, location: Location = {}) {
    const place = [location.file, location.line, location.column].filter((part) => part !== undefined).join(":");
    super(place ? `${place}: ${reason}` : reason);
    this.reason = reason;
    this.location = location;
  }
}

/** Well-formed input that is past a stated limit of size, nesting or search. */
export class LimitError extends InputError {
  override readonly name: string = "LimitError";
}

/** Keys and indexes that lead to a value in a structured file. */
export type Path = readonly (string | number)[];

/** Finds a value in its file. `lineInText` counts from 0 within a value of several lines. */
export type Locate = (path: Path, lineInText?: number) => Location;
