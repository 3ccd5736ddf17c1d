import { withRoom } from '../runtime/int-list';
import type { CellSurface } from './cell-surface';
import { PolygonCutter } from './polygon-cutter';

/** The areas of a cell's triangles below planes, in units squared. */
export class FaceCutter {
  /** The surface's points, about the origin. */
  private points: Float64Array = new Float64Array(96);
  private readonly cutter = new PolygonCutter();

  constructor(
    private readonly surface: CellSurface,
    private readonly unit: number,
  ) {}

  /** For the cell that is in the surface. */
  begin(origin: Float64Array): void {
    const { points, pointCount } = this.surface;
    this.points = withRoom(this.points, 3 * pointCount);
    for (let i = 0; i < 3 * pointCount; i++) this.points[i] = (points[i] - origin[i % 3]) / this.unit;
  }

  /** Of the triangle whose corners begin at `at`, below the planes that begin at `firstPlane` and fill the rest of `planes`. */
  areaBelow(at: number, planes: Float64Array, firstPlane: number): number {
    const { cutter, points } = this;
    const corners = this.surface.corners.items;
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++) cutter.points[3 * k + axis] = points[3 * corners[at + k] + axis];
    cutter.end = 9;
    cutter.keepBelow(planes, firstPlane);
    return cutter.area();
  }
}
