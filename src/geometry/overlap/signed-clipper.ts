/**
 * The integral of the product of two parts' winding numbers, which for ordinary cells is the volume that they share.
 * One part's graph is cut by the planes of each piece of the other, in coordinates about a corner of the first.
 */
import { withRoom } from '../runtime/int-list';
import { nextPort } from './edge-graph';
import {
  LINKS,
  NODE_COUNT,
  NUMBERS_AT,
  type PartStore,
  PIECE_COUNT,
  PLANES_PER_PIECE,
  POINT_COUNT,
  POINTS,
  REACH,
} from './part-store';

/** How far rounding may move a plane or a cut, as a share of the two parts' sizes. */
const DISPLACEMENT = 2 ** -47;
/** Cutting a part costs digits of its own size, so one that is this much larger does the cutting, whatever that costs. */
const SIZE_RATIO = 16;

function sizeOf({ integers, numbers }: PartStore, record: number): number {
  const at = integers[record + NUMBERS_AT] + REACH;
  return numbers[at] + numbers[at + 1] + numbers[at + 2];
}

export class SignedClipper {
  /** In units cubed. */
  volume = 0;
  /** What rounding alone could have made of a volume of 0. */
  noise = 0;
  private readonly scale: number;
  private readonly reach = new Float64Array(3);
  /** The planes of a piece that pass through the part. */
  private planes: Float64Array = new Float64Array(64);
  /** x, y, z of each node, and its height over the current plane. */
  private nodes: Float64Array = new Float64Array(1024);
  private links: Int32Array = new Int32Array(1024);
  /** The first ports of the nodes that are left. */
  private live: Int32Array = new Int32Array(1024);
  private removed: Int32Array = new Int32Array(1024);
  private liveCount = 0;
  private portCount = 0;

  constructor(unit: number) {
    this.scale = 1 / unit;
  }

  /** Sets `volume` and `noise`. */
  measure(a: PartStore, first: number, b: PartStore, second: number): void {
    const sizeA = sizeOf(a, first);
    const sizeB = sizeOf(b, second);
    const costA = a.integers[first + NODE_COUNT] * b.integers[second + PIECE_COUNT];
    const costB = b.integers[second + NODE_COUNT] * a.integers[first + PIECE_COUNT];
    const cutsA = sizeB > SIZE_RATIO * sizeA || (sizeA <= SIZE_RATIO * sizeB && costA <= costB);
    if (cutsA) this.cutByPieces(a, first, b, second);
    else this.cutByPieces(b, second, a, first);
  }

  private cutByPieces(subject: PartStore, record: number, cutter: PartStore, cutterRecord: number): void {
    const own = subject.numbers;
    const other = cutter.numbers;
    const ownAt = subject.integers[record + NUMBERS_AT];
    const otherAt = cutter.integers[cutterRecord + NUMBERS_AT];
    const pointsEnd = ownAt + POINTS + 3 * subject.integers[record + POINT_COUNT];
    const planeCount = cutter.integers[cutterRecord + PLANES_PER_PIECE];
    const shiftX = (own[ownAt] - other[otherAt]) * this.scale;
    const shiftY = (own[ownAt + 1] - other[otherAt + 1]) * this.scale;
    const shiftZ = (own[ownAt + 2] - other[otherAt + 2]) * this.scale;
    if (4 * planeCount > this.planes.length) this.planes = withRoom(this.planes, 4 * planeCount);
    const { planes, reach } = this;
    this.volume = this.noise = 0;
    let piece = otherAt + POINTS + 3 * cutter.integers[cutterRecord + POINT_COUNT];
    for (let left = cutter.integers[cutterRecord + PIECE_COUNT]; left > 0; left--, piece += 1 + 4 * planeCount) {
      let cutting = 0;
      for (let plane = piece + 1; plane < piece + 4 * planeCount; plane += 4) {
        const x = other[plane];
        const y = other[plane + 1];
        const z = other[plane + 2];
        const offset = other[plane + 3] - (x * shiftX + y * shiftY + z * shiftZ);
        let below = 0;
        let above = 0;
        for (let i = ownAt + POINTS; i < pointsEnd; i += 3) {
          const height = x * own[i] + y * own[i + 1] + z * own[i + 2];
          below |= +(height < offset);
          above |= +(height > offset);
        }
        if (below === 0) {
          cutting = -1;
          break;
        }
        planes[cutting] = x;
        planes[cutting + 1] = y;
        planes[cutting + 2] = z;
        planes[cutting + 3] = offset;
        cutting += 4 * above;
      }
      if (cutting < 0) continue;
      this.load(subject, record);
      let plane = 0;
      while (plane < cutting && this.cut(plane)) plane += 4;
      if (plane < cutting) continue;
      for (let axis = 0; axis < 3; axis++) reach[axis] = own[ownAt + REACH + axis] + other[otherAt + REACH + axis];
      this.addWhatIsLeft(other[piece] > 0);
    }
  }

  private reserve(ports: number): void {
    this.nodes = withRoom(this.nodes, ports);
    this.links = withRoom(this.links, ports);
    this.live = withRoom(this.live, ports);
    this.removed = withRoom(this.removed, ports);
  }

  private load({ integers, numbers }: PartStore, record: number): void {
    const count = integers[record + NODE_COUNT];
    if (4 * count > this.links.length) this.reserve(4 * count);
    const { nodes, links, live } = this;
    const points = integers[record + NUMBERS_AT] + POINTS;
    for (let node = 0, at = record + LINKS; node < count; node++, at += 4) {
      const port = 4 * node;
      const point = points + 3 * integers[at + 3];
      live[node] = port;
      links[port] = integers[at];
      links[port + 1] = integers[at + 1];
      links[port + 2] = integers[at + 2];
      nodes[port] = numbers[point];
      nodes[port + 1] = numbers[point + 1];
      nodes[port + 2] = numbers[point + 2];
    }
    this.liveCount = count;
    this.portCount = 4 * count;
  }

  /** False if nothing is left. */
  private cut(plane: number): boolean {
    const { liveCount, portCount: firstNew, planes } = this;
    if (firstNew + 12 * liveCount > this.links.length) this.reserve(firstNew + 12 * liveCount);
    const { nodes, links, live, removed } = this;
    const x = planes[plane];
    const y = planes[plane + 1];
    const z = planes[plane + 2];
    const offset = planes[plane + 3];
    let kept = 0;
    let removedCount = 0;
    let below = 0;
    for (let i = 0; i < liveCount; i++) {
      const node = live[i];
      const height = x * nodes[node] + y * nodes[node + 1] + z * nodes[node + 2] - offset;
      const above = +(height > 0);
      nodes[node + 3] = height;
      below |= +(height < 0);
      live[kept] = removed[removedCount] = node;
      kept += 1 - above;
      removedCount += above;
    }
    if (below === 0) return false;
    let end = firstNew;
    for (let i = 0; i < removedCount; i++) {
      const outer = removed[i];
      for (let port = outer; port < outer + 3; port++) {
        const innerPort = links[port];
        const inner = innerPort & ~3;
        const depth = nodes[inner + 3];
        if (depth > 0) continue;
        const share = depth / (depth - nodes[outer + 3]);
        nodes[end] = nodes[inner] + share * (nodes[outer] - nodes[inner]);
        nodes[end + 1] = nodes[inner + 1] + share * (nodes[outer + 1] - nodes[inner + 1]);
        nodes[end + 2] = nodes[inner + 2] + share * (nodes[outer + 2] - nodes[inner + 2]);
        links[end] = innerPort;
        links[innerPort] = end;
        live[kept++] = end;
        end += 4;
      }
    }
    // Each face that was cut is closed by an edge from where it ends to where it begins.
    for (let node = firstNew; node < end; node += 4) {
      let arrival = links[node];
      while (arrival < firstNew) arrival = links[nextPort(arrival)];
      links[arrival + 1] = node + 2;
      links[node + 2] = arrival + 1;
    }
    this.liveCount = kept;
    this.portCount = end;
    return true;
  }

  /** Sums the cones from one node to the faces, and uses up the links. */
  private addWhatIsLeft(positive: boolean): void {
    const { nodes, links, live, liveCount, reach } = this;
    const tipX = nodes[live[0]];
    const tipY = nodes[live[0] + 1];
    const tipZ = nodes[live[0] + 2];
    let spanX = 0;
    let spanY = 0;
    let spanZ = 0;
    let sum = 0;
    for (let i = 0; i < liveCount; i++) {
      const node = live[i];
      const ax = nodes[node] - tipX;
      const ay = nodes[node + 1] - tipY;
      const az = nodes[node + 2] - tipZ;
      spanX += Math.abs(ax);
      spanY += Math.abs(ay);
      spanZ += Math.abs(az);
      for (let first = node; first < node + 3; first++) {
        if (links[first] < 0) continue;
        let port = nextPort(links[first]);
        let bx = nodes[port & ~3] - tipX;
        let by = nodes[(port & ~3) + 1] - tipY;
        let bz = nodes[(port & ~3) + 2] - tipZ;
        while (port !== first) {
          const arrival = links[port];
          links[port] = -1;
          port = nextPort(arrival);
          if (port === first) break;
          const cx = nodes[arrival & ~3] - tipX;
          const cy = nodes[(arrival & ~3) + 1] - tipY;
          const cz = nodes[(arrival & ~3) + 2] - tipZ;
          sum += ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
          bx = cx;
          by = cy;
          bz = cz;
        }
      }
    }
    this.volume += (positive ? sum : -sum) / 6;
    // About half of the nodes lie at the far end of each span.
    const spread = reach[0] * spanY * spanZ + spanX * reach[1] * spanZ + spanX * spanY * reach[2];
    this.noise += (4 * DISPLACEMENT * spread) / (liveCount * liveCount);
  }
}
