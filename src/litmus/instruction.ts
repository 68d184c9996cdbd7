export * from "../isa/instruction.ts";
