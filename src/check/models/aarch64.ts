/** Armv8-A, for explicit accesses of one size: the Arm Architecture Reference Manual, section B2.3. */
import { acquires, type Event, releases } from "../execution.ts";
import { type AxiomaticModel, acyclic } from "../model.ts";
import { ofKinds } from "./fences.ts";

const BARRIER = /^(dmb|dsb)(?:\.(?:sy|ish|osh)?(ld|st)?)?$/;

/** A read whose result is discarded does not acquire. */
const isAcquire = (event: Event): boolean => event.kind === "read" && acquires(event) && !event.noReturn;

export const aarch64: AxiomaticModel = {
  name: "aarch64",
  ownWriteEndsAtomicity: true,
  defines(instruction) {
    if (instruction.kind === "fence") return /^(dmb|dsb|isb)/.test(instruction.name);
    if (instruction.kind === "rmw" || instruction.kind === "cas" || !("order" in instruction)) return true;
    const { kind, order } = instruction;
    return order === "plain" || order.startsWith(kind.startsWith("load") ? "acquire" : "release");
  },
  axioms(program) {
    const { po, poLoc, R, W, M } = program;
    const AQ = program.where(isAcquire);
    const A = program.where((event) => isAcquire(event) && event.order !== "acquire-pc");
    const L = program.where((event) => event.kind === "write" && releases(event));
    const returning = program.where((event) => event.kind === "read" && !event.noReturn);
    const ISB = program.where((event) => event.kind === "fence" && event.name === "isb");
    const [addr, data, ctrl, rmw, pick, pickAddr, pickCtrl] = (
      ["addr", "data", "ctrl", "rmw", "pick", "pickAddr", "pickCtrl"] as const
    ).map((key) => program.relation(key));

    const localWriteSuccessor = poLoc.to(W);
    const localReadSuccessor = poLoc.minus(localWriteSuccessor.seq(poLoc)).from(W).to(R);
    // Every dependency is also a pick dependency, so the rules that hold for both are given once.
    const beforeIsb = ctrl.or(pickCtrl, addr.or(pickAddr).seq(po)).to(ISB);
    const dependencyOrdered = addr
      .or(data)
      .or(
        addr.or(data).seq(localReadSuccessor),
        ctrl.or(pick, pickCtrl, addr.or(pickAddr).seq(po)).to(W),
        beforeIsb.seq(po).as("dependency+isb"),
      );
    const atomicOrdered = rmw.or(rmw.seq(localReadSuccessor).to(AQ));
    const barriers = program.fenced((name, pairs) => {
      const [known, barrier, only] = BARRIER.exec(name) ?? [];
      if (only === "ld") return pairs.from(returning);
      if (only === "st") return barrier === "dsb" ? pairs.from(W) : ofKinds(program, pairs, "WW");
      return known ? pairs : undefined;
    });
    const amoAL = rmw
      .from(A)
      .to(L)
      .to(program.where((event) => event.atomic === "amo"));
    const barrierOrdered = barriers.or(
      po.from(AQ).as("acquire"),
      po.to(L).as("release"),
      po.from(L).to(A).as("release-acquire"),
      po.from(amoAL.range()).as("acquire-release"),
    );
    const lob = localWriteSuccessor.or(dependencyOrdered, atomicOrdered, barrierOrdered).from(M).to(M).plus();
    const local = lob.or(pick.seq(lob).to(W));

    return ({ rfe, coe, fre }) => acyclic("external visibility", local.or(rfe, coe, fre));
  },
};
