import type { Budget } from './budget.js';

/** A flow network, for Dinic's algorithm. Edge e ^ 1 is the reverse of edge e. */
export class FlowNetwork {
  private readonly firstEdge: Int32Array;
  private readonly nextEdge: Int32Array;
  private readonly target: Int32Array;
  private readonly capacity: Int32Array;
  private readonly level: Int32Array;
  private readonly scratch: Int32Array;
  private edges: number = 0;

  constructor(nodes: number, maxEdges: number) {
    this.firstEdge = new Int32Array(nodes).fill(-1);
    this.level = new Int32Array(nodes);
    this.scratch = new Int32Array(nodes);
    this.nextEdge = new Int32Array(2 * maxEdges);
    this.target = new Int32Array(2 * maxEdges);
    this.capacity = new Int32Array(2 * maxEdges);
  }

  connect(from: number, to: number, capacity: number): void {
    this.addEdge(from, to, capacity);
    this.addEdge(to, from, 0);
  }

  /** Sends as much flow as possible. Returns false if the budget, counted in edges visited, ran out first. */
  maximiseFlow(source: number, sink: number, budget: Budget): boolean {
    while (this.buildLevelGraph(source, sink)) {
      budget.spend(this.edges);
      if (budget.exhausted()) return false;
      this.pushBlockingFlow(source, sink);
    }
    return true;
  }

  /** After `maximiseFlow`, returns whether the node lies on the source's side of a minimum cut. */
  isOnSourceSide(node: number): boolean {
    return this.level[node] >= 0;
  }

  private addEdge(from: number, to: number, capacity: number): void {
    this.nextEdge[this.edges] = this.firstEdge[from];
    this.target[this.edges] = to;
    this.capacity[this.edges] = capacity;
    this.firstEdge[from] = this.edges++;
  }

  private buildLevelGraph(source: number, sink: number): boolean {
    const { level, scratch: queue } = this;
    level.fill(-1);
    level[source] = 0;
    queue[0] = source;
    for (let head = 0, length = 1; head < length && level[sink] < 0; head++) {
      for (let edge = this.firstEdge[queue[head]]; edge >= 0; edge = this.nextEdge[edge]) {
        const to = this.target[edge];
        if (this.capacity[edge] === 0 || level[to] >= 0) continue;
        level[to] = level[queue[head]] + 1;
        queue[length++] = to;
      }
    }
    return level[sink] >= 0;
  }

  /** Saturates every shortest path. It uses an explicit stack, as paths in a large park are too long for recursion. */
  private pushBlockingFlow(source: number, sink: number): void {
    const { level, capacity, target, scratch: path } = this;
    const untried = this.firstEdge.slice();
    let depth = 0;
    for (;;) {
      const node = depth === 0 ? source : target[path[depth - 1]];
      if (node === sink) {
        let flow = capacity[path[0]];
        for (let at = 1; at < depth; at++) flow = Math.min(flow, capacity[path[at]]);
        for (let at = 0; at < depth; at++) {
          capacity[path[at]] -= flow;
          capacity[path[at] ^ 1] += flow;
        }
        depth = 0;
        continue;
      }
      let edge = untried[node];
      while (edge >= 0 && (capacity[edge] === 0 || level[target[edge]] !== level[node] + 1)) edge = this.nextEdge[edge];
      untried[node] = edge;
      if (edge >= 0) path[depth++] = edge;
      else if (depth-- === 0) return;
      else level[node] = -1;
    }
  }
}
