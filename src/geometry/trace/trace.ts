/** Divides segments and triangles among the cells of a mesh, in chunks of elements. */

import { type CellFaces, cellFacesOf } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { openCellsOf } from '../cells/open-cells';
import { distanceBetween, unitOf } from '../mesh/measures';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context, Task } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { addToSum, sumOf, valueOfSum } from '../runtime/sum';
import { CellLookup, type TracedCells } from './cell-lookup';
import { CellSearch, type CellTree, cellTreeOf } from './cell-search';
import { triangleArea } from './element-measures';
import { Neighbourhood } from './neighbourhood';
import {
  type Batch,
  IN_SEVERAL_CELLS,
  isLinePiece,
  joinedPieces,
  OUTSIDE_MESH,
  PieceList,
  type Pieces,
} from './pieces';
import { Sections } from './sections';
import { SegmentTracer } from './segment-tracer';
import { TriangleTracer } from './triangle-tracer';

export interface Wells {
  names: string[];
  /** For each segment, its place in `names`. */
  ofSegment: Int32Array;
}

export interface Elements extends SurfaceMesh {
  /** Two vertex ids for each segment. */
  segments: Uint32Array;
  wells?: Wells;
}

/** Lengths or areas. `inside` and `outside` are summed apart, and `total` is that of the elements themselves. */
export interface Balance {
  perCell: Float64Array;
  inside: number;
  outside: number;
  total: number;
  /** The part of `inside` where cells overlap. */
  inSeveralCells: number;
}

export interface Trace {
  /** Those of the segments first, in the order of the elements. */
  pieces: Pieces;
  lengths: Balance;
  areas: Balance;
  /** The cells that lack a face, whose shape is therefore a guess. */
  holedCells: number[];
}

interface TraceInput {
  cells: TracedCells;
  tree: CellTree;
  elements: Elements;
  /** These come first. */
  segmentChunks: number;
  triangleChunks: number;
}

const MOST_CHUNKS = 128;
/** With fewer cells and elements than this, a second thread costs more than it saves. */
const PARALLEL_SIZE = 2000;

export const traceTask: Task<TraceInput, Batch> = {
  name: 'trace',
  start({ cells, tree, elements: { positions, segments, triangles }, segmentChunks, triangleChunks }) {
    const lookup = new CellLookup(cells);
    const search = new CellSearch(tree);
    const sections = new Sections(new Neighbourhood(lookup));
    const pieces = new PieceList(lookup, sections.near.places);
    const segmentTracer = new SegmentTracer(lookup, sections, pieces);
    const triangleTracer = new TriangleTracer(lookup, sections, pieces);
    const near = new IntList();
    const traceSegment = (s: number): void => {
      search.find(positions, segments[2 * s], segments[2 * s + 1], segments[2 * s + 1], near);
      segmentTracer.trace(s, positions, segments[2 * s], segments[2 * s + 1], near);
    };
    const traceTriangle = (t: number): void => {
      search.find(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], near);
      triangleTracer.trace(t, positions, triangles, near);
    };
    const traceRange = (traceOne: (element: number) => void, count: number, chunk: number, chunks: number): Batch => {
      const end = Math.floor((count * (chunk + 1)) / chunks);
      for (let element = Math.floor((count * chunk) / chunks); element < end; element++) traceOne(element);
      return pieces.drain();
    };
    return (chunk) =>
      chunk < segmentChunks
        ? traceRange(traceSegment, segments.length / 2, chunk, segmentChunks)
        : traceRange(traceTriangle, triangles.length / 3, chunk - segmentChunks, triangleChunks);
  },
  buffersOf: (batch) => Object.values(batch),
};

function tracedCells(mesh: CellMesh, { starts, sides }: CellFaces, arena: Arena): TracedCells {
  return {
    positions: arena.copyOf(mesh.positions),
    faces: { starts: arena.copyOf(mesh.faces.starts), corners: arena.copyOf(mesh.faces.corners) },
    owner: arena.copyOf(mesh.owner),
    neighbour: arena.copyOf(mesh.neighbour),
    starts: arena.copyOf(starts),
    sides: arena.copyOf(sides),
    unit: unitOf(mesh.positions),
  };
}

function balanceOf(batches: Batch[], cellCount: number, total: number): Balance {
  const sums = new Float64Array(2 * cellCount);
  for (const { cells, measures } of batches)
    for (let i = 0; i < cells.length; i++) addToSum(sums, cells[i], measures[i]);
  const perCell = new Float64Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) perCell[cell] = valueOfSum(sums, cell);
  const summed = (index: number): number => sumOf(batches.length, (i) => valueOfSum(batches[i].sums, index));
  const inside = sumOf(cellCount, (cell) => perCell[cell]);
  return { perCell, inside, outside: summed(OUTSIDE_MESH), total, inSeveralCells: summed(IN_SEVERAL_CELLS) };
}

function findDistances(pieces: Pieces, { positions, segments, wells }: Elements): void {
  const travelled = new Float64Array(2);
  for (let s = 0, piece = 0; s < segments.length / 2; s++) {
    const startsWell = wells?.ofSegment[s] !== wells?.ofSegment[s - 1];
    if (startsWell || (s > 0 && distanceBetween(positions, segments[2 * s - 1], segments[2 * s]) > 0))
      travelled.fill(0);
    const length = distanceBetween(positions, segments[2 * s], segments[2 * s + 1]);
    for (; pieces.elements[piece] === s && isLinePiece(pieces, piece); piece++)
      for (let corner = 2 * piece; corner < 2 * piece + 2; corner++)
        pieces.distances[corner] = valueOfSum(travelled, 0) + pieces.parameters[2 * corner] * length;
    addToSum(travelled, 0, length);
  }
}

export function traceElements(mesh: CellMesh, elements: Elements, context: Context): Trace {
  const { positions, segments, triangles } = elements;
  const { arena } = context;
  const [segmentCount, triangleCount] = [segments.length / 2, triangles.length / 3];
  const most = mesh.cellCount + segmentCount + triangleCount < PARALLEL_SIZE ? 1 : MOST_CHUNKS;
  const [segmentChunks, triangleChunks] = [Math.min(segmentCount, most), Math.min(triangleCount, most)];
  const cellFaces = cellFacesOf(mesh);
  const batches = arena.scope(() => {
    context.progress('Sorting cells', 0.1);
    const input: TraceInput = {
      cells: tracedCells(mesh, cellFaces, arena),
      tree: cellTreeOf(mesh, arena),
      elements: {
        positions: arena.copyOf(positions),
        segments: arena.copyOf(segments),
        triangles: arena.copyOf(triangles),
      },
      segmentChunks,
      triangleChunks,
    };
    context.progress('Tracing', 0.3);
    return context.map(traceTask, input, segmentChunks + triangleChunks);
  });
  const length = sumOf(segmentCount, (s) => distanceBetween(positions, segments[2 * s], segments[2 * s + 1]));
  const area = sumOf(triangleCount, (t) => triangleArea(positions, triangles, t));
  const pieces = joinedPieces(batches);
  findDistances(pieces, elements);
  return {
    pieces,
    lengths: balanceOf(batches.slice(0, segmentChunks), mesh.cellCount, length),
    areas: balanceOf(batches.slice(segmentChunks), mesh.cellCount, area),
    holedCells: openCellsOf(mesh, cellFaces).holed,
  };
}
