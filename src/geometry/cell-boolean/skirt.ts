/**
 * A surface that ends within a cell does not divide it, and a face cannot have one cell on both sides. So the surface is
 * continued beyond its rim by a skirt, which counts only in those cells. Its shape is a matter of choice, not of exactness.
 */
import { edgeRingsOf, nextInTriangle, previousInTriangle } from '../mesh/edge-rings';
import { joinedMeshes, mapAxes, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { weld } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import type { SurfaceOperand } from './plan';

/** Where the ways out from two edges agree less than this, their corner is sharp. */
const SHARP = 0.3;

/** One end of an edge of the rim. */
interface End {
  vertex: number;
  /** Towards the other end, and away from the edge's triangle in its plane. */
  along: Vec3;
  out: Vec3;
  /** Where the skirt goes from here. */
  way: Vec3;
}

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a: Vec3, b: Vec3, factor = 1): Vec3 => mapAxes((axis) => a[axis] + factor * b[axis]);
const unit = (a: Vec3, sign = 1): Vec3 => mapAxes((axis) => (sign * a[axis]) / Math.hypot(...a));

/** The skirt is a last part, `width` wide. */
export function withSkirt(operand: SurfaceOperand, width: number, arena: Arena): SurfaceOperand {
  const { positions, triangles } = weld(operand.mesh, arena);
  const edges = rimOf(positions, triangles, arena);
  const tip = ({ vertex }: End, way: Vec3): Vec3 => plus(vertexAt(positions, vertex), way, width);
  const corners: Vec3[][] = [];
  for (const [first, second] of cornersOf(edges)) {
    const isConvex = dot(first.out, second.along) < 0;
    if (dot(first.out, second.out) > SHARP) first.way = second.way = unit(plus(first.out, second.out));
    else if (!isConvex) first.way = second.way = unit(plus(first.along, second.along));
    else {
      const middle = tip(first, unit(plus(first.along, second.along), -1));
      for (const end of [first, second]) corners.push([vertexAt(positions, end.vertex), tip(end, end.out), middle]);
    }
  }
  for (const [from, to] of edges) {
    const [a, b] = [from, to].map(({ vertex }) => vertexAt(positions, vertex));
    corners.push([b, a, tip(from, from.way)], [b, tip(from, from.way), tip(to, to.way)]);
  }
  const added = Float64Array.from(corners.filter((triangle) => triangle.flat().every(Number.isFinite)).flat(2));
  const mesh = joinedMeshes([
    operand.mesh,
    { positions: added, triangles: new Uint32Array(added.length / 3).map((_, i) => i) },
  ]);
  const skirt = operand.partNames.length;
  const partOf = new Int32Array(mesh.triangles.length / 3).fill(skirt);
  partOf.set(operand.partOf);
  return { ...operand, mesh, partOf, partNames: [...operand.partNames, ''], skirt };
}

/** The edges that have one triangle. */
function rimOf(positions: Float64Array, triangles: Uint32Array, arena: Arena): [End, End][] {
  const rings = edgeRingsOf(triangles, positions.length / 3, arena);
  const edges: [End, End][] = [];
  for (let h = 0; h < rings.length; h++) {
    if (rings[h] !== h) continue;
    const [from, to, apex] = [h, nextInTriangle(h), previousInTriangle(h)].map((at) => triangles[at]);
    const along = unit(plus(vertexAt(positions, to), vertexAt(positions, from), -1));
    const slant = plus(vertexAt(positions, from), vertexAt(positions, apex), -1);
    const out = unit(plus(slant, along, -dot(slant, along)));
    if (!out.every(Number.isFinite)) continue;
    edges.push([
      { vertex: from, along, out, way: out },
      { vertex: to, along: unit(along, -1), out, way: out },
    ]);
  }
  return edges;
}

/** The two ends at each vertex that has just two. */
function cornersOf(edges: readonly End[][]): End[][] {
  const ends = new Map<number, End[]>();
  for (const end of edges.flat()) ends.set(end.vertex, [...(ends.get(end.vertex) ?? []), end]);
  return [...ends.values()].filter(({ length }) => length === 2);
}
