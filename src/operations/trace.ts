import { selectItems } from '../formats/vtk/dataset';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { selectCells } from '../geometry/cells/select-cells';
import { counted } from '../geometry/runtime/problems';
import { isLinePiece, type Pieces } from '../geometry/trace/pieces';
import { INTERIOR, LABEL_SIZE } from '../geometry/trace/places';
import { surfaceOfPieces } from '../geometry/trace/shapes';
import { type Elements, type Trace, traceElements, type Wells } from '../geometry/trace/trace';
import { count, figure, firstRows } from './figures';
import type { Layer } from './layers';
import type { Input, Operation, ReportRow } from './operation';
import { inputLayers } from './solid-output';
import { tracedInputs } from './trace-inputs';
import { traceWarnings } from './trace-warnings';
import { type WellFigures, wellFigures } from './trace-wells';

export interface TraceOptions {
  polyline: boolean;
  pieces: boolean;
}

export interface TraceReport {
  /** Of the lines, within the mesh. */
  length: number;
  /** Of the surface, within the mesh. */
  area: number;
  pieces: number;
  outsideLength: number;
  outsideArea: number;
  totalLength: number;
  totalArea: number;
  /** The cells that own a piece. */
  tracedCells: number;
  /** The pieces that lie in a face or along an edge of their cell. */
  piecesOnFaces: number;
  /** Of a table that names or divides its points. */
  wells?: WellFigures[];
}

export interface TraceData {
  pieces: Pieces;
  /** For each cell. */
  length: Float64Array;
  area: Float64Array;
  /** The mesh with both as fields. */
  cells: CellMesh;
  /** With `report.wells`: the well of each segment. */
  wells?: Wells;
}

function reportOf({ pieces, lengths, areas }: Trace, elements: Elements): TraceReport {
  const wells = wellFigures(elements, pieces);
  return {
    length: lengths.inside,
    area: areas.inside,
    pieces: pieces.cells.length,
    outsideLength: lengths.outside,
    outsideArea: areas.outside,
    totalLength: lengths.total,
    totalArea: areas.total,
    tracedCells: new Set(pieces.cells).size,
    piecesOnFaces: pieces.cells.filter((_, piece) => pieces.labels[LABEL_SIZE * piece] !== INTERIOR).length,
    ...(wells && { wells }),
  };
}

function layersOf(inputs: Input[], cells: CellMesh, elements: Elements, pieces: Pieces): Layer[] {
  const [outside, surface] = inputLayers(inputs);
  const { mesh, polygons, segments } = surfaceOfPieces(pieces);
  const { positions } = mesh;
  const layers = [outside];
  if (elements.triangles.length > 0) layers.push(surface);
  if (elements.segments.length > 0) {
    const name = elements.triangles.length > 0 ? `${surface.name} (lines)` : surface.name;
    layers.push({ kind: 'lines', name, role: 'input', positions: elements.positions, segments: elements.segments });
  }
  if (pieces.cells.length === 0) return layers;
  const field = isLinePiece(pieces, 0) ? 'length' : 'area';
  const cellIds = Uint32Array.from(new Set(pieces.cells)).sort();
  const cellFields = cells.cellFields.map((each) => selectItems(each, cellIds));
  const owners = { ...selectCells(cells, cellIds), cellFields, pointFields: cells.pointFields };
  layers.push({ kind: 'volume', name: 'Cells', role: 'result', cells: owners, cellIds, field });
  if (mesh.triangles.length > 0) {
    const { starts, corners } = polygons;
    const edges = new Uint32Array(2 * corners.length).map((_, i) => corners[i >> 1] + (i & 1));
    for (let i = 1; i < starts.length; i++) edges[2 * starts[i] - 1] = corners[starts[i - 1]];
    // As highlights, both would show through the cells and hide their colours.
    layers.push({ kind: 'surface', name: 'Pieces', role: 'result', mesh, polygonStarts: starts });
    layers.push({ kind: 'lines', name: 'Outlines of pieces', role: 'input', positions, segments: edges });
  }
  if (segments.length > 0) {
    const ends = positions.slice(0, 3 * segments.length);
    layers.push({ kind: 'lines', name: 'Pieces of lines', role: 'highlight', positions: ends, segments });
    layers.push({ kind: 'points', name: 'Ends of pieces', role: 'highlight', positions: ends });
  }
  return layers;
}

function balanceRows(noun: string, inside: number, outside: number): ReportRow[] {
  return [
    { label: `${noun} in the mesh`, value: figure(inside), headline: true },
    { label: `${noun} outside`, value: figure(outside) },
  ];
}

function wellRow({ name, length, totalLength, tracedCells }: WellFigures): ReportRow {
  return {
    label: `Well ${name}`,
    value: `${figure(length)} of ${figure(totalLength)}, in ${counted(tracedCells, 'cell')}`,
  };
}

export const trace: Operation<TraceOptions, TraceReport, TraceData> = {
  name: 'trace',
  title: 'Trace Through Cells',
  summary: 'The length of lines, such as wells, or the area of a surface, such as a fracture, in each cell of a mesh.',
  examples: [
    'trace reservoir.vtu well.xyz --polyline -o lengths.csv',
    'trace rock.msh fractures.obj -o areas.vtu',
    'trace rock.msh fractures.obj --pieces -o pieces.csv',
  ],
  inputs: { min: 2, max: 2, usage: 'CELLMESH LINES_OR_SURFACE' },
  options: {
    polyline: {
      kind: 'flag',
      default: false,
      label: 'Join the points',
      help: 'Take the points of the second input, in their order, as one line, or one for each well of a table.',
    },
    pieces: {
      kind: 'flag',
      default: false,
      label: 'Save the pieces',
      help: 'Save the pieces, as a table or as lines and polygons, and not the cells.',
    },
  },
  saves: 'cells',
  savesInstead: { kind: 'pieces', flags: ['pieces'] },
  run(inputs, options, context) {
    const { cells, elements } = tracedInputs(inputs, options.polyline, context);
    const found = traceElements(cells, elements, context);
    for (const warning of traceWarnings(inputs, found)) context.warn(warning);
    const { pieces } = found;
    const [length, area] = [found.lengths.perCell, found.areas.perCell];
    const fields = Object.entries({ length, area }).map(([name, values]) => ({ name, components: 1, values }));
    const kept = cells.cellFields.filter(({ name }) => !fields.some((field) => field.name === name));
    if (kept.length < cells.cellFields.length && !options.pieces) {
      const message = `${inputs[0].name}: It already has a cell field "length" or "area". The result has the traced values in its place.`;
      context.warn({ code: 'fields-replaced', message });
    }
    const result = { ...cells, cellFields: [...fields, ...kept] };
    return {
      report: reportOf(found, elements),
      data: { pieces, length, area, cells: result, ...(elements.wells && { wells: elements.wells }) },
      product: options.pieces ? { kind: 'pieces', pieces, wells: elements.wells } : { kind: 'cells', cells: result },
      layers: () => layersOf(inputs, result, elements, pieces),
    };
  },
  describe: (report) => [
    ...(report.totalLength > 0 || !report.totalArea ? balanceRows('Length', report.length, report.outsideLength) : []),
    ...(report.totalArea > 0 ? balanceRows('Area', report.area, report.outsideArea) : []),
    { label: 'Pieces', value: count(report.pieces) },
    ...(report.piecesOnFaces > 0 ? [{ label: 'Pieces on faces or edges', value: count(report.piecesOnFaces) }] : []),
    { label: 'Cells with pieces', value: count(report.tracedCells) },
    ...firstRows((report.wells ?? []).map(wellRow), 'wells'),
  ],
};
