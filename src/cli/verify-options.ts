import { Option } from "commander";

/** The parser of a flag that may be given several times. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function includeOption(): Option {
  return new Option("-I, --include <folder>", "look for included cat files here too").argParser(collect);
}
