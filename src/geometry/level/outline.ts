/** The region within outlines in a plane, as triangles. Outlines may cross, touch, overlap and nest. */
import { NAME_SIZE, nameTwoEdges } from '../exact/constructions';
import { timesPowerOfTwo } from '../exact/integers';
import { nextAxis } from '../exact/orientation';
import { PlanarPoints } from '../exact/planar-points';
import { emptyMesh, type SurfaceMesh } from '../mesh/surface-mesh';
import { Welder } from '../mesh/weld';
import { Constraints } from '../planar/constraints';
import { insertAllPoints } from '../planar/insert-points';
import { Regions } from '../planar/regions';
import { Triangulation } from '../planar/triangulation';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { exponentOfPoints, plainPoints } from './scaled-surface';

export interface Outline {
  positions: Float64Array;
  /** Two vertex ids for each segment. As seen along the axis, as many arrive at each place as leave it. */
  segments: ArrayLike<number>;
  /** The plane is seen along this axis. */
  axis: number;
  /** With 'odd', directions do not matter, and an even number of segments must meet at each place. */
  inside: 'nonzero' | 'odd';
}

/** A triangle round everything within 2 of the origin. */
const RIM = [-37, -29, 41, -31, 3, 43];

/** The distinct ends as (u, v, 0) after the rim's corners, and for each of those its coordinate along the axis. */
function flattened(
  { positions, segments, axis }: Outline,
  exponent: number,
  arena: Arena,
): { flat: Float64Array; ends: Int32Array; along: number[] } {
  const u = nextAxis(axis);
  const v = nextAxis(u);
  const scale = 2 ** -exponent;
  const welder = new Welder(new Float64Array(3 * segments.length + 9), arena);
  for (let corner = 0; corner < 3; corner++) welder.add(RIM[2 * corner], RIM[2 * corner + 1], 0);
  const along = [0, 0, 0];
  const ends = Int32Array.from(segments, (vertex) => {
    const id = welder.add(scale * positions[3 * vertex + u], scale * positions[3 * vertex + v], 0);
    along[id] ??= positions[3 * vertex + axis];
    return id;
  });
  return { flat: welder.positions.subarray(0, 3 * welder.count), ends, along };
}

/** The triangles face along the axis. Where segments cross, the exact crossing is rounded. */
export function regionWithin(outline: Outline, arena: Arena): SurfaceMesh {
  if (outline.segments.length === 0) return emptyMesh();
  const exponent = exponentOfPoints(outline.positions);
  const { flat, ends, along } = arena.scope(() => flattened(outline, exponent, arena));
  const points = new PlanarPoints(plainPoints(flat));
  points.reset(2);
  for (let id = 0; 3 * id < flat.length; id++) points.add(id);
  const triangulation = new Triangulation(points);
  triangulation.reset();
  insertAllPoints(triangulation);

  const name = new Int32Array(NAME_SIZE);
  const rules = {
    addSteps: (a: number, b: number): number => (outline.inside === 'odd' ? (a + b) & 1 : a + b),
    crossing(line: number, other: number): number {
      const [a, b] = [ends[line], ends[line + 1]];
      const point = points.construct(nameTwoEdges(name, a, b, ends[other], ends[other + 1]));
      const i = Math.abs(flat[3 * b] - flat[3 * a]) > Math.abs(flat[3 * b + 1] - flat[3 * a + 1]) ? 0 : 1;
      const share = (points.coordinates[3 * point + i] - flat[3 * a + i]) / (flat[3 * b + i] - flat[3 * a + i]);
      along[point] = along[a] + share * (along[b] - along[a]);
      return point;
    },
  };
  const constraints = new Constraints(triangulation, rules);
  for (let at = 0; at < ends.length; at += 2) {
    points.markOnLine(ends[at], at);
    points.markOnLine(ends[at + 1], at);
    constraints.add(ends[at], ends[at + 1], at, 1);
  }
  const corners = new IntList();
  new Regions(triangulation, rules).emit({ triangle: (a, b, c) => corners.push3(a - 3, b - 3, c - 3) });

  const { axis } = outline;
  const positions = new Float64Array(3 * (points.count - 3));
  for (let point = 3, at = 0; point < points.count; point++, at += 3) {
    positions[at + nextAxis(axis)] = timesPowerOfTwo(points.coordinates[3 * point], exponent);
    positions[at + nextAxis(nextAxis(axis))] = timesPowerOfTwo(points.coordinates[3 * point + 1], exponent);
    positions[at + axis] = along[point];
  }
  return { positions, triangles: new Uint32Array(corners.view()) };
}
