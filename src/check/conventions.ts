import type { Conventions } from "../isa/conventions.ts";
import type { DialectName } from "../isa/dialect.ts";
import { DIALECTS } from "../processors/dialects.ts";

export type { Conventions };
export const CONVENTIONS = Object.fromEntries(
  Object.values(DIALECTS).map(({ name, conventions }) => [name, conventions]),
) as Readonly<Record<DialectName, Conventions>>;
