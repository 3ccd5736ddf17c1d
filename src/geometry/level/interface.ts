/** The planar interface in each cut cell of a Cartesian grid. */
import { cellCounts, type Grid } from '../mesh/grid';
import { crossLength, unitOf } from '../mesh/measures';
import type { Buckets } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { firstNotBelow } from '../runtime/sorted';
import { boxOffset } from './box-plane';
import { CellFrames, setUnit } from './cell-frames';
import { type InterfacePolygons, PolygonList } from './polygon-list';
import { refineNormals } from './refine-normals';
import { youngsNormals } from './youngs';

export type { InterfacePolygons };

/** Normals of any length that point out of the material, three numbers for each of some cells. */
export interface GivenNormals {
  cells: ArrayLike<number>;
  normals: ArrayLike<number>;
}

/**
 * The cube's edges in the order in which a plane with a positive normal can cross them, as the lower corner (a bit for
 * each axis) and the edge's axis.
 */
const EDGE_CORNERS = [0, 1, 3, 2, 0, 2, 6, 4, 0, 4, 5, 1];
const EDGE_AXES = [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2];

/** The polygon in one cell at a time. */
class BoxSection {
  count = 0;
  readonly corners = new Float64Array(36);
  private readonly counts: number[];
  /** The cell's corner at the tip of its smaller part, and the opposite one. */
  private readonly near = new Float64Array(3);
  private readonly far = new Float64Array(3);
  /** The normal in the unit cube between these. */
  private readonly m = new Float64Array(3);

  constructor(private readonly grid: Grid) {
    this.counts = cellCounts(grid);
  }

  cut(cell: number, alpha: number, normals: Float64Array, index: number): void {
    const { near, far, m } = this;
    const way = alpha > 0.5 ? -1 : 1;
    let isMirrored = way < 0;
    for (let axis = 0, rest = cell; axis < 3; rest = Math.floor(rest / this.counts[axis++])) {
      const i = rest % this.counts[axis];
      const isReversed = way * normals[3 * index + axis] < 0;
      near[axis] = this.grid.planes[axis][isReversed ? i + 1 : i];
      far[axis] = this.grid.planes[axis][isReversed ? i : i + 1];
      m[axis] = Math.abs(normals[3 * index + axis] * (far[axis] - near[axis]));
      isMirrored = isMirrored !== isReversed;
    }
    const offset = boxOffset(m[0], m[1], m[2], Math.min(alpha, 1 - alpha));
    this.count = 0;
    for (let edge = 0; edge < 12; edge++) this.crossEdge(isMirrored ? 11 - edge : edge, offset);
  }

  /** Writes the centroid and the area, in multiples of `unit`. */
  measure(unit: number, patches: Float64Array, at: number): void {
    const { corners: p } = this;
    let area = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 3; i < 3 * this.count - 3; i += 3) {
      const bx = (p[i] - p[0]) / unit;
      const by = (p[i + 1] - p[1]) / unit;
      const bz = (p[i + 2] - p[2]) / unit;
      const cx = (p[i + 3] - p[0]) / unit;
      const cy = (p[i + 4] - p[1]) / unit;
      const cz = (p[i + 5] - p[2]) / unit;
      const part = crossLength(bx, by, bz, cx, cy, cz) / 2;
      area += part;
      x += part * (bx + cx);
      y += part * (by + cy);
      z += part * (bz + cz);
    }
    patches[at] = p[0] / unit + (x / (3 * area) || 0);
    patches[at + 1] = p[1] / unit + (y / (3 * area) || 0);
    patches[at + 2] = p[2] / unit + (z / (3 * area) || 0);
    patches[at + 3] = area;
  }

  private heightOf(corner: number): number {
    return (corner & 1) * this.m[0] + ((corner >> 1) & 1) * this.m[1] + (corner >> 2) * this.m[2];
  }

  private crossEdge(edge: number, offset: number): void {
    const { near, far, corners } = this;
    const corner = EDGE_CORNERS[edge];
    const along = EDGE_AXES[edge];
    const low = this.heightOf(corner);
    const high = this.heightOf(corner | (1 << along));
    if (!(low < offset && offset <= high)) return;
    const at = 3 * this.count++;
    for (let axis = 0; axis < 3; axis++) corners[at + axis] = (corner >> axis) & 1 ? far[axis] : near[axis];
    const share = (offset - low) / (high - low);
    corners[at + along] = share === 1 ? far[along] : near[along] + share * (far[along] - near[along]);
  }
}

function neighboursOf(grid: Grid, cells: Uint32Array): Buckets {
  const [nx, ny, nz] = cellCounts(grid);
  const starts = new Int32Array(cells.length + 1);
  const items = new IntList();
  cells.forEach((cell, cut) => {
    const i = cell % nx;
    const j = Math.floor(cell / nx) % ny;
    const k = Math.floor(cell / (nx * ny));
    for (let c = Math.max(k - 1, 0); c <= Math.min(k + 1, nz - 1); c++)
      for (let b = Math.max(j - 1, 0); b <= Math.min(j + 1, ny - 1); b++) {
        const row = nx * (b + ny * c);
        const last = row + Math.min(i + 1, nx - 1);
        for (
          let other = firstNotBelow(cells, row + Math.max(i - 1, 0));
          other < cells.length && cells[other] <= last;
          other++
        )
          if (other !== cut) items.push(other);
      }
    starts[cut + 1] = items.length;
  });
  return { starts, items: items.view() };
}

function framesOf(grid: Grid, cells: Uint32Array, unit: number): CellFrames {
  const [nx, ny] = cellCounts(grid);
  const width = (axis: number, i: number): number => (grid.planes[axis][i + 1] - grid.planes[axis][i]) / unit;
  const frames = new CellFrames(cells.length);
  cells.forEach((cell, cut) => {
    frames.setBox(
      cut,
      width(0, cell % nx),
      width(1, Math.floor(cell / nx) % ny),
      width(2, Math.floor(cell / (nx * ny))),
    );
  });
  return frames;
}

function normalsOf(grid: Grid, alpha: ArrayLike<number>, cells: Uint32Array, given?: GivenNormals): Float64Array {
  const normals = youngsNormals(grid, alpha, cells);
  if (given) {
    for (let i = 0; i < given.cells.length; i++) {
      const cut = firstNotBelow(cells, given.cells[i]);
      if (cells[cut] === given.cells[i])
        setUnit(normals, cut, given.normals[3 * i], given.normals[3 * i + 1], given.normals[3 * i + 2]);
    }
    return normals;
  }
  const section = new BoxSection(grid);
  const unit = unitOf(Float64Array.from([0, -1].flatMap((end) => grid.planes.map((planes) => planes.at(end) ?? 0))));
  const locate = (cut: number, current: Float64Array, patches: Float64Array): void => {
    section.cut(cells[cut], alpha[cells[cut]], current, cut);
    section.measure(unit, patches, 4 * cut);
  };
  refineNormals({ neighbours: neighboursOf(grid, cells), frames: framesOf(grid, cells, unit), locate }, normals);
  return normals;
}

/**
 * A convex polygon for each cell with 0 < alpha < 1, which cuts off that share of it. A cell without a given normal, or
 * with a zero one, takes its normal from the field.
 */
export function interfacePolygons(grid: Grid, alpha: ArrayLike<number>, given?: GivenNormals): InterfacePolygons {
  const found = new IntList();
  for (let cell = 0; cell < alpha.length; cell++) if (alpha[cell] > 0 && alpha[cell] < 1) found.push(cell);
  const cells = new Uint32Array(found.view());
  const normals = normalsOf(grid, alpha, cells, given);
  const section = new BoxSection(grid);
  const list = new PolygonList();
  cells.forEach((cell, cut) => {
    section.cut(cell, alpha[cell], normals, cut);
    const { corners, count } = section;
    for (let i = 0; i < 3 * count; i += 3) list.addCorner(corners[i], corners[i + 1], corners[i + 2]);
    list.close(cell);
  });
  return list.finish();
}
