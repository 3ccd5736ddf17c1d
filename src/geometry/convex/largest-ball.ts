/**
 * An estimate of the largest ball in some half-spaces: the linear program "maximise r with n·x + d + r ≤ 0", by the
 * dual simplex method in doubles. It decides nothing: callers verify the centre exactly.
 */
import type { HalfSpaces } from '../exact/half-spaces';

/** Real meshes take a few dozen. The limit only ends a cycle among ties. */
const MOST_STEPS = 200;
/** A ball that sticks out by less than this share of its radius is good enough. */
const OVERHANG = 2 ** -30;
/** In local coordinates, doubles cannot tell a smaller ball from none. */
const LEAST_RADIUS = 2 ** -46;
/** A smaller pivot would leave the basis all but singular. */
const LEAST_PIVOT = 2 ** -36;

/** A pass over all planes keeps the nearest of each run of this many, and the next steps look only at those. */
const RUN = 64;

/** a, b, c, d of four planes round the whole box. The first ball touches these. */
const ENCLOSURE = [
  [1, 1, 1],
  [1, -1, -1],
  [-1, 1, -1],
  [-1, -1, 1],
].map((normal) => [...normal.map((x) => x / Math.sqrt(3)), -4]);

/** Gauss-Jordan elimination with row pivoting. Each row ends with its right-hand side. */
function solveLinear(rows: number[][]): number[] {
  for (let i = 0; i < rows.length; i++) {
    for (let j = i + 1; j < rows.length; j++)
      if (Math.abs(rows[j][i]) > Math.abs(rows[i][i])) [rows[i], rows[j]] = [rows[j], rows[i]];
    for (const row of rows) {
      if (row === rows[i]) continue;
      const factor = row[i] / rows[i][i];
      for (let k = i; k < row.length; k++) row[k] -= factor * rows[i][k];
    }
  }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** The weights, with the sum 1, that make `normal` of the basis's normals. */
function weightsFor(basis: number[][], normal: number[]): number[] {
  const equations = [0, 1, 2].map((axis) => [...basis.map((plane) => plane[axis]), normal[axis]]);
  return solveLinear([...equations, [1, 1, 1, 1, 1]]);
}

/** The ratio test: the plane whose place `entering` takes, so that the normals still surround the origin. */
function leavingPlane(basis: number[][], entering: number[]): number {
  const held = weightsFor(basis, [0, 0, 0]);
  const taken = weightsFor(basis, entering);
  // The small allowance settles ties for the larger pivot.
  const ratios = taken.map((pivot, i) =>
    pivot > LEAST_PIVOT ? (Math.max(held[i], 0) + 2 ** -50) / pivot : Number.POSITIVE_INFINITY,
  );
  return ratios.indexOf(Math.min(...ratios));
}

/** About how far a local point lies behind a plane. */
export function roughDepth({ coefficients: c }: HalfSpaces, plane: number, x: number, y: number, z: number): number {
  return -(c[4 * plane] * x + c[4 * plane + 1] * y + c[4 * plane + 2] * z + c[4 * plane + 3]);
}

/** The plane that a point lies least deep behind, and that depth. */
export interface Nearest {
  plane: number;
  depth: number;
}

/** Among the planes from `start` up to `end`, for a local point. */
export function nearestPlane(spaces: HalfSpaces, [x, y, z]: number[], start = 0, end: number = spaces.count): Nearest {
  let plane = start;
  let least = Number.POSITIVE_INFINITY;
  for (let other = start; other < end; other++) {
    const depth = roughDepth(spaces, other, x, y, z);
    if (depth < least) {
      least = depth;
      plane = other;
    }
  }
  return { plane, depth: least };
}

function nearestListed(spaces: HalfSpaces, [x, y, z]: number[], list: Int32Array): Nearest {
  let plane = list[0];
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < list.length; i++) {
    const depth = roughDepth(spaces, list[i], x, y, z);
    if (depth < least) {
      least = depth;
      plane = list[i];
    }
  }
  return { plane, depth: least };
}

/** Looks at all planes, and lists the nearest of each run. */
function nearestOfAll(spaces: HalfSpaces, point: number[], shortlist: Int32Array): Nearest {
  for (let run = 0; run < shortlist.length; run++)
    shortlist[run] = nearestPlane(spaces, point, RUN * run, Math.min(RUN * (run + 1), spaces.count)).plane;
  return nearestListed(spaces, point, shortlist);
}

export interface Ball {
  /** In local coordinates. */
  centre: number[];
  radius: number;
}

/** Null if there seems to be no ball of a size that doubles can resolve. */
export function estimateLargestBall(spaces: HalfSpaces): Ball | null {
  const basis = ENCLOSURE.slice();
  const shortlist = new Int32Array(Math.ceil(spaces.count / RUN));
  // Where many balls are largest, as in a long box, the one in the middle is the natural choice.
  let best: Ball = { centre: [0, 0, 0], radius: nearestOfAll(spaces, [0, 0, 0], shortlist).depth };
  for (let step = 0; step < MOST_STEPS; step++) {
    const [x, y, z, upperBound] = solveLinear(basis.map(([a, b, c, d]) => [a, b, c, 1, -d]));
    if (!(upperBound > LEAST_RADIUS)) break;
    const enough = upperBound * (1 - OVERHANG) - LEAST_RADIUS / 16;
    if (best.radius >= enough) break;
    const centre = [x, y, z];
    let { plane, depth } = nearestListed(spaces, centre, shortlist);
    // A centre that is no better than the best can be ruled out by the shortlist.
    if (depth >= enough || depth > Math.max(best.radius, 0)) {
      ({ plane, depth } = nearestOfAll(spaces, centre, shortlist));
      if (depth > best.radius * (1 + OVERHANG) && depth > 0) best = { centre, radius: depth };
      if (depth >= enough) break;
    }
    const entering = Array.from(spaces.coefficients.subarray(4 * plane, 4 * plane + 4));
    basis[leavingPlane(basis, entering)] = entering;
  }
  return best.radius > LEAST_RADIUS ? best : null;
}
