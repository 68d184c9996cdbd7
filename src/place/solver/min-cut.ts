const NONE = -1;

/** A flow network with a source and a sink besides its numbered nodes. Edges from the source have finite capacity. */
export class Network {
  readonly source: number;
  readonly sink: number;
  /** Each node's edges as a linked list. Edge `e ^ 1` is the reverse of edge `e`. */
  readonly #first: number[];
  readonly #next: number[] = [];
  readonly #target: number[] = [];
  readonly #residual: number[] = [];

  constructor(nodes: number) {
    this.source = nodes;
    this.sink = nodes + 1;
    this.#first = new Array<number>(nodes + 2).fill(NONE);
  }

  connect(a: number, b: number, forwards: number, backwards: number): void {
    this.#next.push(this.#first[a], this.#first[b]);
    this.#first[a] = this.#target.length;
    this.#first[b] = this.#target.length + 1;
    this.#target.push(b, a);
    this.#residual.push(forwards, backwards);
  }

  /** Dinic's algorithm. Returns the nodes on the source's side of the minimum cut that has fewest there. */
  minimumCut(): number[] {
    const distance = this.#first.slice();
    for (;;) {
      distance.fill(NONE);
      distance[this.source] = 0;
      const reached = [this.source];
      for (const node of reached) {
        if (node === this.sink) break;
        for (let edge = this.#first[node]; edge !== NONE; edge = this.#next[edge]) {
          const target = this.#target[edge];
          if (this.#residual[edge] <= 0 || distance[target] !== NONE) continue;
          distance[target] = distance[node] + 1;
          reached.push(target);
        }
      }
      if (distance[this.sink] === NONE) return reached.slice(1);
      this.#saturateShortestPaths(distance);
    }
  }

  #saturateShortestPaths(distance: number[]): void {
    const residual = this.#residual;
    const targets = this.#target;
    const untried = this.#first.slice();
    const path: number[] = [];
    for (;;) {
      const node = path.length > 0 ? targets[path[path.length - 1]] : this.source;
      const edge = untried[node];
      if (node === this.sink) {
        let flow = Infinity;
        for (const own of path) flow = Math.min(flow, residual[own]);
        for (const own of path) {
          residual[own] -= flow;
          residual[own ^ 1] += flow;
        }
        path.length = path.findIndex((own) => residual[own] <= 0);
      } else if (edge === NONE) {
        if (path.pop() === undefined) return;
        distance[node] = NONE;
      } else if (residual[edge] > 0 && distance[targets[edge]] === distance[node] + 1) path.push(edge);
      else untried[node] = this.#next[edge];
    }
  }
}
