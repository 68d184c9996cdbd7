/** RVWMO and Ztso: the RISC-V Instruction Set Manual, volume I. The numbers are those of its rules for preserved program order. */
import { acquires, type Program, releases } from "../execution.ts";
import { type AxiomaticModel, type Axioms, acyclic } from "../model.ts";
import { Relation } from "../relation.ts";
import { fenceOrder, ofKinds } from "./fences.ts";

function readingDifferentWrites(pairs: Relation, readsFrom: readonly number[]): Relation {
  const different = new Relation(pairs.size, "po-loc");
  for (let first = 0; first < pairs.size; first++) {
    for (let second = first + 1; second < pairs.size; second++) {
      if (pairs.has(first, second) && readsFrom[first] !== readsFrom[second]) different.add(first, second);
    }
  }
  return different;
}

function axioms(program: Program, totalStoreOrder: boolean): Axioms {
  const { poLoc, R, W, M } = program;
  const po = program.po.from(M).to(M);
  const atomic = program.where((event) => event.atomic !== "no");
  const RCsc = program.where((event) => event.order !== "plain" && !event.order.endsWith("-pc"));
  const addr = program.relation("addr");
  const data = program.relation("data");

  const rules = poLoc.to(W).or(
    // 1
    fenceOrder(program), // 4
    po.from(program.where(acquires)).as("acquire"), // 5
    po.to(program.where(releases)).as("release"), // 6
    po.from(RCsc).to(RCsc).as("RCsc"), // 7
    program.relation("rmw"), // 8
    addr, // 9
    data, // 10
    program.relation("ctrl").to(W), // 11
    addr.seq(po).to(W), // 13
  );
  // An AMO is one operation, both a load and a store. Under Ztso every load acquires and every store releases.
  const always = program.joinHalves(totalStoreOrder ? rules.or(ofKinds(program, po, "RR RW WW")) : rules);
  const loadsWithNoStoreBetween = poLoc.minus(poLoc.to(W).seq(poLoc)).from(R).to(R);
  const intoStore = program.joinHalves(addr.or(data)).to(W);

  return ({ readsFrom, rfi, rfe, co, fr }) => {
    const ppo = always.or(
      readingDifferentWrites(loadsWithNoStoreBetween, readsFrom), // 2
      rfi.from(atomic), // 3
      intoStore.seq(rfi), // 12
    );
    return acyclic("global memory order", ppo.or(rfe, co, fr));
  };
}

export const riscv: AxiomaticModel = {
  name: "riscv",
  defines(instruction) {
    if (instruction.kind === "fence") return instruction.name.startsWith("fence.");
    return true;
  },
  axioms: (program) => axioms(program, false),
};

export const ztso: AxiomaticModel = { ...riscv, name: "riscv-ztso", axioms: (program) => axioms(program, true) };
