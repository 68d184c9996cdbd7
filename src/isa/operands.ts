/** Operand syntax that several dialects share. */
import { byName, type Codec, type Symbols } from "./dialect.ts";
import type { Address } from "./instruction.ts";

const INTEGER = /^[-+]?(0x[\da-f]{1,16}|0b[01]{1,64}|\d{1,20})$/i;
export const NAME = /^[A-Za-z_.][\w.$]*$/;

/** A number that fits in 64 bits, signed or not. */
export function readInteger(text: string): bigint | undefined {
  if (!INTEGER.test(text)) return undefined;
  const value = text[0] === "-" ? -BigInt(text.slice(1)) : BigInt(text.replace("+", ""));
  return value >= -(2n ** 63n) && value < 2n ** 64n ? value : undefined;
}

/** A register by one of its names, or a symbolic one. */
export function register(names: readonly string[], numbers = byName(names), symbolic = /^(%\w+)$/): Codec {
  return {
    read(text, symbols) {
      const number = numbers.get(text.toLowerCase());
      if (number !== undefined) return number;
      const name = symbolic.exec(text)?.[1];
      return name === undefined ? undefined : symbols(name);
    },
    print: (value) => (typeof value === "number" ? names[value] : undefined),
  };
}

/** A number, whose prefix may be left out. */
export function immediate(prefix = ""): Codec {
  return {
    read: (text) => readInteger(text.startsWith(prefix) ? text.slice(prefix.length) : text),
    print: (value) => (typeof value === "bigint" ? prefix + value : undefined),
  };
}

/** A word that stands for one value. */
export function keyword(word: string, meaning: unknown): Codec {
  const lower = word.toLowerCase();
  return {
    read: (text) => (text.toLowerCase() === lower ? meaning : undefined),
    print: (value) => (value === meaning ? word : undefined),
  };
}

export function oneOf(...codecs: Codec[]): Codec {
  const first = <T>(attempt: (codec: Codec) => T | undefined): T | undefined => {
    for (const codec of codecs) {
      const result = attempt(codec);
      if (result !== undefined) return result;
    }
    return undefined;
  };
  return {
    read: (text, symbols) => first((codec) => codec.read(text, symbols)),
    print: (value) => first((codec) => codec.print(value)),
  };
}

export const label: Codec = {
  read: (text) => (NAME.test(text) ? text : undefined),
  print: (value) => (typeof value === "string" ? value : undefined),
};

type AddressParts = { readonly [K in keyof Address]: Codec };

/** An address written after a template such as `[base,index]`, whose words are the keys of `parts`. */
export function address(template: string, parts: AddressParts): Codec {
  const word = /base|index|narrow|offset/g;
  const keys = (template.match(word) ?? []) as (keyof Address)[];
  const pattern = new RegExp(`^${template.replace(/[[\]()]/g, "\\$&").replace(word, "([^,()[\\]]+)")}$`);
  return {
    read(text: string, symbols: Symbols) {
      const groups = pattern.exec(text);
      if (!groups) return undefined;
      const fields: Record<string, unknown> = {};
      for (const [index, key] of keys.entries()) {
        const value = parts[key]?.read(groups[index + 1], symbols);
        if (value === undefined) return undefined;
        if (value !== 0n) fields[key] = value;
      }
      return fields;
    },
    print(value) {
      const fields = { offset: 0n, ...(value as Address) };
      if (
        Object.entries(fields).some(
          ([key, part]) => part !== undefined && part !== false && part !== 0n && !keys.includes(key as keyof Address),
        )
      )
        return undefined;
      const texts = keys.map((key) => parts[key]?.print(fields[key]));
      return texts.includes(undefined) ? undefined : template.replace(word, () => texts.shift() as string);
    },
  };
}
