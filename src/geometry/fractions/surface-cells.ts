/** The first pass: what the surface leaves in each cell that holds a piece of it (Pan et al., arXiv 2501.04744). */
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context, Task } from '../runtime/context';
import { withRoom } from '../runtime/int-list';
import { addToSum, valueOfSum } from '../runtime/sum';
import { keyOf, levelOf, type PaddedGrid } from './padded-grid';
import type { Piece } from './piece';
import { highestOf, lowestOf, TriangleCutter } from './triangle-cutter';

/** Bits 0 to 5 of a cell's flags are the faces whose interior a piece reaches, by a side or by lying in it. */
export const CUT = 1 << 6;
/** Shifted by this, a face's bit says that a wall lies in it and faces the cell. */
export const WALL_SHIFT = 7;

/** The flag, set by the sweep along an axis, of a cell whose high face is mostly solid. */
export function solidBeyond(axis: number): number {
  return (1 << 13) << axis;
}

/** The cells of some layers that hold a piece, by increasing key. Cells of the padding are among them. */
export interface SurfaceCells {
  keys: Int32Array;
  flags: Uint16Array;
  /** The signed volume between the cell's pieces and its high x face, as a share of the cell. Later, its alpha. */
  volumes: Float64Array;
  /** For each swept axis, the pieces' signed shadow along it, as a share of a face. Later, the low face's beta. */
  faces: Float64Array[];
}

interface SlabJob {
  mesh: SurfaceMesh;
  grid: PaddedGrid;
  /** 1 to sweep along x alone, which gives alpha; 3 for the face fractions too. */
  axes: number;
  /** The layers of cells along z in each chunk. */
  layers: number;
  /** Chunk c cuts the triangles `assigned[starts[c]]` up to, but without, `assigned[starts[c + 1]]`. */
  starts: Uint32Array;
  assigned: Uint32Array;
}

const CELLS_PER_CHUNK = 2 ** 19;
const TRIANGLES_PER_CHUNK = 2 ** 14;
/** A cell's volume and three shadows. */
const SUMS = 4;

/** Adds up pieces by cell, for one chunk at a time. */
class CellSums {
  firstKey = 0;
  private count = 0;
  /** For each cell of the chunk, its place in the arrays below, plus one. */
  private readonly slots: Int32Array;
  /** For each axis, the reciprocal of each slab's width. */
  private readonly scales: Float64Array[];
  private keys = new Int32Array(1024);
  private flags = new Int32Array(1024);
  private sums = new Float64Array(2 * SUMS * 1024);

  constructor(
    private readonly grid: PaddedGrid,
    layers: number,
  ) {
    this.slots = new Int32Array(layers * grid.strides[2]);
    this.scales = grid.planes.map((planes) => planes.subarray(1).map((high, slab) => 1 / (high - planes[slab])));
  }

  add(piece: Piece, cell: Int32Array, origin: Float64Array): void {
    const slot = this.slotOf(keyOf(this.grid, cell));
    const wall = piece.wall();
    this.flags[slot] |= wall === 0 ? CUT | piece.touchedFaces() : wall | (wall << WALL_SHIFT);

    // In units of the cell nothing overflows, and a cell of the padding flattens its pieces along its unbounded axis.
    const perX = this.scales[0][cell[0]];
    const perY = this.scales[1][cell[1]];
    const perZ = this.scales[2][cell[2]];
    const p = piece.points;
    const depth = perX === 0 ? 0 : (this.grid.planes[0][cell[0] + 1] - origin[0] - p[0]) * perX;
    let ux = (p[3] - p[0]) * perX;
    let uy = (p[4] - p[1]) * perY;
    let uz = (p[5] - p[2]) * perZ;
    let moment = 0;
    let alongX = 0;
    let alongY = 0;
    let alongZ = 0;
    for (let i = 6; i < 3 * piece.size; i += 3) {
      const vx = (p[i] - p[0]) * perX;
      const vy = (p[i + 1] - p[1]) * perY;
      const vz = (p[i + 2] - p[2]) * perZ;
      const shadow = uy * vz - uz * vy;
      moment += shadow * (ux + vx);
      alongX += shadow;
      alongY += uz * vx - ux * vz;
      alongZ += ux * vy - uy * vx;
      ux = vx;
      uy = vy;
      uz = vz;
    }
    const { sums } = this;
    addToSum(sums, SUMS * slot, (alongX * depth) / 2 - moment / 6);
    addToSum(sums, SUMS * slot + 1, alongX / 2);
    addToSum(sums, SUMS * slot + 2, alongY / 2);
    addToSum(sums, SUMS * slot + 3, alongZ / 2);
  }

  /** Hands over the chunk's cells, and is then empty. */
  drain(axes: number): SurfaceCells {
    const { count, slots, sums } = this;
    const keys = this.keys.slice(0, count).sort();
    const flags = new Uint16Array(count);
    const volumes = new Float64Array(count);
    const faces = Array.from({ length: axes }, () => new Float64Array(count));
    for (let i = 0; i < count; i++) {
      const slot = slots[keys[i] - this.firstKey] - 1;
      slots[keys[i] - this.firstKey] = 0;
      flags[i] = this.flags[slot];
      volumes[i] = valueOfSum(sums, SUMS * slot);
      for (let axis = 0; axis < axes; axis++) faces[axis][i] = valueOfSum(sums, SUMS * slot + 1 + axis);
    }
    this.flags.fill(0, 0, count);
    sums.fill(0, 0, 2 * SUMS * count);
    this.count = 0;
    return { keys, flags, volumes, faces };
  }

  private slotOf(key: number): number {
    const known = this.slots[key - this.firstKey];
    if (known > 0) return known - 1;
    if (this.count === this.keys.length) {
      this.keys = withRoom(this.keys, this.count + 1);
      this.flags = withRoom(this.flags, this.keys.length);
      this.sums = withRoom(this.sums, 2 * SUMS * this.keys.length);
    }
    this.keys[this.count] = key;
    this.slots[key - this.firstKey] = ++this.count;
    return this.count - 1;
  }
}

export const surfaceCellsTask: Task<SlabJob, SurfaceCells> = {
  name: 'surface-cells',
  start({ mesh, grid, axes, layers, starts, assigned }) {
    const sums = new CellSums(grid, layers);
    const cutter = new TriangleCutter(mesh, grid, (piece, cell, origin) => sums.add(piece, cell, origin));
    const { first, last } = cutter.wanted;
    for (let axis = axes; axis < 3; axis++) {
      first[axis]++;
      last[axis]--;
    }
    const [bottom, top] = [first[2], last[2]];
    return (chunk) => {
      first[2] = Math.max(bottom, chunk * layers);
      last[2] = Math.min(top, (chunk + 1) * layers - 1);
      sums.firstKey = chunk * layers * grid.strides[2];
      for (let i = starts[chunk]; i < starts[chunk + 1]; i++) cutter.cut(assigned[i]);
      return sums.drain(axes);
    };
  },
};

/** Whether a triangle may touch the grid, or cast a shadow on it along one of the swept axes. */
function matters(mesh: SurfaceMesh, face: number, { planes }: PaddedGrid, axes: number): boolean {
  let shadowsCast = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (lowestOf(mesh, face, axis) > planes[axis][planes[axis].length - 2]) return false;
    if (highestOf(mesh, face, axis) < planes[axis][1] && (axis >= axes || ++shadowsCast > 1)) return false;
  }
  return true;
}

/** Lists the triangles that each chunk must cut, in the mesh's order. */
function assignTriangles(job: Omit<SlabJob, 'starts' | 'assigned'>, chunks: number, { arena }: Context): SlabJob {
  const { mesh, grid, axes, layers } = job;
  const triangles = mesh.triangles.length / 3;
  const firstChunk = arena.take(Int32Array, triangles);
  const endChunk = arena.take(Int32Array, triangles);
  const starts = arena.filled(Uint32Array, chunks + 1);
  for (let face = 0; face < triangles; face++) {
    // A level on a plane counts for the layers on both sides, since a wall may go to either.
    firstChunk[face] = ((levelOf(grid.planes[2], lowestOf(mesh, face, 2)) - 1) >> 1) / layers;
    const lastLayer = levelOf(grid.planes[2], highestOf(mesh, face, 2)) >> 1;
    endChunk[face] = matters(mesh, face, grid, axes) ? lastLayer / layers + 1 : 0;
    for (let chunk = firstChunk[face]; chunk < endChunk[face]; chunk++) starts[chunk + 1]++;
  }
  for (let chunk = 0; chunk < chunks; chunk++) starts[chunk + 1] += starts[chunk];
  const assigned = arena.take(Uint32Array, starts[chunks]);
  const next = starts.slice();
  for (let face = 0; face < triangles; face++)
    for (let chunk = firstChunk[face]; chunk < endChunk[face]; chunk++) assigned[next[chunk]++] = face;
  return { ...job, starts, assigned };
}

/** The cells that hold surface, in chunks of layers. The chunks depend on the job alone, not on the threads. */
export function surfaceCells(mesh: SurfaceMesh, grid: PaddedGrid, axes: number, context: Context): SurfaceCells[] {
  const { arena } = context;
  const allLayers = grid.planes[2].length - 1;
  const work = grid.strides[3] / CELLS_PER_CHUNK + mesh.triangles.length / 3 / TRIANGLES_PER_CHUNK;
  const layers = Math.ceil(allLayers / Math.ceil(work));
  const chunks = Math.ceil(allLayers / layers);
  return arena.scope(() => {
    const shared = {
      positions: arena.take(Float64Array, mesh.positions.length),
      triangles: arena.take(Uint32Array, mesh.triangles.length),
    };
    shared.positions.set(mesh.positions);
    shared.triangles.set(mesh.triangles);
    const job = assignTriangles({ mesh: shared, grid, axes, layers }, chunks, context);
    return context.map(surfaceCellsTask, job, chunks);
  });
}
