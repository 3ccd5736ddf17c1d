import { type CellMesh, cellData, NO_CELL } from '../cells/cell-mesh';
import { timesPowerOfTwo } from '../exact/integers';
import type { Arena } from '../runtime/arena';
import { IntList, lookedUp } from '../runtime/int-list';
import type { Complex } from './complex';
import { beyondEach } from './flat-faces';
import { PlaneFigure } from './plane-figure';

/** A complex in doubles. Its arrays are its own. */
export interface NearestCells {
  /** Each point is the double nearest to the exact one, and each face a simple polygon. An owner is the lower cell. */
  mesh: CellMesh;
  /** For each face, the half-face of the complex that its owner has there. A face with holes becomes several. */
  sources: Int32Array;
  /** For each point, its id in the complex. */
  pointIds: Int32Array;
  /** For each point, a bound on its distance from the exact one: 0 only if it is that point. */
  shifts: Float64Array;
  /** How many faces had holes, and became several. */
  openedFaces: number;
}

/** Faces between no two cells are left out. Points are numbered in the order in which the faces use them. */
export function nearestCells(complex: Complex, arena: Arena): NearestCells {
  return arena.scope(() => {
    const { points, sides, exponent } = complex;
    const { starts, corners, sources } = polygonsOf(complex);
    const numbers = arena.filled(Int32Array, points.count, -1);
    const used = new IntList();
    for (let at = 0; at < corners.length; at++) {
      if (numbers[corners[at]] < 0) {
        numbers[corners[at]] = used.length;
        used.push(corners[at]);
      }
      corners[at] = numbers[corners[at]];
    }
    const pointIds = used.drain();
    const positions = new Float64Array(3 * pointIds.length);
    const shifts = new Float64Array(pointIds.length);
    for (let i = 0; i < pointIds.length; i++) {
      for (let k = 0; k < 3; k++) positions[3 * i + k] = timesPowerOfTwo(points.coordinate(pointIds[i], k), exponent);
      shifts[i] = timesPowerOfTwo(points.roundingDistance(pointIds[i]), exponent);
    }
    const mesh: CellMesh = {
      positions,
      faces: { starts, corners },
      owner: lookedUp(sides, sources),
      neighbour: beyondEach(sides, sources),
      cellCount: complex.regions.length,
      ...cellData(),
    };
    return { mesh, sources, pointIds, shifts, openedFaces: runsIn(sources) };
  });
}

/** How many values come several times in a row. */
function runsIn(values: Int32Array): number {
  let runs = 0;
  for (let i = 1; i < values.length; i++) if (values[i] === values[i - 1] && values[i] !== values[i - 2]) runs++;
  return runs;
}

function polygonsOf(complex: Complex): { starts: Uint32Array; corners: Uint32Array; sources: Int32Array } {
  const { faces, sides } = complex;
  const figure = new PlaneFigure(complex);
  const [starts, corners, sources] = [new IntList(), new IntList(), new IntList()];
  corners.items = new Int32Array(faces.tails.length);
  let half = 0;
  const take = ({ items, length }: IntList): void => {
    starts.push(corners.length);
    sources.push(half);
    for (let i = 0; i < length; i++) corners.push(items[i]);
  };
  for (let face = 0; face < faces.planes.length; face++) {
    const behind = sides[2 * face];
    const ahead = sides[2 * face + 1];
    if (behind === ahead) continue;
    const isTurned = behind === NO_CELL || (ahead !== NO_CELL && ahead < behind);
    half = 2 * face + +isTurned;
    const first = faces.starts[face];
    if (faces.starts[face + 1] === first + 3) {
      const { tails, heads } = faces;
      const apex = tails[first + 1] === heads[first] ? tails[first + 2] : tails[first + 1];
      starts.push(corners.length);
      sources.push(half);
      if (isTurned) corners.push3(heads[first], tails[first], apex);
      else corners.push3(tails[first], heads[first], apex);
      continue;
    }
    figure.clear();
    for (let edge = faces.starts[face]; edge < faces.starts[face + 1]; edge++)
      figure.add(faces.tails[edge], faces.heads[edge], isTurned ? -1 : 1);
    figure.forEachPolygon(isTurned ? ~faces.planes[face] : faces.planes[face], take);
  }
  starts.push(corners.length);
  return { starts: new Uint32Array(starts.view()), corners: new Uint32Array(corners.view()), sources: sources.drain() };
}
