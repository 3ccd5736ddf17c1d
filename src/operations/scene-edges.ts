/** Finds the edges that show a surface's shape. They are only drawn, so float32 and a threshold will do. */

/** A mesh of few triangles is a polyhedron, all of whose edges matter; a finer one may stand for a curved surface. */
function creaseDegrees(triangles: number): number {
  return triangles <= 400 ? 1 : 30;
}

export interface FeatureEdges {
  creases: Uint32Array;
  rims: Uint32Array;
}

/** Corner c of the triangle list starts the edge that ends at the next corner of its triangle. */
function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** A triangle thinner than this share of its distance from the origin has lost its direction to float32. */
const THINNEST = 2 ** -17;

/** Zero for a triangle too thin to have one. */
function unitNormals(positions: Float32Array, triangles: Uint32Array): Float32Array {
  const normals = new Float32Array(triangles.length);
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 3 * triangles[i];
    const b = 3 * triangles[i + 1];
    const c = 3 * triangles[i + 2];
    let squared = 0;
    let sides = 0;
    let reach = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const component =
        (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
        (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
      normals[i + axis] = component;
      squared += component * component;
      sides += (positions[b + axis] - positions[a + axis]) ** 2 + (positions[c + axis] - positions[a + axis]) ** 2;
      reach += positions[a + axis] ** 2;
    }
    const factor = squared > THINNEST ** 2 * sides * (reach + sides) ? 1 / Math.sqrt(squared) : 0;
    for (let axis = 0; axis < 3; axis++) normals[i + axis] *= factor;
  }
  return normals;
}

/** Chains the corners by the lower vertex of their edge: `first[vertex]`, then `next[corner]`, until −1. */
function chainByLowerVertex(triangles: Uint32Array, vertices: number): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(vertices).fill(-1);
  const next = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const low = Math.min(triangles[corner], triangles[nextCorner(corner)]);
    next[corner] = first[low];
    first[low] = corner;
  }
  return { first, next };
}

/** A bend of less than this is a crease only as part of a longer line. */
const SHARP_COSINE = Math.cos(Math.PI / 3);

const FRAYED_EDGES = 6;

/** A curved surface bends past the threshold here and there, and those short loose creases would look like scratches. */
function withoutLooseEnds(firm: number[], shallow: number[], rims: number[], vertices: number): Uint32Array {
  const degrees = new Uint32Array(vertices);
  for (const list of [firm, shallow, rims]) for (const vertex of list) degrees[vertex]++;
  let kept = shallow;
  for (let round = 0; round < FRAYED_EDGES; round++) {
    const ends = kept;
    const isLoose = (_: number, i: number): boolean => degrees[ends[i]] === 1 || degrees[ends[i ^ 1]] === 1;
    kept = ends.filter((vertex, i) => !isLoose(vertex, i));
    for (const vertex of ends.filter(isLoose)) degrees[vertex]--;
  }
  return Uint32Array.from(firm.concat(kept));
}

/** Instead of a twin: all the triangles at the edge coincide, or they part in more than two directions. */
const NO_TWIN = -1;
const BRANCHED = -2;

export function featureEdges(
  positions: Float32Array,
  triangles: Uint32Array,
  classIds?: Uint32Array,
  degrees = creaseDegrees(triangles.length / 3),
): FeatureEdges {
  const vertices = positions.length / 3;
  const creaseCosine = Math.cos((degrees * Math.PI) / 180);
  const sharpCosine = degrees > 1 ? SHARP_COSINE : creaseCosine;
  const normals = unitNormals(positions, triangles);
  const { first, next } = chainByLowerVertex(triangles, vertices);
  const higherEnd = (corner: number): number => Math.max(triangles[corner], triangles[nextCorner(corner)]);
  const apexOf = (corner: number): number => triangles[nextCorner(nextCorner(corner))];
  const hasNormal = (f: number): boolean => normals[f] !== 0 || normals[f + 1] !== 0 || normals[f + 2] !== 0;

  /** The cosine of the bend; −1 for any other reason to draw the edge. A sheet with two sides counts as one. */
  function flatness(corner: number, twin: number, isDoubled: boolean): number {
    if (twin < 0) return -1;
    const f = corner - (corner % 3);
    const g = twin - (twin % 3);
    if (classIds && !isDoubled && classIds[f / 3] !== classIds[g / 3]) return -1;
    if (!hasNormal(f) || !hasNormal(g)) return 1;
    const cosine = normals[f] * normals[g] + normals[f + 1] * normals[g + 1] + normals[f + 2] * normals[g + 2];
    return isDoubled && triangles[corner] === triangles[twin] ? -cosine : cosine;
  }

  // Indexed by an edge's higher vertex, and valid while its lower vertex is being visited.
  const uses = new Uint32Array(vertices);
  const firstApex = new Uint32Array(vertices);
  const twins = new Int32Array(vertices);

  function countUse(corner: number): void {
    const high = higherEnd(corner);
    const twin = twins[high];
    if (uses[high]++ === 0) {
      firstApex[high] = apexOf(corner);
      twins[high] = NO_TWIN;
    } else if (apexOf(corner) !== firstApex[high] && twin !== BRANCHED) {
      twins[high] = twin === NO_TWIN || apexOf(twin) === apexOf(corner) ? corner : BRANCHED;
    }
  }

  const firm: number[] = [];
  const shallow: number[] = [];
  const rims: number[] = [];
  for (let low = 0; low < vertices; low++) {
    for (let corner = first[low]; corner >= 0; corner = next[corner]) countUse(corner);
    for (let corner = first[low]; corner >= 0; corner = next[corner]) {
      const high = higherEnd(corner);
      const count = uses[high];
      uses[high] = 0;
      if (count === 0 || high === low) continue;
      const cosine = flatness(corner, twins[high], count > 2);
      if (count === 1) rims.push(low, high);
      else if (cosine < creaseCosine) (cosine < sharpCosine ? firm : shallow).push(low, high);
    }
  }
  return { creases: withoutLooseEnds(firm, shallow, rims, vertices), rims: Uint32Array.from(rims) };
}
