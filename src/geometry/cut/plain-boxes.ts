/** Adds the boxes that the surface does not touch to the cells of those that it does, in the order of the grid. */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { nextAxis } from '../exact/orientation';
import { cellCounts, type Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import { firstNotBelow } from '../runtime/sorted';

/** The cells of the touched boxes, and what they tell of the others. */
export interface TouchedCells {
  mesh: CellMesh;
  /** 1 for each touched box. */
  marks: Uint8Array;
  /** For each cell, its box. They are rising. */
  boxes: Float64Array;
  /** For each face, the plain box beyond it, or NO_CELL. */
  beyond: Int32Array;
  /** For each cell, INSIDE or OUTSIDE. */
  sides: Uint8Array;
}

export interface AllBoxes {
  /** It has no fields. The earlier points and faces keep their ids. */
  mesh: CellMesh;
  /** For each earlier cell, its new id. */
  moved: Int32Array;
  /** For each box that is plain and kept, 1 + its side. Else 0. In the arena, like `cellOf`. */
  plainSides: Uint8Array;
  /** For each such box, its cell. */
  cellOf: Int32Array;
  /** For each new face, the side of the domain that it is in, from 0 for the low x to 5 for the high z. Else −1. */
  borders: Int8Array;
}

export function withPlainBoxes(touched: TouchedCells, grid: Grid, arena: Arena): AllBoxes {
  const plainSides = sidesOfPlainBoxes(touched, grid, arena);
  const cellOf = arena.take(Int32Array, plainSides.length);
  const moved = new Int32Array(touched.boxes.length);
  let cellCount = 0;
  for (let box = 0, cell = 0; box < plainSides.length; box++) {
    if (plainSides[box]) cellOf[box] = cellCount++;
    for (; cell < moved.length && touched.boxes[cell] === box; cell++) moved[cell] = cellCount++;
  }
  const builder = new BoxBuilder(touched, grid, plainSides, cellOf, arena);
  builder.adopt(moved);
  builder.addBoxes();
  return { mesh: { ...builder.mesh, cellCount }, moved, plainSides, cellOf, borders: builder.borders };
}

/** A plain box is on the side of the box before it, or of the face that it shares with that one. */
function sidesOfPlainBoxes({ mesh, marks, beyond, sides }: TouchedCells, grid: Grid, arena: Arena): Uint8Array {
  const [nx, ny] = cellCounts(grid);
  const plainSides = arena.filled(Uint8Array, marks.length);
  for (let face = 0; face < beyond.length; face++)
    if (beyond[face] !== NO_CELL) plainSides[beyond[face]] = 1 + sides[mesh.owner[face]];
  for (let row = 0; row < marks.length; row += nx) {
    const before = row % (nx * ny) === 0 ? row - nx * ny : row - nx;
    if (!marks[row] && !marks[before]) plainSides[row] = plainSides[before];
    for (let box = row + 1; box < row + nx; box++)
      if (!marks[box] && !marks[box - 1]) plainSides[box] = plainSides[box - 1];
  }
  return plainSides;
}

class BoxBuilder {
  readonly mesh: CellMesh;
  readonly borders: Int8Array;
  private readonly counts: number[];
  /** How far apart neighbours along each axis are: among the boxes, and among their corners. */
  private readonly boxSteps: number[];
  private readonly nodeSteps: number[];
  /** For each corner of the grid, its point or −1. */
  private readonly nodes: Int32Array;
  private readonly place = new Int32Array(3);
  private pointCount: number;
  private faceCount: number;

  constructor(
    private readonly touched: TouchedCells,
    private readonly grid: Grid,
    private readonly plainSides: Uint8Array,
    private readonly cellOf: Int32Array,
    arena: Arena,
  ) {
    const [nx, ny, nz] = cellCounts(grid);
    this.counts = [nx, ny, nz];
    this.boxSteps = [1, nx, nx * ny];
    this.nodeSteps = [1, nx + 1, (nx + 1) * (ny + 1)];
    this.nodes = arena.filled(Int32Array, this.nodeSteps[2] * (nz + 1), -1);
    const { positions, faces, owner } = touched.mesh;
    this.pointCount = positions.length / 3;
    this.faceCount = owner.length;
    this.findKnownNodes();
    let added = 0;
    this.forEachFace(() => added++);
    this.borders = new Int8Array(added);
    this.mesh = {
      ...touched.mesh,
      faces: {
        starts: new Uint32Array(owner.length + added + 1),
        corners: new Uint32Array(faces.corners.length + 4 * added),
      },
      owner: new Int32Array(owner.length + added),
      neighbour: new Int32Array(owner.length + added),
    };
  }

  /** A corner that a plain box shares with a touched one is on some face between the two kinds. */
  private findKnownNodes(): void {
    const { beyond, mesh } = this.touched;
    const { starts, corners } = mesh.faces;
    for (let face = 0; face < beyond.length; face++) {
      for (let at = starts[face]; beyond[face] !== NO_CELL && at < starts[face + 1]; at++) {
        let node = 0;
        for (let axis = 0; axis < 3; axis++)
          node += this.nodeSteps[axis] * firstNotBelow(this.grid.planes[axis], mesh.positions[3 * corners[at] + axis]);
        this.nodes[node] = corners[at];
      }
    }
  }

  /** Copies the earlier faces, turning those whose new neighbour is the lower cell. */
  adopt(moved: Int32Array): void {
    const { beyond, mesh: earlier } = this.touched;
    const { faces, owner, neighbour } = this.mesh;
    faces.starts.set(earlier.faces.starts);
    faces.corners.set(earlier.faces.corners);
    for (let face = 0; face < beyond.length; face++) {
      owner[face] = moved[earlier.owner[face]];
      neighbour[face] = earlier.neighbour[face] === NO_CELL ? NO_CELL : moved[earlier.neighbour[face]];
      if (beyond[face] === NO_CELL) continue;
      const plain = this.cellOf[beyond[face]];
      if (plain < owner[face]) faces.corners.subarray(faces.starts[face], faces.starts[face + 1]).reverse();
      neighbour[face] = Math.max(plain, owner[face]);
      owner[face] = Math.min(plain, owner[face]);
    }
  }

  addBoxes(): void {
    this.forEachFace((box, axis, high) => this.addFace(box, axis, high));
    const { nodes, grid } = this;
    const firstNew = this.touched.mesh.positions.length / 3;
    const positions = new Float64Array(3 * this.pointCount);
    positions.set(this.touched.mesh.positions);
    const [x, y, z] = grid.planes;
    for (let k = 0, node = 0; k < z.length; k++) {
      for (let j = 0; j < y.length; j++) {
        for (let i = 0; i < x.length; i++, node++) {
          if (nodes[node] < firstNew) continue;
          positions[3 * nodes[node]] = x[i];
          positions[3 * nodes[node] + 1] = y[j];
          positions[3 * nodes[node] + 2] = z[k];
        }
      }
    }
    this.mesh.positions = positions;
  }

  /** The faces of kept plain boxes that no touched box has, each once. `place` has the box's three indices. */
  private forEachFace(visit: (box: number, axis: number, high: number) => void): void {
    const { counts, boxSteps, place, plainSides } = this;
    for (let k = 0, box = 0; k < counts[2]; k++) {
      for (let j = 0; j < counts[1]; j++) {
        for (let i = 0; i < counts[0]; i++, box++) {
          if (!plainSides[box]) continue;
          place[0] = i;
          place[1] = j;
          place[2] = k;
          for (let axis = 0; axis < 3; axis++) {
            if (place[axis] === 0) visit(box, axis, 0);
            if (place[axis] + 1 === counts[axis] || plainSides[box + boxSteps[axis]]) visit(box, axis, 1);
          }
        }
      }
    }
  }

  private addFace(box: number, axis: number, high: number): void {
    const { place, nodeSteps, cellOf } = this;
    const { faces, owner, neighbour } = this.mesh;
    const face = this.faceCount++;
    const isInner = high === 1 && place[axis] + 1 < this.counts[axis];
    owner[face] = cellOf[box];
    neighbour[face] = isInner ? cellOf[box + this.boxSteps[axis]] : NO_CELL;
    this.borders[face - this.touched.beyond.length] = isInner ? -1 : 2 * axis + high;
    const node = place[0] + nodeSteps[1] * place[1] + nodeSteps[2] * place[2] + high * nodeSteps[axis];
    const first = nodeSteps[high ? nextAxis(axis) : nextAxis(nextAxis(axis))];
    const second = nodeSteps[high ? nextAxis(nextAxis(axis)) : nextAxis(axis)];
    const at = faces.starts[face];
    faces.corners[at] = this.pointAt(node);
    faces.corners[at + 1] = this.pointAt(node + first);
    faces.corners[at + 2] = this.pointAt(node + first + second);
    faces.corners[at + 3] = this.pointAt(node + second);
    faces.starts[face + 1] = at + 4;
  }

  private pointAt(node: number): number {
    if (this.nodes[node] < 0) this.nodes[node] = this.pointCount++;
    return this.nodes[node];
  }
}
