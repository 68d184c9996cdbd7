export { DIALECTS } from "../../processors/dialects.ts";
