import { areaOf, massPropertiesOf } from '../mesh/measures';
import { type Bounds, boundsOf, type SurfaceMesh, type Vec3 } from '../mesh/surface-mesh';
import { sumOf } from '../runtime/sum';
import { UnionFind } from '../runtime/union-find';
import { boundaryFaces } from './boundary-surface';
import { type CellFaces, cellFacesOf } from './cell-faces';
import { type CellMesh, type Group, NO_CELL } from './cell-mesh';
import { CELL_SHAPES, type CellShape, POLYHEDRON, shapedCellsOf } from './cell-shapes';
import { Cones, scaledVolumes } from './cell-volumes';
import { FaceSplitter } from './face-splitter';
import { type FieldFigures, fieldFigures } from './field-figures';
import { type OpenCells, openCellsOf } from './open-cells';
import { scaledPointVolumes } from './point-volumes';

export interface CellInspection {
  cells: number;
  /** The sum of the cells' signed volumes. Null if a cell is open, like `centroid` and the integrals. */
  volume: number | null;
  /** By name. A point field with the name of a cell field is "NAME (points)". */
  fields: Record<string, FieldFigures>;
  points: number;
  faces: number;
  boundaryFaces: number;
  /** Of the boundary faces. */
  area: number;
  /** How many cells have each shape that occurs. */
  shapes: Partial<Record<CellShape | 'polyhedron', number>>;
  /** Sets of cells that are connected through faces. */
  regions: number;
  smallestCell: { cell: number; volume: number } | null;
  largestCell: { cell: number; volume: number } | null;
  invertedCells: number;
  flatCells: number;
  openCells: number;
  faceGroups: { name: string; type: string | null; faces: number }[];
  cellGroups: { name: string; type: string | null; cells: number; volume: number | null }[];
  centroid: Vec3 | null;
  bounds: Bounds | null;
}

export interface CellFaults extends OpenCells {
  inverted: number[];
  flat: number[];
}

export interface InspectedCells {
  facts: CellInspection;
  faults: CellFaults;
  cellFaces: CellFaces;
}

function faultsOf(cells: CellMesh, cellFaces: CellFaces, volumes: Float64Array): CellFaults {
  const faults: CellFaults = { ...openCellsOf(cells, cellFaces), inverted: [], flat: [] };
  const holed = new Set(faults.holed);
  for (let cell = 0; cell < volumes.length; cell++)
    if (volumes[cell] <= 0 && !holed.has(cell)) faults[volumes[cell] < 0 ? 'inverted' : 'flat'].push(cell);
  return faults;
}

function shapeCounts(cells: CellMesh): CellInspection['shapes'] {
  const counts = new Uint32Array(POLYHEDRON + 1);
  for (const shape of shapedCellsOf(cells).shapes) counts[shape]++;
  const entries = [...counts].flatMap((count, shape) => (count ? [[CELL_SHAPES[shape] ?? 'polyhedron', count]] : []));
  return Object.fromEntries(entries);
}

function regionCount({ owner, neighbour, cellCount }: CellMesh): number {
  const sets = new UnionFind(new Int32Array(cellCount));
  let regions = cellCount;
  for (let face = 0; face < owner.length; face++)
    if (neighbour[face] !== NO_CELL && sets.join(owner[face], neighbour[face])) regions--;
  return regions;
}

function extremeCell(volumes: Float64Array, sign: number): number {
  let best = 0;
  for (let cell = 1; cell < volumes.length; cell++) if (sign * volumes[cell] > sign * volumes[best]) best = cell;
  return best;
}

function byName(cellFields: [string, FieldFigures][], pointFields: [string, FieldFigures][]): CellInspection['fields'] {
  const fields = new Map(cellFields);
  const names = new Set([...cellFields, ...pointFields].map(([name]) => name));
  for (const [name, figures] of pointFields) {
    let key = name;
    if (fields.has(key)) while (names.has(key)) key += ' (points)';
    names.add(key);
    fields.set(key, figures);
  }
  return Object.fromEntries(fields);
}

/** `boundary` is the mesh's boundary surface. A volume that a double cannot hold is NaN or infinite. */
export function inspectCells(cells: CellMesh, boundary: SurfaceMesh): InspectedCells {
  const { positions, faces, cellCount } = cells;
  const cellFaces = cellFacesOf(cells);
  const cones = new Cones(new FaceSplitter(positions));
  const volumes = scaledVolumes(cones, faces, cellFaces);
  const shares = cells.pointFields.length > 0 ? scaledPointVolumes(cones, faces, cellFaces) : new Float64Array(0);
  const faults = faultsOf(cells, cellFaces, volumes);
  const closed = faults.holed.length === 0;
  const held = (scaled: number): number => cones.toVolume(scaled) || (scaled === 0 ? 0 : NaN);
  const ifClosed = (scaled: number): number | null => (closed ? held(scaled) : null);
  const sized = (cell: number): CellInspection['smallestCell'] =>
    cellCount > 0 ? { cell, volume: held(volumes[cell]) } : null;
  const label = ({ name, type }: Group): { name: string; type: string | null } => ({ name, type: type ?? null });
  const total = sumOf(cellCount, (cell) => volumes[cell]);
  const facts: CellInspection = {
    cells: cellCount,
    volume: ifClosed(total),
    fields: byName(
      cells.cellFields.map((field) => [field.name, fieldFigures(field, 'cells', volumes, ifClosed)]),
      cells.pointFields.map((field) => [field.name, fieldFigures(field, 'points', shares, ifClosed)]),
    ),
    points: positions.length / 3,
    faces: cells.owner.length,
    boundaryFaces: boundaryFaces(cells).length,
    area: areaOf(boundary),
    shapes: shapeCounts(cells),
    regions: regionCount(cells),
    smallestCell: sized(extremeCell(volumes, -1)),
    largestCell: sized(extremeCell(volumes, 1)),
    invertedCells: faults.inverted.length,
    flatCells: faults.flat.length,
    openCells: faults.holed.length,
    faceGroups: cells.faceGroups.map((group) => ({ ...label(group), faces: group.members.length })),
    cellGroups: cells.cellGroups.map((group) => ({
      ...label(group),
      cells: group.members.length,
      volume: ifClosed(sumOf(group.members.length, (i) => volumes[group.members[i]])),
    })),
    centroid: (closed && massPropertiesOf(boundary)?.centroid) || null,
    bounds: boundsOf(positions),
  };
  return { facts, faults, cellFaces };
}
