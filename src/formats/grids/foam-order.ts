/** Whether the mesh of an OpenFOAM case is a given grid, and which of the grid's cells each of its cells is. */
import { type CellMesh, NO_CELL } from '../../geometry/cells/cell-mesh';
import { cellCounts, type Grid } from '../../geometry/mesh/grid';
import { boundsOf, mapAxes, vertexAt } from '../../geometry/mesh/surface-mesh';
import { counted, describePoint, Refusal, type Warning } from '../../geometry/runtime/problems';

/** A mesh in text may have only six digits. */
const ROUNDING = 1e-5;
/** As shares of a cell's width: no rounding excuses more than the first, and more than the second is told. */
const MOST_MISS = 0.01;
const NOTABLE_MISS = 1e-6;

export interface CellOrder {
  /** For each cell of the mesh, its index in the grid. */
  order: Int32Array;
  warnings: Warning[];
}

function nearestPlane(planes: Float64Array, x: number): number {
  let low = 0;
  let high = planes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (planes[middle] <= x) low = middle;
    else high = middle;
  }
  return x - planes[low] <= planes[high] - x ? low : high;
}

function narrowerWidthAt(planes: Float64Array, plane: number): number {
  const below = plane > 0 ? planes[plane] - planes[plane - 1] : Infinity;
  return Math.min(below, plane + 1 < planes.length ? planes[plane + 1] - planes[plane] : Infinity);
}

function roundingOn(planes: Float64Array): number {
  return ROUNDING * Math.max(Math.abs(planes[0]), Math.abs(planes[planes.length - 1]));
}

/** The distinct coordinates of the points along an axis. Those that differ by mere rounding are one. */
function planesOfMesh(positions: Float64Array, axis: number): Float64Array {
  const all = new Float64Array(positions.length / 3).map((_, point) => positions[3 * point + axis]).sort();
  const least = 1e-4 * ROUNDING * (all[all.length - 1] - all[0]);
  return all.filter((x, i) => i === 0 || x - all[i - 1] > least);
}

/** The last width over the first, if the widths grow by a constant factor. */
function gradingOf(planes: Float64Array): number | undefined {
  const widths = planes.slice(1).map((plane, i) => plane - planes[i]);
  const ratio = Number((widths[widths.length - 1] / widths[0]).toPrecision(7));
  const fits = (grading: number): boolean =>
    widths.every((width, i) => Math.abs((widths[0] * grading ** (i / (widths.length - 1 || 1))) / width - 1) < 1e-3);
  return [1, ratio].find(fits);
}

/** What to ask for to get the mesh's own grid. */
function adviceFor({ positions, cellCount }: CellMesh): string {
  const planes = mapAxes((axis) => planesOfMesh(positions, axis));
  const [cells, bounds] = [cellCounts({ planes }), boundsOf(positions)];
  if (!bounds || cells[0] * cells[1] * cells[2] !== cellCount)
    return 'A field can be saved only for a mesh that fills a box with rows of cells along x, y and z.';
  const gradings = planes.map(gradingOf);
  // blockMesh leaves noise in the last digits.
  const flags = `--cells ${cells} --bounds ${bounds.map((x) => Number(x.toPrecision(14)))}`;
  if (gradings.includes(undefined))
    return "For the mesh's own grid, list its planes with --x-planes, --y-planes and --z-planes.";
  return `For the mesh's own grid, give ${flags}${gradings.every((ratio) => ratio === 1) ? '' : ` --grading ${gradings}`}.`;
}

class Matcher {
  /** As a share of a cell's width. */
  largestMiss = 0;

  constructor(
    private readonly mesh: CellMesh,
    private readonly grid: Grid,
    private readonly name: string,
  ) {}

  /** For each point, the number of its node of the grid, with x fastest. */
  nodes(): Float64Array {
    const { positions } = this.mesh;
    const nodes = new Float64Array(positions.length / 3);
    for (const axis of [2, 1, 0]) {
      const planes = this.grid.planes[axis];
      const rounding = roundingOn(planes);
      for (let point = 0; point < nodes.length; point++) {
        const plane = nearestPlane(planes, positions[3 * point + axis]);
        const miss = Math.abs(positions[3 * point + axis] - planes[plane]);
        const share = miss / narrowerWidthAt(planes, plane);
        if (miss > rounding || share > MOST_MISS) {
          const nearest = `${'xyz'[axis]} = ${planes[plane]}`;
          this.refuse(`Its point ${describePoint(vertexAt(positions, point))} misses the nearest plane, ${nearest}.`);
        }
        this.largestMiss = Math.max(this.largestMiss, share);
        nodes[point] = nodes[point] * planes.length + plane;
      }
    }
    return nodes;
  }

  /** The lowest and the highest node of each cell. */
  spans(nodes: Float64Array): [low: Float64Array, high: Float64Array] {
    const { faces, owner, neighbour, cellCount } = this.mesh;
    const low = new Float64Array(cellCount).fill(Infinity);
    const high = new Float64Array(cellCount);
    for (const sides of [owner, neighbour]) {
      for (let face = 0; face < sides.length; face++) {
        const cell = sides[face];
        for (let at = faces.starts[face]; cell !== NO_CELL && at < faces.starts[face + 1]; at++) {
          low[cell] = Math.min(low[cell], nodes[faces.corners[at]]);
          high[cell] = Math.max(high[cell], nodes[faces.corners[at]]);
        }
      }
    }
    return [low, high];
  }

  order(): Int32Array {
    const { cellCount } = this.mesh;
    const [nx, ny, nz] = cellCounts(this.grid);
    if (cellCount !== nx * ny * nz) this.refuse(`It has ${counted(cellCount, 'cell')}.`);
    const [low, high] = this.spans(this.nodes());
    const [row, layer] = [nx + 1, (nx + 1) * (ny + 1)];
    const taken = new Uint8Array(cellCount);
    return new Int32Array(cellCount).map((_, cell) => {
      const i = low[cell] % row;
      const j = Math.floor((low[cell] % layer) / row);
      const index = i + nx * (j + ny * Math.floor(low[cell] / layer));
      if (high[cell] - low[cell] !== 1 + row + layer || i === nx || j === ny || taken[index]++ > 0)
        this.refuse(`Its cell ${cell} is not one of the grid's.`);
      return index;
    });
  }

  private refuse(detail: string): never {
    throw otherMeshRefusal(this.name, this.grid, detail, adviceFor(this.mesh));
  }
}

export function otherMeshRefusal(file: string, grid: Grid, detail: string, remedy: string): Refusal {
  const [from, to] = [0, -1].map((end) => describePoint(mapAxes((axis) => grid.planes[axis].at(end) as number)));
  const reason = `The case's mesh is not this grid of ${cellCounts(grid).join(' × ')} cells from ${from} to ${to}. ${detail}`;
  return new Refusal({ code: 'different-mesh', file, reason, remedy });
}

/** The mesh may number its cells in any way. Throws a Refusal that names the field's file if it is not the grid. */
export function cellOrder(mesh: CellMesh, grid: Grid, name: string): CellOrder {
  const matcher = new Matcher(mesh, grid, name);
  const order = matcher.order();
  const miss = matcher.largestMiss.toExponential(1);
  const message = `${name}: The mesh's points miss the grid's by up to ${miss} of a cell's width, so alpha is off by about as much for the mesh's own cells.`;
  return { order, warnings: matcher.largestMiss > NOTABLE_MISS ? [{ code: 'mesh-off-grid', message }] : [] };
}
