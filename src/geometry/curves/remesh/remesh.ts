/** Better triangles along the curves, within a stated distance of the imprinted surfaces. */
import type { Precision } from '../../boolean/tracked-mesh';
import { distanceBetween } from '../../mesh/measures';
import { boundsOf, extentOf, vertexAt } from '../../mesh/surface-mesh';
import { bucketsOf } from '../../runtime/buckets';
import type { Context } from '../../runtime/context';
import { segmentsOf } from '../curve-set';
import { crossingTriangles } from '../imprint';
import type { SeamedMesh } from '../seamed-mesh';
import { Edits, worstOf } from './edits';
import { grade, polish } from './improve';
import { type Face, Seam } from './seam';
import { meanOf } from './shape';

/** Of the triangles at the curves' vertices and at their neighbours. Angles are in degrees, and null without curves. */
export interface SeamQuality {
  triangles: number;
  minAngle: number | null;
  /** The mean of each triangle's smallest angle. */
  meanMinAngle: number | null;
  /** Triangles with an angle under 10°. */
  slivers: number;
}

export interface Remeshed {
  seamed: SeamedMesh;
  before: SeamQuality;
  after: SeamQuality;
  /** A bound on the distance between the old and the new surfaces, and curves. */
  maxDeviation: number;
  /** Every attempt made triangles cross, so nothing was changed. */
  gaveUp: boolean;
}

const SLIVER_DEGREES = 10;
const MOST_ATTEMPTS = 6;

/** A tenth of the curves' mean edge, but no more than a two-hundredth of their extent. */
export function defaultTolerance({ positions, curves }: SeamedMesh): number {
  const ends = segmentsOf(curves);
  const bounds = boundsOf(Float64Array.from(Array.from(ends, (vertex) => vertexAt(positions, vertex)).flat()));
  if (!bounds) return 0;
  let mean = 0;
  for (let i = 0; i < ends.length; i += 2) mean += distanceBetween(positions, ends[i], ends[i + 1]) / (ends.length / 2);
  return Number(Math.min(mean / 10, extentOf(bounds) / 200).toPrecision(2));
}

function withNeighbours(seam: Seam, vertices: Iterable<number>): Set<number> {
  return new Set([...vertices].flatMap((vertex) => [vertex, ...seam.neighbours(vertex)]));
}

function facesAt(seam: Seam, vertices: Iterable<number>): Face[] {
  return [...new Set([...vertices].flatMap((vertex) => seam.fan(vertex)))];
}

function qualityOfSeam(faces: Face[]): SeamQuality {
  const degrees = (quality: number): number => (Math.asin(quality) * 180) / Math.PI;
  const angles = faces.map(({ quality }) => degrees(quality));
  const any = faces.length > 0;
  return {
    triangles: faces.length,
    minAngle: any ? degrees(worstOf(faces)) : null,
    meanMinAngle: any ? meanOf(angles) : null,
    slivers: angles.filter((angle) => angle < SLIVER_DEGREES).length,
  };
}

/** An edited seam, as it was at one moment. */
interface Draft {
  seamed: SeamedMesh;
  newFaces: Face[];
  quality: SeamQuality;
  maxDeviation: number;
}

/** `region` has the original faces of the seam, and `free` the indices of those that may be replaced. */
function improved(seam: Seam, vertices: Set<number>, region: Face[], free: Set<number>, tolerance: number): Draft {
  const edits = new Edits(seam, ({ source }) => source < 0 || free.has(source), tolerance / seam.unit);
  const polished = (): Draft => {
    polish(seam, edits, vertices);
    const { newFaces, maxDeviation } = seam;
    const kept = region.filter((face) => seam.has(face));
    return { seamed: seam.packed(), newFaces, maxDeviation, quality: qualityOfSeam([...kept, ...newFaces]) };
  };
  const plain = polished();
  if (!grade(seam, edits, vertices)) return plain;
  // Halving is the one step that can make a triangle worse.
  const graded = polished();
  const isBetter = Number(graded.quality.meanMinAngle) > Number(plain.quality.meanMinAngle);
  const isNoWorse =
    worstOf(graded.newFaces) >= worstOf(region) && graded.quality.slivers <= qualityOfSeam(region).slivers;
  return isBetter && isNoWorse ? graded : plain;
}

/** Where new triangles cross others, it starts again and leaves those places alone. */
export function remeshed(mesh: SeamedMesh, tolerance: number, precision: Precision, context: Context): Remeshed {
  const cornersAt = bucketsOf(mesh.triangles, mesh.positions.length / 3, context.arena);
  const original = new Seam(mesh, cornersAt, precision);
  const vertices = withNeighbours(original, new Set([...segmentsOf(mesh.curves), ...mesh.points]));
  const region = facesAt(original, vertices);
  const before = qualityOfSeam(region);
  const free = new Set(region.map(({ source }) => source));
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const seam = new Seam(mesh, cornersAt, precision);
    const { seamed, newFaces, quality, maxDeviation } = improved(seam, new Set(vertices), region, free, tolerance);
    const crossing = crossingTriangles(seamed, context);
    const firstNew = seamed.covers.length - newFaces.length;
    const faulty = newFaces.filter((_, i) => crossing.has(firstNew + i));
    if (faulty.length === 0) return { seamed, before, after: quality, maxDeviation, gaveUp: false };
    let avoided = new Set(faulty.flatMap(({ corners }) => corners.map((v) => seam.parents.get(v) ?? v)));
    for (let ring = 0; ring < attempt; ring++) avoided = withNeighbours(original, avoided);
    for (const { source } of facesAt(original, avoided)) free.delete(source);
  }
  return { seamed: mesh, before, after: before, maxDeviation: 0, gaveUp: true };
}
