/** Normals in a cell mesh: the least-squares gradient of the fraction over the cells that share a point. */
import type { CellFaces } from '../cells/cell-faces';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import type { Vec3 } from '../mesh/surface-mesh';
import { cross, dot } from '../mesh/vectors';
import { weld } from '../mesh/weld';
import { accumulate, type Buckets } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import type { CellFrames } from './cell-frames';

/** This share of the trace, added to the diagonal, leaves a mesh one cell thick with no gradient across itself. */
const RIDGE = 1e-3;
/** A gradient this small beside its terms is only their rounding error. */
const NOISE = 2 ** -30;

export interface GradientNormals {
  /** Of length 1, towards less alpha. */
  normals: Float64Array;
  /** Among the cut cells. */
  neighbours: Buckets;
  /** The cells round which the field does not vary at all. Their normal is +z. */
  unguided: number[];
}

/** The cells round one cut cell at a time. */
class Surroundings {
  readonly cells = new IntList();
  private readonly corners: Uint32Array;
  /** For each point of a cut cell, its cells, some several times. */
  private readonly atPoints: Buckets;
  private readonly pointMarks: Int32Array;
  private readonly cellMarks: Int32Array;

  constructor(
    private readonly mesh: CellMesh,
    private readonly cellFaces: CellFaces,
    cuts: Uint32Array,
  ) {
    const { positions, faces, neighbour } = mesh;
    // Where each cell has points of its own, only their positions tell the neighbours.
    const isLoose = neighbour.every((cell) => cell === NO_CELL);
    this.corners = isLoose ? weld({ positions, triangles: faces.corners }).triangles : faces.corners;
    this.pointMarks = new Int32Array(positions.length / 3);
    this.cellMarks = new Int32Array(mesh.cellCount);
    for (const cell of cuts) this.eachNewPoint(cell, -1, () => {});
    const starts = new Int32Array(this.pointMarks.length + 1);
    this.eachIncidence((point) => starts[point]++);
    accumulate(starts);
    const items = new Int32Array(starts[starts.length - 1]);
    this.eachIncidence((point, cell) => {
      items[--starts[point]] = cell;
    });
    this.atPoints = { starts, items };
  }

  /** Once for each cell. */
  select(cell: number): void {
    const {
      cells,
      cellMarks,
      atPoints: { starts, items },
    } = this;
    cells.length = 0;
    cellMarks[cell] = cell + 1;
    this.eachNewPoint(cell, cell + 1, (point) => {
      for (let at = starts[point]; at < starts[point + 1]; at++) {
        if (cellMarks[items[at]] !== cell + 1) cells.push(items[at]);
        cellMarks[items[at]] = cell + 1;
      }
    });
  }

  private eachNewPoint(cell: number, mark: number, visit: (point: number) => void): void {
    const { cellFaces, corners, pointMarks } = this;
    const { starts } = this.mesh.faces;
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
      const face = cellFaces.sides[at] >>> 1;
      for (let i = starts[face]; i < starts[face + 1]; i++) {
        if (pointMarks[corners[i]] !== mark) visit(corners[i]);
        pointMarks[corners[i]] = mark;
      }
    }
  }

  private eachIncidence(visit: (point: number, cell: number) => void): void {
    const { corners, pointMarks } = this;
    const {
      faces: { starts },
      owner,
      neighbour,
    } = this.mesh;
    for (let face = 0; face < owner.length; face++) {
      for (let i = starts[face]; i < starts[face + 1]; i++) {
        if (pointMarks[corners[i]] === 0) continue;
        visit(corners[i], owner[face]);
        if (neighbour[face] !== NO_CELL) visit(corners[i], neighbour[face]);
      }
    }
  }
}

/**
 * The mean of the corners of each cell's faces, in multiples of `unit` from the mesh's first point, found when asked
 * for.
 */
class Centres {
  readonly values: Float64Array;
  private readonly known: Uint8Array;

  constructor(
    private readonly mesh: CellMesh,
    private readonly cellFaces: CellFaces,
    private readonly unit: number,
  ) {
    this.values = new Float64Array(3 * mesh.cellCount);
    this.known = new Uint8Array(mesh.cellCount);
  }

  find(cell: number): void {
    if (this.known[cell]) return;
    this.known[cell] = 1;
    const { cellFaces, values } = this;
    const {
      positions,
      faces: { starts, corners },
    } = this.mesh;
    let count = 0;
    for (let at = cellFaces.starts[cell]; at < cellFaces.starts[cell + 1]; at++) {
      const face = cellFaces.sides[at] >>> 1;
      for (let i = starts[face]; i < starts[face + 1]; i++, count++)
        for (let axis = 0; axis < 3; axis++)
          values[3 * cell + axis] += positions[3 * corners[i] + axis] - positions[axis];
    }
    for (let axis = 0; axis < 3; axis++) values[3 * cell + axis] /= count * this.unit;
  }
}

/**
 * The direction of falling alpha, in the cell's frame. Midway in a thin sheet it is that of the steepest step. Zero if
 * nothing varies.
 */
function descentAt(
  cell: number,
  around: IntList,
  alpha: Float64Array,
  centres: Centres,
  frames: CellFrames,
  cut: number,
): Vec3 {
  const rows: Vec3[] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  const pull: Vec3 = [0, 0, 0];
  const step: Vec3 = [0, 0, 0];
  let steepest: Vec3 = [0, 0, 0];
  let mostSlope = 0;
  // Sums for the weighted means. The fit need not pass through the cell's own value, which would tilt it at a wall.
  const steps: Vec3 = [0, 0, 0];
  let drops = 0;
  let weights = 0;
  let ownWeight = 0;
  centres.find(cell);
  for (let at = 0; at < around.length; at++) {
    const other = around.items[at];
    centres.find(other);
    frames.step(cut, centres.values, 3 * cell, 3 * other, step);
    const squared = dot(step, step);
    const drop = alpha[cell] - Math.min(Math.max(alpha[other], 0), 1);
    if (!(squared > 0) || Number.isNaN(drop)) continue;
    drops += drop / squared;
    weights += 1 / squared;
    ownWeight = Math.max(ownWeight, 2 / squared);
    for (let i = 0; i < 3; i++) {
      steps[i] += step[i] / squared;
      pull[i] += (drop * step[i]) / squared;
      for (let j = 0; j < 3; j++) rows[i][j] += (step[i] * step[j]) / squared;
    }
    const slope = Math.abs(drop) / Math.sqrt(squared);
    if (slope <= mostSlope) continue;
    mostSlope = slope;
    steepest = [drop * step[0], drop * step[1], drop * step[2]];
  }
  for (let i = 0; i < 3; i++) {
    const mean = steps[i] / (weights + ownWeight);
    pull[i] -= mean * drops;
    for (let j = 0; j < 3; j++) rows[i][j] -= mean * steps[j];
  }
  if (!(Math.sqrt(dot(pull, pull)) > NOISE * mostSlope)) return steepest;
  const ridge = RIDGE * (rows[0][0] + rows[1][1] + rows[2][2]);
  for (let i = 0; i < 3; i++) rows[i][i] += ridge;
  // Cramer's rule, without the positive determinant.
  return [dot(pull, cross(rows[1], rows[2])), dot(pull, cross(rows[2], rows[0])), dot(pull, cross(rows[0], rows[1]))];
}

/** `cuts` are rising cell ids, and `unit` is the length in which `frames` are given. */
export function gradientNormals(
  mesh: CellMesh,
  cellFaces: CellFaces,
  alpha: Float64Array,
  cuts: Uint32Array,
  frames: CellFrames,
  unit: number,
): GradientNormals {
  const surroundings = new Surroundings(mesh, cellFaces, cuts);
  const centres = new Centres(mesh, cellFaces, unit);
  const cutOf = new Int32Array(mesh.cellCount);
  for (let cut = 0; cut < cuts.length; cut++) cutOf[cuts[cut]] = cut + 1;
  const normals = new Float64Array(3 * cuts.length);
  const starts = new Int32Array(cuts.length + 1);
  const items = new IntList();
  const unguided: number[] = [];
  const around = surroundings.cells;
  cuts.forEach((cell, cut) => {
    surroundings.select(cell);
    for (let at = 0; at < around.length; at++) if (cutOf[around.items[at]] > 0) items.push(cutOf[around.items[at]] - 1);
    starts[cut + 1] = items.length;
    if (frames.setNormal(cut, normals, ...descentAt(cell, around, alpha, centres, frames, cut))) return;
    normals[3 * cut + 2] = 1;
    unguided.push(cell);
  });
  return { normals, neighbours: { starts, items: items.view() }, unguided };
}
