import type { PointSet } from '../exact/point-set';
import { IntList } from '../runtime/int-list';

/** The exact points that faces are made of. */
export interface Space {
  points: PointSet;
  /** A true coordinate is the stored one times 2^exponent. */
  exponent: number;
  /** From this point on come three for each axis, whose triangle holds everything when seen along that axis. */
  firstFarPoint: number;
}

/**
 * Connected parts of planes that meet only in shared points and edges. A face is its directed edges, in any order, with
 * the face on their left, so it may have holes. Where something touches its inside, it has that edge in both
 * directions, or that point as an edge from itself to itself.
 */
export interface FlatFaces {
  /** Face f has the edges from `starts[f]` up to, but without, `starts[f + 1]`. */
  starts: Int32Array;
  tails: Int32Array;
  heads: Int32Array;
  /** For each face, the id of its plane among the constructions if it faces the same way, else ~id. */
  planes: Int32Array;
  /** For each face, a number that means something to the caller alone. */
  labels: Int32Array;
}

/** Half-face 2f is the back of face f, and 2f + 1 its front. Each bounds what lies on that side. */
export function faceOf(halfFace: number): number {
  return halfFace >> 1;
}

export function isFront(halfFace: number): boolean {
  return (halfFace & 1) === 1;
}

/** For each of some half-faces, what `values` has for the other side of its face. */
export function beyondEach(values: Int32Array, halfFaces: Int32Array): Int32Array {
  const beyond = new Int32Array(halfFaces.length);
  for (let i = 0; i < halfFaces.length; i++) beyond[i] = values[halfFaces[i] ^ 1];
  return beyond;
}

export class FaceList {
  private readonly starts = new IntList();
  private readonly tails = new IntList();
  private readonly heads = new IntList();
  private readonly planes = new IntList();
  private readonly labels = new IntList();

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.planes.length;
  }

  addEdge(tail: number, head: number): void {
    this.tails.push(tail);
    this.heads.push(head);
  }

  /** Makes a face of the edges since the last one. */
  endFace(plane: number, label: number): void {
    this.starts.push(this.tails.length);
    this.planes.push(plane);
    this.labels.push(label);
  }

  /** Valid until the list next changes. */
  view(): FlatFaces {
    const { starts, tails, heads, planes, labels } = this;
    return {
      starts: starts.view(),
      tails: tails.view(),
      heads: heads.view(),
      planes: planes.view(),
      labels: labels.view(),
    };
  }
}

export function facesOfTriangles(corners: Int32Array, planes: Int32Array, labels: Int32Array): FlatFaces {
  const starts = new Int32Array(planes.length + 1);
  const heads = new Int32Array(corners.length);
  for (let face = 0; face < planes.length; face++) {
    starts[face + 1] = 3 * face + 3;
    heads[3 * face] = corners[3 * face + 1];
    heads[3 * face + 1] = corners[3 * face + 2];
    heads[3 * face + 2] = corners[3 * face];
  }
  return { starts, tails: corners, heads, planes, labels };
}

/**
 * Triangles that enclose the same volume as some half-faces, each a fan from its first point. A face that is there with
 * both sides is left out. The half-faces are rising.
 */
export function fansOf({ starts, tails, heads }: FlatFaces, halfFaces: ArrayLike<number>): Int32Array {
  const corners = new IntList();
  for (let i = 0; i < halfFaces.length; i++) {
    const half = halfFaces[i];
    if (halfFaces[isFront(half) ? i - 1 : i + 1] === (half ^ 1)) continue;
    const apex = tails[starts[faceOf(half)]];
    for (let edge = starts[faceOf(half)]; edge < starts[faceOf(half) + 1]; edge++) {
      if (tails[edge] === apex || heads[edge] === apex) continue;
      if (isFront(half)) corners.push3(apex, heads[edge], tails[edge]);
      else corners.push3(apex, tails[edge], heads[edge]);
    }
  }
  return corners.view();
}
