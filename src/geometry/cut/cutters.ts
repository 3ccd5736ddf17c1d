import { firstAtPosition } from '../arrangement/point-registry';
import { FAR_CORNERS } from '../arrangement/soup';
import type { Space } from '../complex/flat-faces';
import { NAME_SIZE, nameEdgeAndPlane, nameThreePlanes } from '../exact/constructions';
import { type Coefficients, CuttingPlanes } from '../exact/cutting-planes';
import { exponentOf } from '../exact/integers';
import { nextAxis } from '../exact/orientation';
import type { PointSet } from '../exact/point-set';
import { cellCounts, type Grid } from '../mesh/grid';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { reachOf } from './cut-size';
import { enterPlane, Family } from './families';

/** What became of a plane that was asked for. */
export type PlaneFate = 'used' | 'repeated' | 'outside';

function layersOf({ planes }: Family, firstGiven: number): Int32Array {
  const layers = new Int32Array(planes.length + 1).fill(-1);
  for (let slab = 1; slab < planes.length; slab++) layers[slab] = layers[slab - 1] + +(planes[slab - 1] < firstGiven);
  return layers;
}

/** The planes of one cut, and the points that they make: one for each position, however many names it has. */
export class Cutters implements Space {
  readonly planes: CuttingPlanes;
  readonly points: PointSet;
  readonly firstFarPoint: number;
  /** The first three are normal to x, y and z. Their outermost planes bound the domain, beyond which no cell is made. */
  readonly families: Family[];
  /** For each axis, the id of the grid's first plane. The others follow it. */
  readonly firstOfGrid: number[];
  /** The id of the first of the other planes. */
  readonly firstGiven: number;
  readonly fates: PlaneFate[];
  /** For each axis, a plane far below everything, and one far above. */
  readonly frame: [low: number, high: number][];
  /** The number of the grid's boxes along each axis. */
  readonly counts: Vec3;
  /** For each axis and each slab of its family, the layer of the grid that it is in, or −1. */
  private readonly layers: Int32Array[];
  private readonly name = new Int32Array(NAME_SIZE);
  private readonly firstMade: number;
  private slots = new Int32Array(1024).fill(-1);

  /** The grid and the planes are in true coordinates. The points of `base` are no further out than `reach`. */
  constructor(
    base: PointSet,
    readonly exponent: number,
    reach: number,
    grid: Grid,
    given: readonly Coefficients[],
  ) {
    const planes = new CuttingPlanes(base, exponent);
    this.planes = planes;
    this.points = planes.points;
    const groups = grid.planes.map((levels, axis) => {
      const rising = Array.from(levels, (level) => planes.addLevel(axis, level));
      return { up: rising[0], rising };
    });
    this.firstOfGrid = groups.map(({ up }) => up);
    this.firstGiven = groups[2].up + groups[2].rising.length;
    const ids = given.map((plane) => planes.add(plane));
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
      const [x, y, z] = groups.map(({ rising }, axis) => rising[(corner >> axis) & 1 ? rising.length - 1 : 0]);
      return this.points.append(nameThreePlanes(this.name, x, y, z));
    });
    this.fates = ids.map((plane) => {
      const sides = corners.map((corner) => planes.side(plane, corner));
      if (!sides.includes(1) || !sides.includes(-1)) return 'outside';
      return enterPlane(planes, groups, plane) ? 'used' : 'repeated';
    });
    this.families = groups.map(({ up, rising }) => new Family(planes, up, rising));
    this.counts = cellCounts(grid);
    this.layers = mapAxes((axis) => layersOf(this.families[axis], this.firstGiven));
    const size = 2 ** (exponentOf(Math.max(reach, reachOf(grid))) + 1);
    this.frame = [0, 1, 2].map((axis) => [planes.addLevel(axis, -2 * size), planes.addLevel(axis, 2 * size)]);
    this.firstFarPoint = this.points.count;
    for (let axis = 0; axis < 3; axis++) this.addFarPoints(axis, size);
    this.firstMade = this.points.count;
  }

  private addFarPoints(axis: number, size: number): void {
    const { planes } = this;
    for (let corner = 0; corner < 3; corner++) {
      const first = planes.addLevel(nextAxis(axis), size * FAR_CORNERS[2 * corner]);
      const second = planes.addLevel(nextAxis(nextAxis(axis)), size * FAR_CORNERS[2 * corner + 1]);
      this.points.append(nameThreePlanes(this.name, this.frame[axis][0], first, second));
    }
  }

  /** The index of the grid's box that holds these slabs of the first three families, or −1 beyond the domain. */
  gridBoxOf(x: number, y: number, z: number): number {
    const { layers, counts } = this;
    const i = layers[0][x];
    const j = layers[1][y];
    const k = layers[2][z];
    return (i | j | k) < 0 ? -1 : i + counts[0] * (j + counts[1] * k);
  }

  /** The point where the edge between two of the first points crosses a plane. */
  onEdge(from: number, to: number, plane: number): number {
    return this.pointNamed(nameEdgeAndPlane(this.name, from, to, plane));
  }

  onPlanes(first: number, second: number, third: number): number {
    return this.pointNamed(nameThreePlanes(this.name, first, second, third));
  }

  /** An edge is only cut between its ends, and a line between the points on it, so no first point is made again. */
  private pointNamed(name: Int32Array): number {
    const { points } = this;
    if (2 * (points.count - this.firstMade) > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length).fill(-1);
      for (let point = this.firstMade; point < points.count; point++) firstAtPosition(points, this.slots, point);
    }
    const point = points.append(name);
    const first = firstAtPosition(points, this.slots, point);
    if (first !== point) points.dropLast();
    return first;
  }
}
