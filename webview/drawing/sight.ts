/**
 * What is seen at and round one pixel. A single pass over the triangles keeps the few that are near it, which is far
 * quicker than building a tree for one click, and needs no memory afterwards.
 */
import { Matrix4, type Plane, Ray, Raycaster, Vector2, Vector3 } from 'three';
import type { Lens } from './camera';
import { isKept, isKeptVertex } from './section-plane';

/** How far from the pointer a vertex catches it. */
export const SNAP_PIXELS = 12;

/** In a fine mesh thousands are that close, and one of the nearest will be in sight. */
const MOST_TRIED = 100;

/** A face this little in front of a point, as a share of its distance, is one of the point's own. */
export const OWN_FACE = 1e-5;

export interface Aim {
  lens: Lens;
  /** From the upper left corner of the view. */
  pixel: Vector2;
  size: Vector2;
}

export interface Target {
  positions: Float32Array;
  /** Without them, it has only vertices. */
  triangles?: Uint32Array;
  offset: Vector3;
  /** How far a vertex has been moved besides, which `positions` includes. The three of a triangle agree. */
  shiftOf?(vertex: number): Vector3;
  /** The section's, moved by the offset too. */
  plane?: Plane;
  /** It hides nothing. */
  isGhost?: boolean;
  /** Its vertices are not the model's. */
  isMade?: boolean;
  /** It lies in the section's plane. */
  isCap?: boolean;
  shows?(triangle: number): boolean;
  /** Whether the triangle belongs to a shell that a section fills. */
  encloses?(triangle: number): boolean;
}

export interface Hit<T> {
  target: T;
  /** Undefined on a filled section. */
  triangle?: number;
  point: Vector3;
  distance: number;
}

export interface Snap<T> {
  target: T;
  vertex: number;
  point: Vector3;
}

/** Where the section meets a point: as if its cell were at rest. */
function unshifted(point: Vector3, { shiftOf }: Target, vertex: number): Vector3 {
  return shiftOf ? point.clone().sub(shiftOf(vertex)) : point;
}

/** All that a vertex has been moved by. */
export function offsetAt({ offset, shiftOf }: Target, vertex: number): Vector3 {
  return shiftOf ? shiftOf(vertex).add(offset) : offset;
}

function inClipSpace({ size }: Aim, pixel: Vector2): Vector2 {
  return new Vector2((2 * pixel.x) / size.x - 1, 1 - (2 * pixel.y) / size.y);
}

export function rayOf(aim: Aim, pixel: Vector2 = aim.pixel): Ray {
  const caster = new Raycaster();
  caster.setFromCamera(inClipSpace(aim, pixel), aim.lens);
  return caster.ray;
}

export function pixelOf(point: Vector3, { lens, size }: Pick<Aim, 'lens' | 'size'>): Vector2 {
  const { x, y } = point.clone().project(lens);
  return new Vector2(((x + 1) * size.x) / 2, ((1 - y) * size.y) / 2);
}

/** For each vertex, a bit for each side of the square round the pointer that it lies beyond. */
function sidesBeyond({ positions, offset }: Target, aim: Aim): Uint8Array {
  const { projectionMatrix, matrixWorldInverse } = aim.lens;
  const m = projectionMatrix
    .clone()
    .multiply(matrixWorldInverse)
    .multiply(new Matrix4().makeTranslation(offset)).elements;
  const { x: left, y: top } = inClipSpace(aim, aim.pixel.clone().subScalar(SNAP_PIXELS));
  const { x: right, y: bottom } = inClipSpace(aim, aim.pixel.clone().addScalar(SNAP_PIXELS));
  const sides = new Uint8Array(positions.length / 3);
  for (let vertex = 0; vertex < sides.length; vertex++) {
    const x = positions[3 * vertex];
    const y = positions[3 * vertex + 1];
    const z = positions[3 * vertex + 2];
    const u = m[0] * x + m[4] * y + m[8] * z + m[12];
    const v = m[1] * x + m[5] * y + m[9] * z + m[13];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    sides[vertex] = (u < left * w ? 1 : 0) | (u > right * w ? 2 : 0) | (v < bottom * w ? 4 : 0) | (v > top * w ? 8 : 0);
  }
  return sides;
}

interface Nearby<T> {
  target: T;
  triangles: number[];
  vertices: Set<number>;
}

function nearbyOf<T extends Target>(target: T, aim: Aim): Nearby<T> {
  const sides = sidesBeyond(target, aim);
  const nearby: Nearby<T> = { target, triangles: [], vertices: new Set() };
  const ids = target.triangles;
  if (!ids) {
    for (let vertex = 0; vertex < sides.length; vertex++) if (sides[vertex] === 0) nearby.vertices.add(vertex);
    return nearby;
  }
  for (let at = 0; at < ids.length; at += 3) {
    if (sides[ids[at]] & sides[ids[at + 1]] & sides[ids[at + 2]] || target.shows?.(at / 3) === false) continue;
    nearby.triangles.push(at / 3);
    for (let i = at; i < at + 3; i++) if (sides[ids[i]] === 0 && !target.isMade) nearby.vertices.add(ids[i]);
  }
  return nearby;
}

export class Sight<T extends Target> {
  private readonly nearby: Nearby<T>[];

  constructor(
    targets: T[],
    private readonly aim: Aim,
  ) {
    this.nearby = targets.map((target) => nearbyOf(target, aim));
  }

  /** A ghost is hit only where nothing solid is. */
  hit(): Hit<T> | undefined {
    const ray = rayOf(this.aim);
    return this.firstOn(ray, false) ?? this.firstOn(ray, true);
  }

  /** The vertex in sight that is nearest to the pointer. */
  snap(): Snap<T> | undefined {
    const { aim } = this;
    const found = this.nearby.flatMap(({ target, vertices }) =>
      [...vertices].map((vertex) => {
        const point = new Vector3().fromArray(target.positions, 3 * vertex).add(target.offset);
        // Of vertices on one pixel, the nearer one comes first.
        const gap = Math.round(4 * pixelOf(point, aim).distanceTo(aim.pixel)) / 4;
        return { target, vertex, point, gap, depth: point.distanceTo(aim.lens.position) };
      }),
    );
    return found
      .filter(
        ({ gap, point, target, vertex }) =>
          gap <= SNAP_PIXELS && isKeptVertex(unshifted(point, target, vertex), target.plane),
      )
      .sort((a, b) => a.gap - b.gap || a.depth - b.depth)
      .slice(0, MOST_TRIED)
      .find(({ point }) => this.sees(point));
  }

  /** The point must be near the pointer. */
  sees(point: Vector3): boolean {
    const ray = rayOf(this.aim, pixelOf(point, this.aim));
    return (this.firstOn(ray, false)?.distance ?? Infinity) > (1 - OWN_FACE) * point.distanceTo(ray.origin);
  }

  private firstOn(ray: Ray, ghosts: boolean): Hit<T> | undefined {
    const hits = this.nearby.flatMap((each) => (!each.target.isGhost === ghosts ? [] : (this.hitOn(ray, each) ?? [])));
    return hits.sort((a, b) => a.distance - b.distance)[0];
  }

  private hitOn(ray: Ray, { target, triangles }: Nearby<T>): Hit<T> | undefined {
    const { positions, triangles: ids = [], offset, plane } = target;
    const local = new Ray(ray.origin.clone().sub(offset), ray.direction);
    const corners = [new Vector3(), new Vector3(), new Vector3()];
    const [a, b, c] = corners;
    const point = new Vector3();
    let first: Hit<T> | undefined;
    let winding = 0;
    for (const triangle of triangles) {
      for (let i = 0; i < 3; i++) corners[i].fromArray(positions, 3 * ids[3 * triangle + i]);
      if (!local.intersectTriangle(a, b, c, false, point)) continue;
      if (!isKept(unshifted(point.add(offset), target, ids[3 * triangle]), plane) && !target.isCap) continue;
      if (target.encloses?.(triangle)) winding += Math.sign(b.sub(a).cross(c.sub(a)).dot(ray.direction));
      const distance = point.distanceTo(ray.origin);
      if (!first || distance < first.distance) first = { target, triangle, point: point.clone(), distance };
    }
    const distance = winding !== 0 && plane && !isKept(ray.origin, plane) ? ray.distanceToPlane(plane) : null;
    return distance === null ? first : { target, point: ray.at(distance, point), distance };
  }
}
