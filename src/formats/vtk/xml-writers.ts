/** Writes .vtu and .vtp files. */
import { LoopList } from '../../geometry/cells/loops';
import type { Polygons } from '../../geometry/mesh/polygons';
import { IntList } from '../../geometry/runtime/int-list';
import { visitPoints } from './cell-list';
import { POLYHEDRON_TYPE } from './cell-types';
import type { CellList } from './dataset';
import type { Output, OutputArray, Values } from './output';
import { XmlOutput } from './xml-output';

/** Its cell arrays may be made one by one, as they are written. */
type XmlContent = Omit<Output, 'cellArrays'> & { cellArrays: Iterable<OutputArray> };

export function scalars(name: string, values: Values): OutputArray {
  return { name, components: 1, values };
}

function listArrays({ starts, corners }: Polygons): OutputArray[] {
  return [scalars('connectivity', corners), scalars('offsets', starts.subarray(1))];
}

/** Each polyhedron lists its points once, and its faces apart. Old and new versions of VTK read this form. */
function polyhedronArrays(cells: CellList, pointCount: number): OutputArray[] {
  const { types, starts, corners } = cells;
  const points = new LoopList(types.length);
  const faces = new IntList();
  const faceEnds = new Int32Array(types.length).fill(-1);
  const lastCellAt = new Int32Array(pointCount).fill(-1);
  let cell = 0;
  const addPoint = (at: number): void => {
    if (types[cell] !== POLYHEDRON_TYPE || lastCellAt[corners[at]] !== cell) points.add(corners[at]);
    lastCellAt[corners[at]] = cell;
  };
  for (; cell < types.length; cell++) {
    visitPoints(cells, cell, addPoint);
    points.end();
    if (types[cell] !== POLYHEDRON_TYPE) continue;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) faces.push(corners[at]);
    faceEnds[cell] = faces.length;
  }
  return [...listArrays(points.view()), scalars('faces', faces.view()), scalars('faceoffsets', faceEnds)];
}

/** Everything before the cells. */
function startPiece(type: string, output: XmlContent, counts: Record<string, number>, ascii?: boolean): XmlOutput {
  const { positions, pointArrays, cellArrays, fieldArrays } = output;
  const xml = new XmlOutput(type, ascii).open(type);
  if (fieldArrays.length > 0) xml.arrays('FieldData', fieldArrays);
  return xml
    .open('Piece', { NumberOfPoints: positions.length / 3, ...counts })
    .arrays('PointData', pointArrays)
    .arrays('CellData', cellArrays)
    .arrays('Points', [{ name: 'Points', components: 3, values: positions }]);
}

export function writeVtu(output: XmlContent, ascii?: boolean): Uint8Array[] {
  const { cells, positions } = output;
  const lists = cells.types.includes(POLYHEDRON_TYPE)
    ? polyhedronArrays(cells, positions.length / 3)
    : listArrays(cells);
  const xml = startPiece('UnstructuredGrid', output, { NumberOfCells: cells.types.length }, ascii);
  return xml.arrays('Cells', [...lists, scalars('types', cells.types)]).finish();
}

export function writeVtp(output: Required<Output>, ascii?: boolean): Uint8Array[] {
  const { vertices, lines, polygons } = output.polydata;
  const kinds = Object.entries({ Verts: vertices, Lines: lines, Polys: polygons });
  const counts = Object.fromEntries(kinds.map(([name, { starts }]) => [`NumberOf${name}`, starts.length - 1]));
  const xml = startPiece('PolyData', output, { ...counts, NumberOfStrips: 0 }, ascii);
  for (const [name, lists] of kinds) if (lists.corners.length > 0) xml.arrays(name, listArrays(lists));
  return xml.finish();
}
