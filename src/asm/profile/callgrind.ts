/** Reads callgrind's profile format (version 1), as far as how often each instruction ran. */
import { InputError } from "../../text/errors.ts";

/** What ran at one address or source line. */
export interface Sample {
  /** Instructions executed. Callgrind adds those of a PLT entry to the call that goes through it. */
  instructions: number;
  calls: number;
}

type Samples = Map<string, Map<number, Sample>>;

export interface Profile {
  readonly file: string | undefined;
  /** By the path of an executable or library, then by address. Empty without `--dump-instr=yes`. */
  readonly objects: Samples;
  /** By the path of a source file, then by line. */
  readonly sources: Samples;
}

const NUMBER = /^(?:0x[\da-f]+|\d+)$/i;
/** The keys that share each table of abbreviations. */
const NAME_TABLES: Readonly<Record<string, string>> = {
  ob: "ob",
  cob: "ob",
  fl: "fl",
  fi: "fl",
  fe: "fl",
  cfi: "fl",
  cfl: "fl",
  jfi: "fl",
};

class ProfileReader {
  readonly objects: Samples = new Map();
  readonly sources: Samples = new Map();
  readonly #abbreviations = new Map<string, string>();
  #positions = ["line"];
  #last = [0, 0];
  /** The column of `Ir` among the events. */
  #column: number | undefined;
  #object = "";
  #source = "";
  /** The next line of costs is that of so many calls, and not the instruction's own. */
  #calls: number | undefined;
  #sum = 0;
  #awaitsTotals = false;
  #line = 0;

  constructor(readonly file: string | undefined) {}

  #refuse(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.#line });
  }

  #number(text: string | undefined): number {
    const value = NUMBER.test(text ?? "") ? Number(text) : Number.NaN;
    return Number.isFinite(value)
      ? value
      : this.#refuse(`expected a number, not ${JSON.stringify(text?.slice(0, 20) ?? "")}`);
  }

  #header(key: string, value: string): void {
    const words = value.split(/\s+/);
    if (key === "version" && value !== "1") this.#refuse("only version 1 of callgrind's format is read");
    if (key === "creator" && value.startsWith("callgrind")) this.#awaitsTotals = true;
    if (key === "positions") this.#positions = words;
    if (key === "events") {
      this.#column = words.findIndex((word) => word.toLowerCase() === "ir");
      if (this.#column < 0) this.#refuse("the events do not include Ir, the count of instructions");
    }
    if (key !== "totals") return;
    const total = this.#number(words[this.#column ?? 0] ?? "0");
    if (total !== this.#sum) this.#refuse(`the profile is damaged: its counts add up to ${this.#sum}, not ${total}`);
    [this.#sum, this.#awaitsTotals] = [0, false];
  }

  #name(key: string, value: string): void {
    if (key === "calls") this.#calls = this.#number(value.split(/\s+/)[0]);
    if (!Object.hasOwn(NAME_TABLES, key)) return;
    const [, id, given] = /^\((\d+)\)\s*(.*)$/.exec(value) ?? [];
    if (given) this.#abbreviations.set(NAME_TABLES[key] + id, given);
    const name = id === undefined ? value : this.#abbreviations.get(NAME_TABLES[key] + id);
    if (name === undefined) this.#refuse(`the name (${id}) is never defined`);
    if (key === "ob") this.#object = name;
    else if (key[0] === "f") this.#source = name;
  }

  #costs(fields: readonly string[]): void {
    if (this.#column === undefined) this.#refuse("this is not a callgrind profile: no `events:` line comes first");
    const count = this.#number(fields[this.#positions.length + this.#column] ?? "0");
    for (const [i, kind] of this.#positions.entries()) {
      const field = fields[i] ?? "";
      const step = field[0] === "+" ? 1 : field[0] === "-" ? -1 : 0;
      if (field !== "*")
        this.#last[i] = step ? this.#last[i] + step * this.#number(field.slice(1)) : this.#number(field);
      if (kind !== "instr" && kind !== "line") continue;
      const [samples, name] = kind === "instr" ? [this.objects, this.#object] : [this.sources, this.#source];
      const own = samples.get(name) ?? new Map<number, Sample>();
      const sample = own.get(this.#last[i]) ?? { instructions: 0, calls: 0 };
      samples.set(name, own.set(this.#last[i], sample));
      if (this.#calls === undefined) sample.instructions += count;
      else sample.calls += this.#calls;
    }
    if (this.#calls === undefined) this.#sum += count;
    this.#calls = undefined;
  }

  read(text: string): void {
    for (const untrimmed of text.split("\n")) {
      this.#line++;
      const line = untrimmed.trim();
      if (line === "" || line[0] === "#") continue;
      if (/^[\d+*-]/.test(line)) {
        this.#costs(line.split(/\s+/));
        continue;
      }
      const [, key, separator, value] = /^(\w+)\s*([:=])\s*(.*)$/.exec(line) ?? [];
      if (key === undefined) this.#refuse("this is not a line of a callgrind profile");
      if (separator === ":") this.#header(key.toLowerCase(), value);
      else this.#name(key.toLowerCase(), value);
    }
    if (this.#column === undefined) {
      throw new InputError("this is not a callgrind profile: it has no `events:` line", { file: this.file });
    }
    if (this.#awaitsTotals) this.#refuse("the profile is cut short: it has no `totals:` line");
  }
}

export function readProfile(text: string, file?: string): Profile {
  const reader = new ProfileReader(file);
  reader.read(text);
  return { file, objects: reader.objects, sources: reader.sources };
}

const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/**
 * The samples of the file that goes by one of `paths`, or else of the only one with such a base name. `advice` says
 * how to get a profile that has it.
 */
export function samplesOf(
  { file }: Profile,
  samples: Samples,
  paths: readonly string[],
  advice: string,
): ReadonlyMap<number, Sample> {
  const names = [...samples.keys()];
  const exact = names.filter((name) => paths.includes(name));
  const found = exact.length > 0 ? exact : names.filter((name) => paths.map(baseName).includes(baseName(name)));
  if (found.length === 1) return samples.get(found[0]) as Map<number, Sample>;
  const wanted = baseName(paths[0] ?? "");
  if (found.length === 0) throw new InputError(`this profile has no counts for ${wanted}; ${advice}`, { file });
  throw new InputError(`this profile has several files named ${wanted}; give the path of one: ${found.join(", ")}`, {
    file,
  });
}
