import type { Precision } from '../../boolean/tracked-mesh';
import { exponentOf } from '../../exact/integers';
import { triangleOf } from '../../mesh/edge-rings';
import { boundsOf, mapAxes, type Vec3 } from '../../mesh/surface-mesh';
import { type Buckets, bucket } from '../../runtime/buckets';
import { segmentsOf, withVertices } from '../curve-set';
import type { SeamedMesh } from '../seamed-mesh';
import { cosine, lengthOf, longestSide, normalOf, qualityOf, type Triangle } from './shape';

export type Corners = [number, number, number];

export interface Face {
  readonly corners: Corners;
  readonly cover: number;
  /** How far it may be from the surface as that was before remeshing. */
  readonly deviation: number;
  readonly quality: number;
  /** Its index in the original mesh, or −1 if it is new. */
  readonly source: number;
}

/** Surfaces that fold, and lines that turn, by more than 30° have a feature there. */
export const SMOOTH_COSINE = Math.cos(Math.PI / 6);

/**
 * A mesh that can be edited near its curves. Only the triangles that are looked at are ever unpacked. Coordinates are
 * scaled by a power of two to be near 1.
 */
export class Seam {
  /** A true length is one of these times `unit`. */
  readonly unit: number;
  /** Lengths below this are rounding errors. */
  readonly noise: number;
  /** The ends and branches of curves, and touching points. */
  readonly pinned: Set<number>;
  /** For each new vertex, an original one beside it. */
  readonly parents = new Map<number, number>();
  private readonly places = new Map<number, Vec3>();
  private readonly fans = new Map<number, Face[]>();
  private readonly unpacked = new Map<number, Face>();
  private readonly replaced = new Set<number>();
  private readonly made = new Set<Face>();
  /** For each vertex on a curve, its neighbours along curves. */
  private readonly links = new Map<number, number[]>();

  /** `cornersAt` has the half-edges that start at each vertex. */
  constructor(
    private readonly mesh: SeamedMesh,
    private readonly cornersAt: Buckets,
    private readonly precision: Precision,
  ) {
    const reach = Math.max(...(boundsOf(mesh.positions) ?? [1]).map(Math.abs));
    this.unit = 2 ** Math.max(exponentOf(reach), -1000);
    this.noise = precision === 'float32' ? 2 ** -21 : 2 ** -48;
    const ends = mesh.curves.flatMap(({ vertices: v, closed }) => (closed ? [] : [v[0], v[v.length - 1]]));
    this.pinned = new Set([...mesh.points, ...mesh.branchPoints, ...ends]);
    segmentsOf(mesh.curves).forEach((vertex, i, segments) => {
      this.links.set(vertex, [...this.alongCurves(vertex), segments[i ^ 1]]);
    });
    for (const [vertex, links] of this.links) if (links.length !== 2) this.pinned.add(vertex);
  }

  at(vertex: number): Vec3 {
    let place = this.places.get(vertex);
    if (!place) {
      place = mapAxes((axis) => this.mesh.positions[3 * vertex + axis] / this.unit);
      this.places.set(vertex, place);
    }
    return place;
  }

  shapeOf([a, b, c]: Corners): Triangle {
    return [this.at(a), this.at(b), this.at(c)];
  }

  /** The nearest place that the format can hold. */
  storable(place: Vec3): Vec3 {
    return this.precision === 'float32' ? mapAxes((axis) => Math.fround(place[axis] * this.unit) / this.unit) : place;
  }

  fan(vertex: number): Face[] {
    let fan = this.fans.get(vertex);
    if (!fan) {
      fan = Array.from(bucket(this.cornersAt, vertex), (h) => this.original(triangleOf(h)));
      this.fans.set(vertex, fan);
    }
    return fan;
  }

  neighbours(vertex: number): number[] {
    const found = new Set<number>();
    for (const { corners } of this.fan(vertex)) for (const corner of corners) if (corner !== vertex) found.add(corner);
    return [...found];
  }

  alongCurves(vertex: number): readonly number[] {
    return this.links.get(vertex) ?? [];
  }

  facesOn(a: number, b: number): Face[] {
    const [few, other] = this.fan(a).length <= this.fan(b).length ? [a, b] : [b, a];
    return this.fan(few).filter(({ corners }) => corners.includes(other));
  }

  /** Whether an edge is a curve, a border, a crease, or anything else than the middle of one smooth sheet. */
  isFeature(a: number, b: number): boolean {
    if (this.alongCurves(a).includes(b)) return true;
    const faces = this.facesOn(a, b);
    if (faces.length !== 2 || faces[0].cover !== faces[1].cover) return true;
    if ((startingAt(faces[0], a)[1] === b) === (startingAt(faces[1], a)[1] === b)) return true;
    const [first, second] = faces.map(({ corners }) => normalOf(this.shapeOf(corners)));
    return cosine(first, second) < SMOOTH_COSINE && !faces.some((face) => this.isThin(face));
  }

  /** Whether a face is about as wide as a rounding error, so that its normal means nothing. */
  isThin({ corners }: Face): boolean {
    const shape = this.shapeOf(corners);
    return lengthOf(normalOf(shape)) <= 4 * this.noise * longestSide(shape);
  }

  addVertex(place: Vec3, beside: number): number {
    const vertex = this.mesh.positions.length / 3 + this.parents.size;
    this.parents.set(vertex, this.parents.get(beside) ?? beside);
    this.places.set(vertex, place);
    this.fans.set(vertex, []);
    return vertex;
  }

  /** Its faces must then be replaced. */
  moveVertex(vertex: number, place: Vec3): void {
    this.places.set(vertex, place);
  }

  /** Takes a vertex out of its curve, if it is on one. */
  bypass(vertex: number): void {
    const ends = this.alongCurves(vertex);
    ends.forEach((end, k) => {
      const links = this.alongCurves(end).map((link) => (link === vertex ? ends[1 - k] : link));
      this.links.set(end, links);
    });
  }

  /** `gap` is how far the new triangles are from the old, which must be of one cover. */
  replace(old: readonly Face[], triangles: readonly Corners[], gap: number): void {
    const deviation = gap + Math.max(...old.map((face) => face.deviation));
    for (const face of old) {
      for (const corner of face.corners) this.fan(corner).splice(this.fan(corner).indexOf(face), 1);
      if (!this.made.delete(face)) this.replaced.add(face.source);
    }
    for (const corners of triangles) {
      const face = { corners, cover: old[0].cover, deviation, quality: qualityOf(this.shapeOf(corners)), source: -1 };
      for (const corner of corners) this.fan(corner).push(face);
      this.made.add(face);
    }
  }

  /** Whether an original face is still there. */
  has({ source }: Face): boolean {
    return !this.replaced.has(source);
  }

  /** In the order in which they end `packed().triangles`. */
  get newFaces(): Face[] {
    return [...this.made];
  }

  /** In true lengths. */
  get maxDeviation(): number {
    return this.unit * this.newFaces.reduce((most, { deviation }) => Math.max(most, deviation), 0);
  }

  /** Vertices keep their ids, so some are now unused. */
  packed(): SeamedMesh {
    const { mesh, replaced, made } = this;
    const positions = new Float64Array(mesh.positions.length + 3 * this.parents.size);
    positions.set(mesh.positions);
    const covers = new Uint32Array(mesh.covers.length - replaced.size + made.size);
    const triangles = new Uint32Array(3 * covers.length);
    let count = 0;
    for (let t = 0; t < mesh.covers.length; t++) {
      if (replaced.has(t)) continue;
      for (let k = 0; k < 3; k++) triangles[3 * count + k] = mesh.triangles[3 * t + k];
      covers[count++] = mesh.covers[t];
    }
    for (const { corners, cover } of made) {
      for (const v of corners)
        for (let axis = 0; axis < 3; axis++) positions[3 * v + axis] = this.at(v)[axis] * this.unit;
      triangles.set(corners, 3 * count);
      covers[count++] = cover;
    }
    const remains = (vertex: number): boolean => this.pinned.has(vertex) || this.fan(vertex).length > 0;
    return { ...withVertices(mesh, (vertices) => vertices.filter(remains)), positions, triangles, covers };
  }

  private original(source: number): Face {
    let face = this.unpacked.get(source);
    if (!face) {
      const corners = mapAxes((k) => this.mesh.triangles[3 * source + k]);
      face = {
        corners,
        cover: this.mesh.covers[source],
        deviation: 0,
        quality: qualityOf(this.shapeOf(corners)),
        source,
      };
      this.unpacked.set(source, face);
    }
    return face;
  }
}

/** A face's corners in their order, from one of them. */
export function startingAt({ corners }: Face, vertex: number): Corners {
  const k = corners.indexOf(vertex);
  return [vertex, corners[(k + 1) % 3], corners[(k + 2) % 3]];
}
