/** Surfaces and cell meshes as VTK's cells and arrays, for both the legacy and the XML writer. */
import { cellFacesOf } from '../../geometry/cells/cell-faces';
import type { CellMesh, Group } from '../../geometry/cells/cell-mesh';
import { CELL_SHAPES, POLYHEDRON, shapedCellsOf } from '../../geometry/cells/cell-shapes';
import { LoopList } from '../../geometry/cells/loops';
import type { Polygons } from '../../geometry/mesh/polygons';
import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { IntList } from '../../geometry/runtime/int-list';
import type { Part, SurfaceOptions } from '../format';
import { coveringRuns } from '../parts';
import type { PieceWriter } from '../piece-writer';
import { concatenated, ofOneType } from './cell-list';
import { LINE, POLYGON, POLYHEDRON_TYPE, QUAD, SHAPE_TYPES, TRIANGLE, VERTEX } from './cell-types';
import type { CellList } from './dataset';
import { type Labels, labelsOf } from './labels';

const VALUES_PER_LINE = 9;

/** Indices are below 2³¹, so a Uint32Array is written as signed. */
export type Values = Float64Array | Int32Array | Uint32Array | Uint8Array;

export interface OutputArray {
  name: string;
  components: number;
  values: Values;
}

export interface Output {
  positions: Float64Array;
  cells: CellList;
  /** Of polygon data: the same cells, by kind. */
  polydata?: { vertices: Polygons; lines: Polygons; polygons: Polygons };
  pointArrays: OutputArray[];
  cellArrays: OutputArray[];
  fieldArrays: OutputArray[];
}

/** Ends with a line break. NaN and the infinities are spelled as C reads them. */
export function writeText(out: PieceWriter, values: Values): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isFinite(value)) out.number(value);
    else
      out.ascii(
        String(value)
          .slice(0, value < 0 ? 4 : 3)
          .toLowerCase(),
      );
    out.ascii((i + 1) % VALUES_PER_LINE === 0 || i + 1 === values.length ? '\n' : ' ');
  }
}

function labelArrays({ fields, constants }: Labels): Pick<Output, 'cellArrays' | 'fieldArrays'> {
  return {
    cellArrays: fields.map((field) => ({ ...field, components: 1 })),
    fieldArrays: constants.map(({ name, value }) => ({ name, components: 1, values: Int32Array.of(value) })),
  };
}

function evenLists(corners: Uint32Array, size: number): Polygons {
  return { starts: new Uint32Array(corners.length / size + 1).map((_, list) => list * size), corners };
}

/** The faces of each name. A face belongs to the part of its first triangle. */
function partGroups(parts: Part[], { starts }: Polygons, firstCell: number, triangleCount: number): Group[] {
  const lists = new Map<string, IntList>();
  let face = 0;
  for (const run of coveringRuns(parts, triangleCount)) {
    const members = lists.get(run.name) ?? new IntList();
    if (run.name !== '') lists.set(run.name, members);
    const end = run.firstTriangle + run.triangleCount;
    for (; face + 1 < starts.length && starts[face] - 2 * face < end; face++) members.push(firstCell + face);
  }
  return Array.from(lists, ([name, members]) => ({ name, members: new Uint32Array(members.view()) }));
}

export function surfaceOutput({ positions, triangles }: SurfaceMesh, options: SurfaceOptions): Required<Output> {
  const { segments = new Uint32Array(0), parts = [] } = options;
  const polygons = options.polygons?.corners.length ? options.polygons : evenLists(triangles, 3);
  const lines = evenLists(segments, 2);
  // VTK draws no point that is not a cell.
  const cloudSize = triangles.length + segments.length === 0 ? positions.length / 3 : 0;
  const vertices = evenLists(
    new Uint32Array(cloudSize).map((_, point) => point),
    1,
  );
  const faces = ofOneType(POLYGON, polygons);
  for (let face = 0; face < faces.types.length; face++) {
    const size = faces.starts[face + 1] - faces.starts[face];
    if (size === 3) faces.types[face] = TRIANGLE;
    if (size === 4) faces.types[face] = QUAD;
  }
  const cells = concatenated([ofOneType(VERTEX, vertices), ofOneType(LINE, lines), faces]);
  const groups = partGroups(parts, polygons, segments.length / 2, triangles.length / 3);
  const labels = labelArrays(labelsOf('part', groups, cells.types.length));
  for (const [name, values] of Object.entries(options.elementValues ?? {}))
    labels.cellArrays.push({ name, components: 1, values });
  return { positions, cells, polydata: { vertices, lines, polygons }, pointArrays: [], ...labels };
}

/** Polyhedra have their faces counter-clockwise as seen from outside. */
function cellListOf(mesh: CellMesh): CellList {
  const { shapes, corners: shaped } = shapedCellsOf(mesh);
  const types = shapes.map((shape) => (shape === POLYHEDRON ? POLYHEDRON_TYPE : SHAPE_TYPES[CELL_SHAPES[shape]]));
  if (!shapes.includes(POLYHEDRON)) return { types, ...shaped };

  const { starts, sides } = cellFacesOf(mesh);
  const list = new LoopList(mesh.cellCount);
  const addFace = (side: number): void => {
    const start = mesh.faces.starts[side >>> 1];
    const size = mesh.faces.starts[(side >>> 1) + 1] - start;
    list.add(size);
    for (let i = 0; i < size; i++) list.add(mesh.faces.corners[start + (side & 1 ? (size - i) % size : i)]);
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (shapes[cell] === POLYHEDRON) {
      list.add(starts[cell + 1] - starts[cell]);
      for (let at = starts[cell]; at < starts[cell + 1]; at++) addFace(sides[at]);
    } else {
      for (let at = shaped.starts[cell]; at < shaped.starts[cell + 1]; at++) list.add(shaped.corners[at]);
    }
    list.end();
  }
  return { types, ...list.view() };
}

export function cellOutput(mesh: CellMesh): Output {
  const { positions, pointFields, cellFields } = mesh;
  const taken = cellFields.map(({ name }) => name);
  const { cellArrays, fieldArrays } = labelArrays(labelsOf('group', mesh.cellGroups, mesh.cellCount, taken));
  const cells = cellListOf(mesh);
  return { positions, cells, pointArrays: pointFields, cellArrays: [...cellFields, ...cellArrays], fieldArrays };
}
