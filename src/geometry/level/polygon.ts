/** Lines through a polygon. It is seen along the axis that it faces most, and filled as the prism over that view. */
import { nextAxis, normalSign } from '../exact/orientation';
import { edgeRingsOf, nextInTriangle } from '../mesh/edge-rings';
import { leaksOf } from '../mesh/leaks';
import { type SurfaceMesh, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { dot, lengthOf, plus, unit } from '../mesh/vectors';
import { weld } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { type ClippedSurface, clipSurface } from './clip-surface';
import { type Fill, type Fillable, type FillCurve, Filling } from './filling';
import { type FlatPlane, largestAxis } from './flatness';
import { regionWithin } from './outline';
import { exponentOfPoints, plainPoints } from './scaled-surface';

/** Two vertex ids for each edge that the triangles walk more often one way than back. */
function rimOf({ positions, triangles }: SurfaceMesh, arena: Arena): Int32Array {
  const rim = new IntList();
  arena.scope(() => {
    for (const { halfEdge, excess } of leaksOf(triangles, edgeRingsOf(triangles, positions.length / 3, arena)))
      for (let i = 0; i < excess; i++) rim.push2(triangles[halfEdge], triangles[nextInTriangle(halfEdge)]);
  });
  return rim.view();
}

/** What any of the triangles covers, whichever way they face. The region's triangles face along the axis. */
export function regionOfFaces(mesh: SurfaceMesh, axis: number, arena: Arena): { region: SurfaceMesh; facing: number } {
  const { positions, triangles } = weld(mesh, arena);
  const turned = new IntList();
  let balance = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const sign = normalSign(positions, triangles[at], triangles[at + 1], triangles[at + 2], axis);
    if (sign !== 0) turned.push3(triangles[at], triangles[at + (sign > 0 ? 1 : 2)], triangles[at + (sign > 0 ? 2 : 1)]);
    balance += sign;
  }
  const segments = rimOf({ positions, triangles: new Uint32Array(turned.view()) }, arena);
  return {
    region: regionWithin({ positions, segments, axis, inside: 'nonzero' }, arena),
    facing: balance < 0 ? -1 : 1,
  };
}

/** A place where an odd number of segments end, if there is one. */
export function looseEndOf(positions: Float64Array, segments: Uint32Array, arena: Arena): Vec3 | null {
  const { positions: places, triangles: ends } = weld({ positions, triangles: segments }, arena);
  const isOdd = new Uint8Array(places.length / 3);
  for (const end of ends) isOdd[end] ^= 1;
  return isOdd.includes(1) ? vertexAt(places, isOdd.indexOf(1)) : null;
}

/** The sine of the angle between a direction and the plane's normal. */
export function slantOf(plane: FlatPlane, direction: Vec3): number {
  const largest = Math.max(...direction.map(Math.abs));
  const along = unit([direction[0] / largest, direction[1] / largest, direction[2] / largest]);
  return Math.hypot(...plus(along, plane.normal, -dot(along, plane.normal)));
}

/** Scaled by 2^−exponent, and from 0 to 1 along the axis. Its first vertices are the region's. */
function prismOver(region: SurfaceMesh, axis: number, arena: Arena): SurfaceMesh & { exponent: number } {
  const count = region.positions.length / 3;
  const view = region.positions.map((x, i) => (i % 3 === axis ? 0 : x));
  const exponent = exponentOfPoints(view);
  const scale = 2 ** -exponent;
  const positions = new Float64Array(6 * count);
  for (let i = 0; i < view.length; i++) {
    positions[i] = scale * view[i];
    positions[view.length + i] = i % 3 === axis ? 1 : positions[i];
  }
  const corners = new IntList();
  const { triangles } = region;
  for (let at = 0; at < triangles.length; at += 3) {
    corners.push3(triangles[at], triangles[at + 2], triangles[at + 1]);
    corners.push3(count + triangles[at], count + triangles[at + 1], count + triangles[at + 2]);
  }
  const rim = rimOf(region, arena);
  for (let at = 0; at < rim.length; at += 2) {
    corners.push3(rim[at], rim[at + 1], count + rim[at + 1]);
    corners.push3(rim[at], count + rim[at + 1], count + rim[at]);
  }
  return { positions, triangles: new Uint32Array(corners.view()), exponent };
}

export class PolygonFilling implements Fillable {
  private readonly prism: Filling;
  private readonly axis: number;
  /** The prism's thickness is 2 to this power. */
  private readonly exponent: number;
  /** How the plane rises along the axis with the other two coordinates. */
  private readonly slopes: Vec3;
  /** The offset of a line in space, less that of its view. */
  private readonly shift: number;
  /** An area in space over that of its view; then the same for a length along the line. */
  private readonly stretch: number;
  private readonly lineStretch: number;

  /** The region is not empty and faces along the plane's largest axis. The normal is not that of the plane. */
  constructor(
    private readonly region: SurfaceMesh,
    private readonly plane: FlatPlane,
    normal: Vec3,
    arena: Arena,
  ) {
    const axis = largestAxis(plane.normal);
    const { positions, triangles, exponent } = prismOver(region, axis, arena);
    this.axis = axis;
    this.exponent = exponent;
    this.slopes = plane.normal.map((x, i) => (i === axis ? 0 : -x / plane.normal[axis])) as Vec3;
    this.shift = normal[axis] * (plane.point[axis] - dot(this.slopes, plane.point));
    const seen = plus(normal, this.slopes, normal[axis]);
    seen[axis] = 0;
    const [u, v] = [nextAxis(axis), nextAxis(nextAxis(axis))];
    this.stretch = lengthOf(this.slopes.with(axis, 1) as Vec3);
    const size = Math.hypot(...seen);
    this.lineStretch = Math.hypot(1, this.slopes[v] * (seen[u] / size) - this.slopes[u] * (seen[v] / size));
    this.prism = new Filling({ points: plainPoints(positions), corners: triangles, exponent }, seen);
  }

  get hasArea(): boolean {
    return this.prism.hasVolume;
  }

  sizeOf(fraction: number): number {
    return this.stretch * this.prism.sizeOf(fraction, -this.exponent);
  }

  toFraction(fraction: number): Fill {
    return this.inSpace(this.prism.toFraction(fraction));
  }

  toSize(area: number): Fill {
    return this.inSpace(this.prism.toSize(area / this.stretch, -this.exponent));
  }

  toOffset(offset: number): Fill {
    return { ...this.inSpace(this.prism.toOffset(offset - this.shift)), offset };
  }

  curve(): FillCurve {
    const { offsets, fractions } = this.prism.curve();
    return { offsets: offsets.map((offset) => offset + this.shift), fractions };
  }

  filledPart({ height }: Fill): ClippedSurface {
    return clipSurface(this.region, this.prism.heights.subarray(0, this.region.positions.length / 3), height.high(0));
  }

  private inSpace(fill: Fill): Fill {
    const { axis, plane, shift } = this;
    const { centroid, gapEnd } = fill;
    return {
      ...fill,
      offset: fill.offset + shift,
      depth: (fill.depth * this.stretch) / this.lineStretch,
      centroid:
        centroid &&
        (centroid.with(axis, plane.point[axis] + dot(this.slopes, plus(centroid, plane.point, -1))) as Vec3),
      capSize: fill.capSize * 2 ** -this.exponent * this.lineStretch,
      gapEnd: gapEnd === null ? null : gapEnd + shift,
    };
  }
}
