const [TAB, SPACE, HASH, ZERO, LESS, LETTER_A, LETTER_X] = [..."\t #0<ax"].map((own) => own.charCodeAt(0));
/** No instruction's text is longer. */
const LONGEST = 256;
const REMEMBERED = 2 ** 15;

function digitOf(code: number): number {
  if (code >= ZERO && code < ZERO + 10) return code - ZERO;
  return code >= LETTER_A && code < LETTER_A + 6 ? code - LETTER_A + 10 : -1;
}

/** The hexadecimal number at an offset, past any spaces. */
export function hexAt(text: string, offset: number): number {
  let at = offset;
  while (text.charCodeAt(at) === SPACE) at++;
  let value = 0;
  for (let digit = digitOf(text.charCodeAt(at)); digit >= 0; digit = digitOf(text.charCodeAt(++at))) {
    value = value * 16 + digit;
  }
  return value;
}

/**
 * Remembers what instructions mean by their shape: their text without its numbers and comment. Nearly every shape has
 * been seen before, and is then found without making a string.
 */
export class Shapes<Meaning> {
  readonly #known = new Map<number, { readonly shape: string; readonly meaning: Meaning }>();
  readonly #codes: number[] = [];
  /** Where the last shape ended: at its comment, if it had one. */
  end = 0;

  constructor(readonly interpret: (shape: string) => Meaning) {}

  /** `endsInNumber` says that a number was cut off at `to`. */
  meaningOf(text: string, from: number, to: number, endsInNumber: boolean): Meaning {
    const codes = this.#codes;
    let [length, hash] = [0, 0];
    let at = from;
    for (; at < to && length < LONGEST; at++) {
      const code = text.charCodeAt(at);
      if (code === HASH || code === LESS || code === TAB) break;
      if (code === ZERO && text.charCodeAt(at + 1) === LETTER_X) {
        for (at++; at + 1 < to && digitOf(text.charCodeAt(at + 1)) >= 0; ) at++;
      }
      codes[length++] = code;
      hash = (Math.imul(hash, 131) + code) & 0x3fffffff;
    }
    this.end = at;
    if (endsInNumber) codes[length++] = ZERO;

    const known = this.#known.get(hash);
    let same = 0;
    if (known?.shape.length === length) {
      while (same < length && known.shape.charCodeAt(same) === codes[same]) same++;
      if (same === length) return known.meaning;
    }
    const shape = String.fromCharCode(...codes.slice(0, length));
    const meaning = this.interpret(shape.trimEnd());
    if (this.#known.size === REMEMBERED) this.#known.clear();
    this.#known.set(hash, { shape, meaning });
    return meaning;
  }
}
