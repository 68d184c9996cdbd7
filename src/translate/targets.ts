export type { DialectName as TargetDialect } from "../isa/dialect.ts";
