/** x86-TSO: Owens, Sarkar and Sewell (2009), in the relational form of Alglave, Maranget and Tautschnig (2014). */
import { type AxiomaticModel, acyclic } from "../model.ts";
import { fenceOrder } from "./fences.ts";

export const x86: AxiomaticModel = {
  name: "x86",
  defines(instruction) {
    if (instruction.kind === "fence") return /^[mls]fence$/.test(instruction.name);
    if (instruction.kind === "load" || instruction.kind === "store") return instruction.order === "plain";
    return instruction.kind === "rmw" || instruction.kind === "cas";
  },
  axioms(program) {
    const { po, R, W, M } = program;
    const locked = program.where((event) => event.atomic === "amo");
    const writeToRead = po.from(W).to(R);
    const ppo = po.from(M).to(M).minus(writeToRead);
    const implied = writeToRead.from(locked).or(writeToRead.to(locked)).as("lock");
    const local = ppo.or(fenceOrder(program), implied);

    return ({ rfe, co, fr }) => acyclic("total store order", local.or(rfe, co, fr));
  },
};
