/** One subsection: the statements that the assembler lays down in a row. */
export interface Section {
  readonly name: string;
  executable: boolean;
  writable: boolean;
}

/** The linker makes these read-only once it has relocated them, though their flags say otherwise. */
const RELOCATED = /^\.(?:data\.rel\.ro(?:\.|$)|toc$)/;
const CONSTANT = /^\.(?:[sl]?rodata|text)(?:\.|$)/;

/** A section of any other name may be merged with a writable one, whatever its own flags. */
export function isReadOnly({ name, writable }: Section): boolean {
  return RELOCATED.test(name) || (CONSTANT.test(name) && !writable);
}

interface Position {
  readonly current: Section;
  readonly previous: Section;
}

/** Follows the directives that choose a section. */
export class Sections {
  readonly #known = new Map<string, Section>();
  readonly #groups = new Map<Section, string>();
  /** By name. They have their flags in common. */
  readonly #subsections = new Map<string, Section[]>();
  readonly #pushed: Position[] = [];
  #position: Position;

  constructor() {
    const text = this.#find(".text", "", "0");
    this.#position = { current: text, previous: text };
  }

  get current(): Section {
    return this.#position.current;
  }

  #find(name: string, group: string, subsection: string): Section {
    const key = JSON.stringify([name, group, subsection]);
    const known = this.#known.get(key);
    if (known) return known;
    const executable = /^\.(?:text(?:\.|$)|init$|fini$)/.test(name);
    const siblings = this.#subsections.get(name) ?? [];
    const section = { ...(siblings[0] ?? { name, executable, writable: false }) };
    siblings.push(section);
    this.#subsections.set(name, siblings);
    this.#known.set(key, section);
    this.#groups.set(section, group);
    return section;
  }

  #named(directive: string, [first, ...rest]: readonly string[]): Section {
    const { current, previous } = this.#position;
    if (directive === "previous") return previous;
    if (directive === "subsection") return this.#find(current.name, this.#groups.get(current) ?? "", first ?? "0");
    if (!directive.includes("sect")) return this.#find(`.${directive}`, "", first ?? "0");
    const subsection = /^\d+$/.test(rest[0] ?? "") ? (rest.shift() as string) : "0";
    const [flags = "", , ...group] = rest;
    const section = this.#find((first ?? "").replaceAll('"', ""), group.join(), subsection);
    for (const part of this.#subsections.get(section.name) ?? []) {
      part.executable ||= /^".*x/.test(flags);
      part.writable ||= /^".*w/.test(flags);
    }
    return section;
  }

  follow(directive: string, operands: readonly string[]): void {
    if (directive === "pushsection") this.#pushed.push(this.#position);
    if (directive === "popsection") this.#position = this.#pushed.pop() ?? this.#position;
    else this.#position = { current: this.#named(directive, operands), previous: this.current };
  }
}
