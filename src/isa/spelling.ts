/** An instruction as written, with the mnemonic in lower case. */
export interface Spelling {
  readonly mnemonic: string;
  readonly operands: readonly string[];
  readonly prefixes: readonly string[];
}

/** A test for a whole word, from alternatives that are separated by white space. */
export function oneOf(alternatives: string, suffix = ""): RegExp {
  return new RegExp(`^(?:${alternatives.trim().split(/\s+/).join("|")})${suffix}$`);
}

/** Splits at the commas outside brackets and strings. */
export function splitOperands(text: string): string[] {
  const operands: string[] = [];
  let [depth, from, quoted] = [0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') quoted = !quoted;
    else if (quoted) i += character === "\\" ? 1 : 0;
    else if (character === "(" || character === "[" || character === "{") depth++;
    else if (character === ")" || character === "]" || character === "}") depth--;
    else if (character === "," && depth === 0) {
      operands.push(text.slice(from, i).trim());
      from = i + 1;
    }
  }
  if (text.length > 0) operands.push(text.slice(from).trim());
  return operands;
}

/** Takes an instruction's text apart. One that is all prefixes has an empty mnemonic. */
export function spell(text: string, { prefix }: { readonly prefix?: RegExp | undefined }): Spelling {
  const prefixes: string[] = [];
  let rest = text;
  for (;;) {
    const end = rest.search(/[\s*%($]/);
    const mnemonic = (end <= 0 ? rest : rest.slice(0, end)).toLowerCase();
    rest = rest.slice(mnemonic.length).trim();
    if (!prefix?.test(mnemonic)) return { mnemonic, operands: splitOperands(rest), prefixes };
    prefixes.push(mnemonic);
  }
}
