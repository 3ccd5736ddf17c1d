/** The kernel of every cell of a mesh, by the exact clipper that serves a single solid. */
import type { CellFaces } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { Cones } from '../cells/cell-volumes';
import { FaceSplitter } from '../cells/face-splitter';
import { type Dimension, intersectHalfSpaces } from '../convex/polytope';
import { HalfSpaces } from '../exact/half-spaces';
import type { Polygons } from '../mesh/polygons';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { chunkCount } from '../runtime/buckets';
import { type Context, singleThreadContext, type Task } from '../runtime/context';
import { CellPlanes } from './cell-planes';
import { roomyBox } from './kernel';
import { measurePolytope } from './measure';

const CELLS_PER_CHUNK = 200;

/** The test for convexity takes quadratic time, and beyond this many planes the clipper is quicker. */
const MOST_PLANES_TESTED = 64;

export interface CellKernels {
  /** −1 for no kernel, up to 3 for one with a volume. */
  dimensions: Int8Array;
  /** Each kernel's share of its cell's volume. */
  ratios: Float64Array;
}

interface CellJob extends CellFaces {
  positions: Float64Array;
  faces: Polygons;
  chunks: number;
}

function clipped(planes: SurfaceMesh, context: Context): { dimension: Dimension; volume: number } {
  const { arena } = context;
  return arena.scope(() => {
    const polytope = intersectHalfSpaces(new HalfSpaces(planes, roomyBox([planes]), arena), arena);
    const { dimension } = polytope;
    return { dimension, volume: dimension < 3 ? 0 : measurePolytope(polytope, context).volume };
  });
}

export const cellKernelsTask: Task<CellJob, CellKernels> = {
  name: 'cell-kernels',
  start({ positions, faces, starts, sides, chunks }) {
    const cones = new Cones(new FaceSplitter(positions));
    const planes = new CellPlanes(cones.splitter, faces);
    const context = singleThreadContext();
    const load = (cell: number): void => {
      planes.clear();
      if (starts[cell] < starts[cell + 1]) cones.begin(faces.corners[faces.starts[sides[starts[cell]] >>> 1]]);
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        cones.addSide(faces, sides[at]);
        planes.addSide(sides[at]);
      }
    };
    return (chunk) => {
      const [first, end] = [chunk, chunk + 1].map((k) => Math.floor((k * (starts.length - 1)) / chunks));
      const dimensions = new Int8Array(end - first).fill(-1);
      const ratios = new Float64Array(end - first);
      for (let i = 0; i < ratios.length; i++) {
        load(first + i);
        const bulge = planes.count > MOST_PLANES_TESTED ? 1 : planes.bulge();
        // A flat cell has no inside, and so no kernel.
        if (bulge === 0) continue;
        const kernel = bulge > 0 ? clipped(planes.mesh, context) : undefined;
        dimensions[i] = kernel?.dimension ?? 3;
        if (!kernel) ratios[i] = 1;
        else if (kernel.volume > 0) ratios[i] = kernel.volume / Math.max(kernel.volume, cones.sixVolumes / 6);
      }
      return { dimensions, ratios };
    };
  },
};

/** The result of a cell that is not closed means nothing. */
export function cellKernels(cells: CellMesh, { starts, sides }: CellFaces, context: Context): CellKernels {
  const { arena } = context;
  const chunks = chunkCount(cells.cellCount, CELLS_PER_CHUNK);
  const parts = arena.scope(() => {
    const faces = { starts: arena.copyOf(cells.faces.starts), corners: arena.copyOf(cells.faces.corners) };
    const job = {
      positions: arena.copyOf(cells.positions),
      faces,
      starts: arena.copyOf(starts),
      sides: arena.copyOf(sides),
      chunks,
    };
    return context.map(cellKernelsTask, job, chunks);
  });
  const all = { dimensions: new Int8Array(cells.cellCount), ratios: new Float64Array(cells.cellCount) };
  let at = 0;
  for (const { dimensions, ratios } of parts) {
    all.dimensions.set(dimensions, at);
    all.ratios.set(ratios, at);
    at += ratios.length;
  }
  return all;
}
