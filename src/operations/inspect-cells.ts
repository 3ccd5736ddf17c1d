/** What `inspect` and `convert` report and draw of a cell mesh. */

import type { CellFaces } from '../geometry/cells/cell-faces';
import {
  type CellFaults,
  type CellInspection,
  type InspectedCells,
  inspectCells,
} from '../geometry/cells/cell-inspection';
import { type CellMesh, describeCell } from '../geometry/cells/cell-mesh';
import type { FieldFigure, FieldFigures } from '../geometry/cells/field-figures';
import { selectLoops } from '../geometry/cells/loops';
import { counted, type Warning } from '../geometry/runtime/problems';
import { boundsRows, count, figure, figures, firstRows } from './figures';
import type { Layer } from './layers';
import type { Findings, Input, OperationContext, ReportRow } from './operation';

export interface CellReport extends CellInspection {
  /** As the file states it. */
  unit: string | null;
}

const MOST_CELLS_OUTLINED = 20_000;

const FAULTS: { key: keyof CellFaults; code: string; title: string; what: string; meaning: string }[] = [
  {
    key: 'holed',
    code: 'open-cells',
    title: 'Open cells',
    what: 'with a face missing or turned',
    meaning: 'An open cell has no volume, so none is reported.',
  },
  {
    key: 'inverted',
    code: 'inverted-cells',
    title: 'Inverted cells',
    what: 'of negative volume',
    meaning: 'The mesh is tangled there. Such cells count negatively, so that neighbours still agree on their faces.',
  },
  {
    key: 'flat',
    code: 'flat-cells',
    title: 'Flat cells',
    what: 'without volume',
    meaning: 'They carry no weight in an integral.',
  },
  {
    key: 'seamed',
    code: 'hanging-nodes',
    title: 'Cells with hanging nodes',
    what: 'whose faces meet, but not corner to corner',
    meaning: 'Their volumes hold, but a solver may reject them.',
  },
];

export function faultWarnings(name: string, cells: CellMesh, { faults, cellFaces }: InspectedCells): Warning[] {
  return FAULTS.flatMap(({ key, code, what, meaning }) => {
    if (faults[key].length === 0) return [];
    const [cell] = faults[key];
    const [side] = cellFaces.sides.subarray(cellFaces.starts[cell], cellFaces.starts[cell + 1]);
    const place = describeCell(cell, cells.positions, cells.faces, side === undefined ? side : side >>> 1);
    return {
      code,
      message: `${name}: It has ${counted(faults[key].length, 'cell')} ${what}; the first is ${place}. ${meaning}`,
    };
  });
}

function fieldWarnings(name: string, fields: CellInspection['fields']): Warning[] {
  const gaps = Object.entries(fields).flatMap(([field, { nonFinite }]) =>
    nonFinite ? `${count(nonFinite)} in "${field}"` : [],
  );
  const message = `${name}: Some values are NaN or infinite: ${gaps.join(', ')}. The ranges and integrals leave them out.`;
  return gaps.length > 0 ? [{ code: 'non-finite-values', message }] : [];
}

/** A layer with the edges of the chosen cells, or none if they have no faces. */
export function outlineOfCells(name: string, cells: CellMesh, { starts, sides }: CellFaces, chosen: number[]): Layer[] {
  const faces = chosen.flatMap((cell) =>
    Array.from(sides.subarray(starts[cell], starts[cell + 1]), (side) => side >>> 1),
  );
  if (faces.length === 0) return [];
  const polygons = selectLoops(cells.faces, Uint32Array.from(new Set(faces)));
  const segments = new Uint32Array(2 * polygons.corners.length);
  for (let loop = 0; loop + 1 < polygons.starts.length; loop++) {
    const [start, end] = [polygons.starts[loop], polygons.starts[loop + 1]];
    for (let i = start; i < end; i++)
      segments.set([polygons.corners[i], polygons.corners[i + 1 < end ? i + 1 : start]], 2 * i);
  }
  return [{ kind: 'lines', name, role: 'highlight', positions: cells.positions, segments }];
}

function faultLayers(cells: CellMesh, { faults, cellFaces }: InspectedCells): Layer[] {
  return FAULTS.flatMap(({ key, title }) =>
    outlineOfCells(title, cells, cellFaces, faults[key].slice(0, MOST_CELLS_OUTLINED)),
  );
}

export function cellFindings(
  { name, mesh, unit }: Input,
  cells: CellMesh,
  context: OperationContext,
): Findings<CellReport> {
  context.progress('Measuring', 0.5);
  const inspected = inspectCells(cells, mesh);
  const { facts } = inspected;
  for (const warning of [...faultWarnings(name, cells, inspected), ...fieldWarnings(name, facts.fields)])
    context.warn(warning);
  return {
    report: { ...facts, unit: unit ?? null },
    layers: () => [{ kind: 'volume', name, role: 'result', cells }, ...faultLayers(cells, inspected)],
  };
}

const SHAPE_NOUNS: Record<string, [singular: string, plural: string]> = {
  tetrahedron: ['tetrahedron', 'tetrahedra'],
  pyramid: ['pyramid', 'pyramids'],
  wedge: ['wedge', 'wedges'],
  hexahedron: ['hexahedron', 'hexahedra'],
  pentagonalPrism: ['pentagonal prism', 'pentagonal prisms'],
  hexagonalPrism: ['hexagonal prism', 'hexagonal prisms'],
  polyhedron: ['polyhedron', 'polyhedra'],
};

function fieldRow([name, { on, min, max, integral, magnitude }]: [string, FieldFigures]): ReportRow {
  const show = (value: FieldFigure): string => (Array.isArray(value) ? `(${figures(value)})` : figure(value));
  const range = magnitude
    ? `magnitude ${show(magnitude.min)} to ${show(magnitude.max)}`
    : `${show(min)} to ${show(max)}`;
  return { label: `Field ${name}`, value: `on ${on}, ${range}, integral ${show(integral)}` };
}

function groupRows({ faceGroups, cellGroups }: CellReport): ReportRow[] {
  const row = (name: string, type: string | null, size: string): ReportRow => ({
    label: `Group ${name}`,
    value: type ? `${size} (${type})` : size,
  });
  return [
    ...faceGroups.map(({ name, type, faces }) => row(name, type, counted(faces, 'face'))),
    ...cellGroups.map(({ name, type, cells, volume }) =>
      row(name, type, `${counted(cells, 'cell')}, volume ${figure(volume)}`),
    ),
  ];
}

export function describeCells(report: CellReport): ReportRow[] {
  const shapes = Object.entries(report.shapes).map(([shape, cells]) => counted(cells, ...SHAPE_NOUNS[shape]));
  const sized = (label: string, found: CellReport['smallestCell']): ReportRow | null =>
    found && { label, value: `${figure(found.volume)} (cell ${found.cell})` };
  const faulty = (label: string, cells: number): ReportRow | null =>
    cells > 0 ? { label, value: count(cells) } : null;
  const rows: (ReportRow | null)[] = [
    { label: 'Volume', value: report.openCells ? 'none: not closed' : figure(report.volume), headline: true },
    {
      label: 'Cells',
      value: shapes.length === 1 ? shapes[0] : [count(report.cells), shapes.join(', ')].filter(Boolean).join(': '),
    },
    faulty('Open cells', report.openCells),
    faulty('Inverted cells', report.invertedCells),
    faulty('Flat cells', report.flatCells),
    { label: 'Points', value: count(report.points) },
    { label: 'Faces', value: `${count(report.faces)}, of which ${count(report.boundaryFaces)} on the boundary` },
    { label: 'Boundary area', value: figure(report.area) },
    { label: 'Regions', value: count(report.regions) },
    sized('Smallest cell', report.smallestCell),
    sized('Largest cell', report.largestCell),
    ...boundsRows(report.bounds),
    report.centroid && { label: 'Centroid', value: figures(report.centroid) },
    report.unit === null ? null : { label: 'Unit', value: report.unit },
    ...firstRows(Object.entries(report.fields).map(fieldRow), 'fields'),
    ...firstRows(groupRows(report), 'groups'),
  ];
  return rows.filter((row) => row !== null);
}
