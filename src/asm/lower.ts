/**
 * Cuts a graph of instructions into the placer's blocks. Assembly and disassembly differ only in the `Rules`.
 *
 * A race-free access is ordered after ordinary ones and before them, but not against other race-free ones. It becomes
 * a `flush`, which leaves nothing pending. The invariant: whatever may follow one, and must be ordered after it, starts
 * a block that assumes every ordering pending. So `st; ld; rmw` in a race-free function gives [flush, flush] and a
 * foreign block [rmw], and the only fence stands before the `rmw`.
 */
import { FLUSH, SAME_SUFFIX } from "../model/model.ts";
import type { GraphBlock, GraphOperation } from "../place/index.ts";
import { type CodeNode, withoutFrame } from "./code.ts";
import { type CodeAccess, type Effect, fallsThrough, synchronises } from "./effect.ts";
import type { Exemptions } from "./exemptions.ts";
import type { Linkage } from "./linkage.ts";
import { fallThroughCount } from "./profile/counts.ts";

export interface Rules {
  readonly linkage: Linkage;
  readonly exemptions: Exemptions;
  /** The code runs as it stands, and is not translated. So no fence fits inside an instruction. */
  readonly isNative: boolean;
  /** Weak and unknown instructions escape the program order that upstream asks for. */
  readonly fencesWeak: boolean;
  /** What a fence in the code stands for, if anything. */
  readonly fenceOf: (name: string) => GraphOperation | undefined;
  /** Of a block that no profile speaks of. Without it, the placer estimates from the loops. */
  readonly weight?: number | undefined;
}

export interface LoweredBlock<Node> extends GraphBlock {
  readonly operations: GraphOperation[];
  readonly successors: number[];
  /** For each operation, its instruction and which of that one's accesses it is. */
  readonly origins: Node[];
  readonly accesses: (CodeAccess | undefined)[];
  /** The instruction that it ends in, or that it is a way out of. */
  last: Node;
  readonly isEdge: boolean;
  noTail: boolean;
  /** How often it ran, by a profile. */
  readonly count: number | undefined;
}

export interface AccessCounts {
  accesses: number;
  /** Those that an option's assumption leaves unordered. */
  exempt: number;
  /** The other loads that read-only data spares. */
  readOnly: number;
}

/** Keeps fences few in code that the profile never saw run. */
const COLD_WEIGHT = 0.01;
const WEAK: GraphOperation = { weak: "st" };
const JUMP: GraphOperation = { transfer: "jump" };
const [SAME_STORE, PLAIN_LOAD, PLAIN_STORE] = [`st${SAME_SUFFIX}`, "ld.plain", "st.plain"];

function inputOf(access: CodeAccess, { plainOnly }: Effect): string {
  if (plainOnly && !synchronises(access)) return access.operation === "ld" ? PLAIN_LOAD : PLAIN_STORE;
  return access.sameAddress ? SAME_STORE : access.operation;
}

class Lowering<Node extends CodeNode> {
  readonly counts: AccessCounts = { accesses: 0, exempt: 0, readOnly: 0 };
  readonly #frameless: ReadonlySet<Node> | undefined;
  /** Where race-free code comes to an access that is ordered. */
  readonly #resumptions: ReadonlySet<Node>;

  constructor(
    readonly nodes: readonly Node[],
    readonly rules: Rules,
    readonly blocks: LoweredBlock<Node>[],
  ) {
    this.#frameless = rules.exemptions.privateStack.isEmpty ? undefined : withoutFrame(nodes);
    const raceFree = rules.exemptions.raceFree.isEmpty ? [] : nodes.filter((node) => this.#isRaceFree(node));
    const ordered = raceFree.filter(({ effect }) => effect.control === "unknown" || effect.accesses.some(synchronises));
    this.#resumptions = new Set(ordered.map((node) => this.#leadIn(node)));
  }

  /** The first of the instructions that lead straight to `node` and make no access, so that their fences count for it. */
  #leadIn(node: Node): Node {
    let first = node;
    while (!first.entry && first.predecessors.length === 1) {
      const [before] = first.predecessors;
      if (before.effect.accesses.length > 0 || before.effect.control || !this.#isRaceFree(before)) break;
      first = before;
    }
    return first;
  }

  #isRaceFree(node: Node): boolean {
    const { raceFree } = this.rules.exemptions;
    return !raceFree.isEmpty && raceFree.has(node.function, node.address);
  }

  #isPrivate(access: CodeAccess, node: Node): boolean {
    if (!this.#frameless || synchronises(access)) return false;
    const isOnStack = access.base === "stack" || (access.base === "frame" && !this.#frameless.has(node));
    return isOnStack && this.rules.exemptions.privateStack.has(node.function, node.address);
  }

  #entryOf(node: Node): GraphBlock["entry"] {
    const { entry, predecessors } = node;
    const { linkage, exemptions } = this.rules;
    if (!exemptions.raceFree.isEmpty) {
      const isRaceFree = this.#isRaceFree(node);
      if (this.#resumptions.has(node)) return "foreign";
      if (!isRaceFree && predecessors.some((before) => this.#isRaceFree(before))) return "foreign";
      // Open code orders its own accesses before it calls, and after it is returned to.
      if (isRaceFree && !linkage.isClosed && (entry || predecessors.length === 0)) return "start";
    }
    if (entry === "table") return "start";
    return entry || predecessors.length === 0 ? linkage.entry : undefined;
  }

  #open(last: Node, entry: GraphBlock["entry"], count: number | undefined, isEdge = false): LoweredBlock<Node> {
    const weight = count === undefined ? this.rules.weight : count + COLD_WEIGHT;
    const block: LoweredBlock<Node> = {
      operations: [],
      successors: [],
      entry,
      weight,
      noTail: false,
      origins: [],
      accesses: [],
      last,
      isEdge,
      count,
    };
    this.blocks.push(block);
    return block;
  }

  #push(block: LoweredBlock<Node>, node: Node, operation: GraphOperation, access?: CodeAccess): void {
    block.operations.push(operation);
    block.origins.push(node);
    block.accesses.push(access);
  }

  #addAccesses(block: LoweredBlock<Node>, node: Node): void {
    const { effect } = node;
    const { isNative, fencesWeak, exemptions } = this.rules;
    let repeated: ("ld" | "st")[] | undefined;
    for (const access of effect.accesses) {
      const isPrivate = this.#isPrivate(access, node);
      const isRaceFree = !isPrivate && !synchronises(access) && this.#isRaceFree(node);
      const isReadOnly = access.base === "read-only" && exemptions.readOnly;
      this.counts.accesses++;
      if (isPrivate || isRaceFree) this.counts.exempt++;
      else if (isReadOnly) this.counts.readOnly++;
      // No fence fits after a call's own push, and one before the call would not order it.
      if (isPrivate || isReadOnly || (isNative && effect.control === "call" && access.operation === "st")) continue;
      if (fencesWeak && effect.weak) {
        // The fences around the instruction order its other accesses too.
        if (access === effect.accesses.at(-1)) this.#push(block, node, WEAK);
      } else if (isRaceFree) this.#push(block, node, FLUSH);
      else if (effect.repeated) repeated = [...(repeated ?? []), access.operation === "ld" ? "ld" : "st"];
      else this.#push(block, node, inputOf(access, effect), access);
    }
    if (repeated) this.#push(block, node, { repeated });
  }

  /** A block for one way out of an instruction. */
  #addEdge(
    from: LoweredBlock<Node>,
    count: number | undefined,
    operations: readonly GraphOperation[],
  ): LoweredBlock<Node> {
    const node = from.last;
    const entry = operations.length > 0 && this.#isRaceFree(node) ? "foreign" : undefined;
    from.successors.push(this.blocks.length);
    const edge = this.#open(node, entry, count, true);
    for (const operation of operations) this.#push(edge, node, operation);
    return edge;
  }

  /** Returns the block that goes on after the instruction. */
  #addTransfer(block: LoweredBlock<Node>, node: Node): LoweredBlock<Node> {
    const { control, conditional } = node.effect;
    const { linkage, fencesWeak } = this.rules;
    if (control === undefined || node.jump || (linkage.isClosed && conditional)) return block;
    const isRaceFree = this.#isRaceFree(node);
    if (isRaceFree && linkage.isClosed) return this.#addEdge(block, node.count, linkage.transfers[control]);
    if (control === "unknown" && fencesWeak) this.#push(block, node, WEAK);
    else if (control !== "unknown" && isRaceFree) this.#push(block, node, JUMP);
    else for (const operation of linkage.transfers[control]) this.#push(block, node, operation);
    return block;
  }

  /** Adds the edges out of a block, and notes in `links` those that lead to an instruction. */
  #close(block: LoweredBlock<Node>, links: [LoweredBlock<Node>, Node][]): void {
    const { effect, next, jump, count } = block.last;
    const { isClosed, transfers } = this.rules.linkage;
    const onward = count === undefined ? undefined : fallThroughCount(block.last);
    const exits = isClosed && effect.conditional && !jump;
    if (jump) links.push([block, jump]);
    if (exits) this.#addEdge(block, count && count - (onward as number), transfers[effect.control ?? "jump"]);
    if (next) {
      // The way past a branch gets a block of its own where it joins others.
      const joins = (jump || exits) && next.predecessors.length > 1;
      links.push([joins ? this.#addEdge(block, onward, []) : block, next]);
    } else if (fallsThrough(effect) && (isClosed ? effect.control !== "call" : jump)) {
      this.#addEdge(block, onward, isClosed ? transfers.jump : []);
    }
  }

  run(): void {
    const starts = new Map<Node, number>();
    const links: [LoweredBlock<Node>, Node][] = [];
    const leads = (node: Node): boolean => {
      const before = node.predecessors[0];
      if (node.predecessors.length !== 1 || before.next !== node || before.jump || before.effect.conditional)
        return true;
      return this.#entryOf(node) !== undefined;
    };
    for (const leader of this.nodes) {
      if (!leads(leader)) continue;
      starts.set(leader, this.blocks.length);
      let block = this.#open(leader, this.#entryOf(leader), leader.count);
      for (let node: Node | undefined = leader; node; node = node.next && !leads(node.next) ? node.next : undefined) {
        block.last = node;
        this.#addAccesses(block, node);
        const fence = node.effect.fence && this.rules.fenceOf(node.effect.fence);
        if (fence) this.#push(block, node, fence);
        block = this.#addTransfer(block, node);
      }
      this.#close(block, links);
    }
    for (const [block, node] of links) block.successors.push(starts.get(node) as number);
  }
}

/** Adds the blocks of `nodes` to `blocks`. */
export function lower<Node extends CodeNode>(
  nodes: readonly Node[],
  rules: Rules,
  blocks: LoweredBlock<Node>[],
): AccessCounts {
  const lowering = new Lowering(nodes, rules, blocks);
  lowering.run();
  return lowering.counts;
}
