/** Power and ARMv7: Alglave, Maranget and Tautschnig, "Herding cats" (2014). */
import type { Instruction } from "../../litmus/instruction.ts";
import type { Program } from "../execution.ts";
import { type AxiomaticModel, type Axioms, acyclic, irreflexive } from "../model.ts";
import type { Relation } from "../relation.ts";
import { fenceOrder } from "./fences.ts";

interface Architecture {
  readonly strong: readonly string[];
  readonly light: readonly string[];
  /** Orders later loads after a branch. */
  readonly control: string;
  /** Accesses to one variable commit in order. */
  readonly commitsInOrder: boolean;
}

/**
 * Each access is initiated (i), then committed (c); `ci` orders a commit before a later initiation, and so on.
 * The least solution of the paper's four equations is a closure: `ii0` and `cc0` steps chain among themselves,
 * initiation leads to commit, and only a `ci0` step leads back.
 */
function preservedOrder({ R, W }: Program, ii0: Relation, ci0: Relation, cc0: Relation): Relation {
  const cc = cc0.or(ci0).star();
  const ii = ii0.or(cc.seq(ci0)).plus();
  const ic = ii.optional().seq(cc);
  return ii.to(R).or(ic.to(W)).from(R);
}

function axioms(architecture: Architecture, program: Program): Axioms {
  const { po, poLoc, W, M } = program;
  const addr = program.relation("addr");
  const ctrl = program.relation("ctrl");
  const dd = addr.or(program.relation("data"));
  const controlFences = program.where(({ kind, name }) => kind === "fence" && name === architecture.control);
  const ctrlFence = ctrl.to(controlFences).seq(po).to(M).as(`ctrl+${architecture.control}`);
  const committed = dd.or(ctrl.to(M), addr.seq(po).to(M));
  const cc0 = architecture.commitsInOrder ? committed.or(poLoc) : committed;
  const ppoAlways = preservedOrder(program, dd, ctrlFence, cc0);
  const hasPoLoc = !poLoc.isEmpty();

  const strong = fenceOrder(program, (name) => architecture.strong.includes(name));
  const fence = strong.or(fenceOrder(program, (name) => architecture.light.includes(name)));
  const exclusive = program.where((event) => event.atomic === "exclusive");
  const exclusiveOrder = po.from(exclusive).to(exclusive);

  return ({ co, rfi, rfe, coe, fre }) => {
    const freRfe = fre.seq(rfe);
    const coeRfe = coe.seq(rfe);
    const rdw = freRfe.and(poLoc);
    const detour = coeRfe.and(poLoc);
    const ppo = hasPoLoc ? preservedOrder(program, dd.or(rfi, rdw), ctrlFence.or(detour), cc0) : ppoAlways;

    const hb = ppo.or(fence, rfe);
    const hbStar = hb.star();
    const propBase = rfe.optional().seq(fence).seq(hbStar);
    const com = rfe.or(fre, coe, freRfe, coeRfe);
    const prop = propBase.from(W).to(W).or(com.optional().seq(propBase.star()).seq(strong).seq(hbStar));

    return (
      acyclic("no thin air", hb) ??
      irreflexive("observation", fre.seq(prop).seq(hbStar)) ??
      acyclic("propagation", co.or(prop)) ??
      acyclic("order of exclusives", co.or(exclusiveOrder))
    );
  };
}

function model(name: string, fences: RegExp, architecture: Architecture): AxiomaticModel {
  const defines = (instruction: Instruction): boolean => {
    if (instruction.kind === "fence") return fences.test(instruction.name);
    return (
      instruction.kind !== "rmw" &&
      instruction.kind !== "cas" &&
      "order" in instruction &&
      instruction.order === "plain"
    );
  };
  return { name, defines, axioms: (program) => axioms(architecture, program) };
}

export const power = model("power", /^((lw|i)?sync|eieio)$/, {
  strong: ["sync"],
  light: ["lwsync", "eieio"],
  control: "isync",
  commitsInOrder: true,
});

/** As in herd7, barriers with other options order nothing. */
export const armv7 = model("armv7", /^(isb|d[ms]b(\.(st|[ion]sh(st)?))?)$/, {
  strong: ["dmb", "dsb", "dmb.st", "dsb.st", "dmb.ish"],
  light: [],
  control: "isb",
  commitsInOrder: false,
});
