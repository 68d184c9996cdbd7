export { type Guarantees, readTable } from "../../checker/cells.ts";
