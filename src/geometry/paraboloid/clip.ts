/** Measures the part of a solid on the kept side of a paraboloid, with as many bits as the result turns out to need. */
import { fromFixedPoint, magnitude, toFixedPoint } from '../exact/fixed-point';
import { cross, dot, latticeExponent, nearestDouble, timesPowerOfTwo } from '../exact/integers';
import { boundsOf, mapAxes, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import { type Arc, addFacePieces, type Pieces } from './face-pieces';
import { FixedParaboloid } from './fixed-paraboloid';
import { IntegerParaboloid } from './integer-paraboloid';
import { type LocalView, localViewOf } from './local-view';
import { addMoments, type Moments } from './moments';
import type { Paraboloid } from './paraboloid';
import { type Patch, patchOf } from './patch-area';
import { type ConeSums, coneSumsOf, sortFaces } from './whole-faces';

/** NaN and Infinity stand for figures that a double cannot hold. */
export interface Clipped {
  volume: number;
  firstMoments: Vec3;
  /** Null if nothing is kept. */
  centroid: Vec3 | null;
  surfaceArea: number;
  surfaceAreaError: number;
  /** Where the surface cuts the solid. Null if it does not. */
  cut: { view: LocalView; bounds: Patch['bounds'] } | null;
}

/** Moments about the apex, along the world's axes, with a bound on the error of each. */
interface Estimate {
  moments: Moments;
  error: bigint;
}

interface Attempt extends Estimate {
  paraboloid: FixedParaboloid;
  arcs: Arc[];
  pieceCount: number;
}

/** An error has to lie this many bits below its figure. */
const GOOD_BITS = 60n;
const FIRST_BITS = 144;
/** More than any volume needs that a double can hold. */
const MOST_BITS = 20_000;
/** A piece's terms are wrong by fewer than 2^12 last places, times the square of the steepness. */
const PIECE_ERROR_BITS = 12;
const SMALLEST_NORMAL = 2 ** -1022;

const NOTHING: Clipped = {
  volume: 0,
  firstMoments: [0, 0, 0],
  centroid: null,
  surfaceArea: 0,
  surfaceAreaError: 0,
  cut: null,
};

function latticeOf({ positions, triangles }: SurfaceMesh, faces: Uint32Array, apex: Vec3): number {
  const coordinates = new Float64Array(9 * faces.length + 3);
  for (let i = 0; i < 9 * faces.length; i++)
    coordinates[i] = positions[3 * triangles[3 * faces[Math.floor(i / 9)] + (Math.floor(i / 3) % 3)] + (i % 3)];
  coordinates.set(apex, 9 * faces.length);
  return latticeExponent(coordinates);
}

/** By the exact inverse: the rounded axes are not quite orthonormal, and the sums that follow may cancel. */
function inWorld([volume, ...first]: Moments, { axes, axisExponent }: IntegerParaboloid): Moments {
  const adjugate = mapAxes((i) => cross(axes[(i + 1) % 3], axes[(i + 2) % 3]));
  const determinant = dot(axes[0], adjugate[0]);
  const turned = mapAxes((i) => adjugate[0][i] * first[0] + adjugate[1][i] * first[1] + adjugate[2][i] * first[2]);
  return [
    (volume << BigInt(-3 * axisExponent)) / determinant,
    ...mapAxes((i) => (turned[i] << BigInt(-4 * axisExponent)) / (determinant * determinant)),
  ];
}

function attempt(
  mesh: SurfaceMesh,
  faces: Uint32Array,
  given: Paraboloid,
  view: LocalView,
  plainBits: number,
): Attempt {
  const exact = new IntegerParaboloid(given, latticeOf(mesh, faces, view.apex));
  const lostBits = 2 * new FixedParaboloid(exact, view, FIRST_BITS).steepness();
  const paraboloid = new FixedParaboloid(exact, view, plainBits + lostBits);
  const sums: Moments = [0n, 0n, 0n, 0n];
  const arcs: Arc[] = [];
  let pieceCount = 0;
  for (const face of faces) {
    const corners = mapAxes((k) => exact.inFrame(mesh.positions, mesh.triangles[3 * face + k]));
    const local = corners.map((corner) => paraboloid.local(corner));
    const pieces: Pieces = { triangles: [], arcs: [] };
    addFacePieces(exact.conicOn(corners), local, paraboloid.bits, pieces);
    addMoments(sums, pieces, paraboloid);
    arcs.push(...pieces.arcs);
    pieceCount += pieces.triangles.length;
  }
  const error = BigInt(pieceCount + 1) << BigInt(PIECE_ERROR_BITS + (arcs.length > 0 ? lostBits : 0));
  return { moments: inWorld(sums, exact), error, paraboloid, arcs, pieceCount };
}

function withCones({ moments, error }: Estimate, cones: ConeSums, bits: number): Estimate {
  const total = (k: number): bigint =>
    moments[k] + (toFixedPoint(cones.sums[k][0], bits) + toFixedPoint(cones.sums[k][1], bits)) / (k === 0 ? 6n : 24n);
  return { moments: [total(0), total(1), total(2), total(3)], error: error + toFixedPoint(cones.error, bits) };
}

function isWellBelow(error: bigint, value: bigint): boolean {
  return error << GOOD_BITS < value;
}

function held(x: number, isZero: boolean): number {
  return isZero || Math.abs(x) >= SMALLEST_NORMAL ? x : Number.NaN;
}

function figuresOf({ moments, error }: Estimate, { arcs, paraboloid }: Attempt, view: LocalView): Clipped {
  const bits = Number(paraboloid.bits);
  const { exponent } = view;
  const [volume, ...aboutApex] = moments;
  const first = mapAxes((i) => {
    const apex = toFixedPoint(view.apex[i], bits - exponent);
    const moment = aboutApex[i] + ((apex * volume) >> paraboloid.bits);
    // No digit of a moment within its error of zero is known, and symmetry is the usual cause.
    return magnitude(moment) <= error + ((magnitude(apex) * error) >> paraboloid.bits) ? 0n : moment;
  });
  const patch = patchOf(arcs, paraboloid, view);
  const { value, error: areaError } = patch?.area ?? { value: 0, error: 0 };
  return {
    volume: held(fromFixedPoint(volume, bits - 3 * exponent), false),
    firstMoments: mapAxes((i) => held(fromFixedPoint(first[i], bits - 4 * exponent), first[i] === 0n)),
    centroid: mapAxes((i) => nearestDouble(first[i], volume, exponent)),
    surfaceArea: held(timesPowerOfTwo(value, 2 * exponent), value === 0),
    surfaceAreaError: timesPowerOfTwo(areaError, 2 * exponent),
    cut: patch && { view, bounds: patch.bounds },
  };
}

/** The mesh is closed and outward. */
export function clipByParaboloid(mesh: SurfaceMesh, paraboloid: Paraboloid): Clipped {
  const bounds = boundsOf(mesh.positions);
  if (!bounds) return NOTHING;
  const view = localViewOf(paraboloid, bounds);
  let { kept, near } = sortFaces(mesh, view);
  let cones = coneSumsOf(mesh, kept, view);
  for (let bits = FIRST_BITS; bits < MOST_BITS; ) {
    const cut = attempt(mesh, near, paraboloid, view, bits);
    // φ has no minimum inside the solid, so some face has a kept part if anything is kept.
    if (kept.length === 0 && cut.pieceCount === 0) return NOTHING;
    const total = withCones(cut, cones, Number(cut.paraboloid.bits));
    const [volume] = total.moments;
    if (kept.length > 0 && !isWellBelow(total.error - cut.error, volume + cut.error)) {
      // Double-doubles fall short, so the whole faces go the way of the cut ones.
      near = Uint32Array.from([...near, ...kept]);
      kept = new Uint32Array(0);
      cones = coneSumsOf(mesh, kept, view);
      continue;
    }
    // A thin part is about as thick as its volume, so the square places its centroid well within that thickness.
    if (isWellBelow(cut.error, (volume * volume) >> cut.paraboloid.bits)) return figuresOf(total, cut, view);
    bits *= 2;
  }
  const unknown: Vec3 = [Number.NaN, Number.NaN, Number.NaN];
  return { ...NOTHING, volume: Number.NaN, firstMoments: unknown, surfaceArea: Number.NaN };
}
