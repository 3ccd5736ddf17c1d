/**
 * A closed oriented surface as a graph with three edges at each node, which a plane cuts without any special case.
 * The edges of node n leave by the ports 4n, 4n + 1 and 4n + 2. A walk round a face that arrives at one port leaves by
 * the next. A point with more or fewer than three edges is several nodes in one place.
 */
import { withRoom } from '../runtime/int-list';
import type { Outline } from './outline';

export function nextPort(port: number): number {
  return (port & 3) === 2 ? port - 2 : port + 1;
}

export class EdgeGraph {
  nodeCount = 0;
  /** For each port, the one at the other end of its edge. In the place of a fourth port, a node has its point. */
  links: Int32Array = new Int32Array(256);
  /** These four are for each corner of the outline, which stands for the edge that leaves it. */
  private following: Int32Array = new Int32Array(64);
  private opposite: Int32Array = new Int32Array(64);
  private nextWaiting: Int32Array = new Int32Array(64);
  private ports: Int32Array = new Int32Array(64);
  /** For each point, the first edge from it that has no opposite yet. */
  private waiting: Int32Array = new Int32Array(64);

  /** False if the loops do not meet corner to corner. */
  build(outline: Outline): boolean {
    const count = outline.corners.length;
    if (count > this.ports.length) {
      this.following = withRoom(this.following, count);
      this.opposite = withRoom(this.opposite, count);
      this.nextWaiting = withRoom(this.nextWaiting, count);
      this.ports = withRoom(this.ports, count);
    }
    this.links = withRoom(this.links, 4 * count);
    if (!this.pairEdges(outline)) return false;
    const { ports, opposite, links } = this;
    this.nodeCount = 0;
    for (let edge = 0; edge < count; edge++) if (ports[edge] < 0) this.addNodes(edge, outline.corners.items[edge]);
    for (let edge = 0; edge < count; edge++) links[ports[edge]] = ports[opposite[edge]];
    return true;
  }

  private pairEdges(outline: Outline): boolean {
    this.waiting = withRoom(this.waiting, outline.pointCount);
    const { following, opposite, nextWaiting, waiting, ports } = this;
    const starts = outline.starts.items;
    const corners = outline.corners.items;
    for (let point = 0; point < outline.pointCount; point++) waiting[point] = -1;
    let unpaired = 0;
    for (let loop = 0; loop < outline.loopCount; loop++) {
      for (let edge = starts[loop], end = starts[loop + 1]; edge < end; edge++) {
        following[edge] = edge + 1 < end ? edge + 1 : starts[loop];
        ports[edge] = -1;
        const from = corners[edge];
        const to = corners[following[edge]];
        let before = -1;
        let other = waiting[to];
        while (other >= 0 && corners[following[other]] !== from) {
          before = other;
          other = nextWaiting[other];
        }
        if (other < 0) {
          nextWaiting[edge] = waiting[from];
          waiting[from] = edge;
          unpaired++;
          continue;
        }
        if (before < 0) waiting[to] = nextWaiting[other];
        else nextWaiting[before] = nextWaiting[other];
        opposite[edge] = other;
        opposite[other] = edge;
        unpaired--;
      }
    }
    return unpaired === 0;
  }

  /** Gives ports to the ring of edges that leave a point: on a chain of nodes, or on a cycle if they are too few. */
  private addNodes(first: number, point: number): void {
    const { following, opposite, ports, links } = this;
    let degree = 1;
    for (let edge = following[opposite[first]]; edge !== first; edge = following[opposite[edge]]) degree++;
    const base = 4 * this.nodeCount;
    const count = degree < 3 ? degree : degree - 2;
    this.nodeCount += count;
    for (let i = 0; i < count; i++) {
      links[base + 4 * i + 3] = point;
      if (degree < 3) this.join(base + 4 * i + 1, base + 4 * ((i + 1) % count) + 2);
      else if (i > 0) this.join(base + 4 * i - 2, base + 4 * i);
    }
    for (let i = 0, edge = first; i < degree; i++, edge = following[opposite[edge]]) {
      if (degree < 3 || i === 0) ports[edge] = base + 4 * i;
      else ports[edge] = i < degree - 1 ? base + 4 * i - 3 : base + 4 * count - 2;
    }
  }

  private join(a: number, b: number): void {
    this.links[a] = b;
    this.links[b] = a;
  }
}
