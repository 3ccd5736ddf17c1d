/** Points joined into wells, and each well's figures. */
import type { PointRun } from '../formats/format';
import { listed } from '../formats/solvers/listed';
import { distanceBetween } from '../geometry/mesh/measures';
import { IntList } from '../geometry/runtime/int-list';
import { counted, Refusal } from '../geometry/runtime/problems';
import { addToSum, valueOfSum } from '../geometry/runtime/sum';
import type { Pieces } from '../geometry/trace/pieces';
import type { Elements } from '../geometry/trace/trace';
import type { Input, OperationContext } from './operation';

export interface WellFigures {
  name: string;
  /** Within the mesh. */
  length: number;
  totalLength: number;
  tracedCells: number;
}

/** Runs of one name are one well. Those without a name are numbered from 1. */
function pointsOfWells(runs: PointRun[], pointCount: number): Map<string, number[]> {
  const wells = new Map<string, number[]>();
  const taken = new Set(runs.map(({ name }) => name));
  for (const [i, { name, firstPoint }] of runs.entries()) {
    let key = name || String(i + 1);
    while (!name && taken.has(key)) key = `(${key})`;
    const points = wells.get(key) ?? [];
    wells.set(key, points);
    for (let point = firstPoint; point < (runs[i + 1]?.firstPoint ?? pointCount); point++) points.push(point);
  }
  return wells;
}

export function joinedPoints({ name, mesh, runs }: Input, polyline: boolean, context: OperationContext): Elements {
  const pointCount = mesh.positions.length / 3;
  const wells = pointsOfWells(runs ?? [{ name: '', firstPoint: 0 }], pointCount);
  const [segments, ofSegment] = [new IntList(), new IntList()];
  for (const [well, points] of [...wells.values()].entries()) {
    for (let i = 1; i < points.length; i++) {
      segments.push2(points[i - 1], points[i]);
      ofSegment.push(well);
    }
  }
  if (segments.length === 0) {
    const reason = `${pointCount > 1 ? 'Each of its wells' : 'It'} has a single point, which has no length or area.`;
    throw new Refusal({ code: 'single-point', input: 1, reason, remedy: 'Give a well at least two points.' });
  }
  if (!runs && !polyline) {
    const message = `${name}: It has only points, so its ${counted(pointCount, 'point')} are joined in their order into one line. With --polyline this is done without a warning.`;
    context.warn({ code: 'points-joined', message });
  } else if (runs?.every((run) => run.name === '') && runs.length > 1) {
    const message = `${name}: Blank rows divide it into ${counted(wells.size, 'well')}. If it is one, remove them. A column "well" names wells without a warning.`;
    context.warn({ code: 'wells-divided', message });
  }
  const lone = [...wells].flatMap(([well, points]) => (points.length === 1 ? `"${well}"` : []));
  if (lone.length > 0) {
    const message = `${name}: These wells have a single point, and so no length: ${listed(lone)}.`;
    context.warn({ code: 'single-point', message });
  }
  return {
    positions: mesh.positions,
    triangles: new Uint32Array(0),
    segments: new Uint32Array(segments.view()),
    wells: runs && { names: [...wells.keys()], ofSegment: ofSegment.drain() },
  };
}

export function wellFigures({ positions, segments, wells }: Elements, pieces: Pieces): WellFigures[] | undefined {
  if (!wells) return undefined;
  const { names, ofSegment } = wells;
  const [inside, total] = [0, 1].map(() => new Float64Array(2 * names.length));
  const cells = names.map(() => new Set<number>());
  for (let s = 0; s < ofSegment.length; s++)
    addToSum(total, ofSegment[s], distanceBetween(positions, segments[2 * s], segments[2 * s + 1]));
  for (let piece = 0; piece < pieces.cells.length; piece++) {
    const well = ofSegment[pieces.elements[piece]];
    addToSum(inside, well, pieces.measures[piece]);
    cells[well].add(pieces.cells[piece]);
  }
  return names.map((name, well) => ({
    name,
    length: valueOfSum(inside, well),
    totalLength: valueOfSum(total, well),
    tracedCells: cells[well].size,
  }));
}
