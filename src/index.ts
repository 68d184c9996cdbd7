export { ArmorError, InputError, LimitError } from "./text/errors.ts";
