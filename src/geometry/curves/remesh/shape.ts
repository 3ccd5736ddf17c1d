/** The shapes of a few triangles, in doubles. They decide what is worth changing, never what the curves are. */
import type { Vec3 } from '../../mesh/surface-mesh';

export type Triangle = [Vec3, Vec3, Vec3];
export type Segment = [Vec3, Vec3];

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function fromTo(a: Vec3, b: Vec3): Vec3 {
  return [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
}

export function stepped(start: Vec3, way: Vec3, share: number): Vec3 {
  return [start[0] + share * way[0], start[1] + share * way[1], start[2] + share * way[2]];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vec3, b: Vec3): number {
  return lengthOf(fromTo(a, b));
}

export function cosine(a: Vec3, b: Vec3): number {
  return dot(a, b) / (lengthOf(a) * lengthOf(b));
}

/** As long as twice the area. */
export function normalOf([a, b, c]: Triangle): Vec3 {
  return cross(fromTo(a, b), fromTo(a, c));
}

export function longestSide([a, b, c]: Triangle): number {
  return Math.max(distance(a, b), distance(b, c), distance(c, a));
}

/** The sine of the smallest angle. */
export function qualityOf(triangle: Triangle): number {
  const [a, b, c] = triangle;
  const ab = distance(a, b);
  const bc = distance(b, c);
  const ca = distance(c, a);
  return lengthOf(normalOf(triangle)) / Math.max(ab * bc, bc * ca, ca * ab) || 0;
}

export function nearestOnSegment(point: Vec3, [a, b]: Segment): Vec3 {
  const way = fromTo(a, b);
  return stepped(a, way, Math.max(0, Math.min(1, dot(fromTo(a, point), way) / dot(way, way))));
}

/** A patch of triangles seen along its mean normal. Two patches with one outline are heights over the same polygon. */
export class View {
  private readonly up: Vec3;

  constructor(patch: readonly Triangle[]) {
    const sum = patch.reduce((normal: Vec3, triangle) => stepped(normal, normalOf(triangle), 1), [0, 0, 0]);
    this.up = stepped([0, 0, 0], sum, 1 / lengthOf(sum));
  }

  /** A triangle's width in this view; negative if it faces away. */
  widthOf(triangle: Triangle): number {
    return dot(normalOf(triangle), this.up) / longestSide(triangle);
  }

  tiltCosine(triangle: Triangle): number {
    return cosine(normalOf(triangle), this.up);
  }

  /** How far apart two segments are where they cross in this view; 0 if they do not. */
  gapBetween([a, b]: Segment, [c, d]: Segment): number {
    const first = this.turn(a, b, c);
    const second = this.turn(a, b, d);
    const third = this.turn(c, d, a);
    const fourth = this.turn(c, d, b);
    if (!(first * second < 0 && third * fourth < 0)) return 0;
    // Along nearly parallel segments the place of the crossing is uncertain, but this distance is not.
    const crossing = stepped(a, fromTo(a, b), third / (third - fourth));
    const [start, way] = [fromTo(c, crossing), fromTo(c, d)];
    const [startHeight, rise] = [dot(start, this.up), dot(way, this.up)];
    const flatWay = stepped(way, this.up, -rise);
    return Math.abs(startHeight - (rise * dot(start, flatWay)) / dot(flatWay, flatWay));
  }

  /** The point of a patch that is over or under a given one, if there is any. */
  lifted(point: Vec3, patch: readonly Triangle[]): Vec3 | undefined {
    const under = patch.find(
      (corners) =>
        this.widthOf(corners) > 0 && corners.every((from, k) => this.turn(from, corners[(k + 1) % 3], point) >= 0),
    );
    if (!under) return undefined;
    const normal = normalOf(under);
    return stepped(point, this.up, dot(normal, fromTo(point, under[0])) / dot(normal, this.up));
  }

  private turn(a: Vec3, b: Vec3, c: Vec3): number {
    return dot(normalOf([a, b, c]), this.up);
  }
}
