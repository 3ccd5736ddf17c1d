/** The figures of a run of `fractions`. None of them needs an array over all cells. */
import { boundsOfGrid } from '../geometry/fractions/choose-grid';
import { histogramOf, smallestCutCells } from '../geometry/fractions/cut-cell-figures';
import { volumeOutside } from '../geometry/fractions/outside-volume';
import { cellCounts, type Grid, layersOfPiece } from '../geometry/mesh/grid';
import type { Octree } from '../geometry/mesh/octree';
import { type Bounds, mapAxes } from '../geometry/mesh/surface-mesh';
import { sumOf } from '../geometry/runtime/sum';
import { fieldOfMaterial } from './fractions-fields';
import type { FractionsRun } from './fractions-run';
import type { FractionsReport, ReportedCell } from './fractions-types';
import { liesApart, sticksOut } from './fractions-warnings';

const BINS = 20;
const SMALLEST_CELLS = 10;
const SMALLEST_NORMAL = 2 ** -1022;

export function volumeBeyond({ solid, box }: Pick<FractionsRun, 'solid' | 'box'>, grid: Bounds): number {
  if (!box || !sticksOut(box, grid)) return 0;
  return liesApart(box, grid) ? solid.volume : volumeOutside(solid.mesh, grid);
}

/** NaN if a volume that is not zero has underflowed. */
export function heldVolume(volume: number, positive: boolean): number {
  return positive && volume < SMALLEST_NORMAL ? Number.NaN : volume;
}

function widthsOf({ planes }: Grid): FractionsReport['widths'] {
  const widths = planes.map((axis) => axis.subarray(1).map((high, i) => high - axis[i]));
  return {
    min: mapAxes((axis) => widths[axis].reduce((a, b) => Math.min(a, b))),
    max: mapAxes((axis) => widths[axis].reduce((a, b) => Math.max(a, b))),
  };
}

function octreeFigures({ depth, levels }: Octree): FractionsReport['octree'] {
  const leavesByLevel = new Array<number>(depth + 1).fill(0);
  for (let leaf = 0; leaf < levels.length; leaf++) leavesByLevel[levels[leaf]]++;
  return { depth, leaves: levels.length, leavesByLevel };
}

function cutCellFigures({ found, layout }: FractionsRun): Pick<FractionsReport, 'histogram' | 'smallestCutCells'> {
  const reported = (cell: number): ReportedCell => {
    const index = layout.indexOf(found, cell);
    return {
      index,
      cell: mapAxes((axis) => found.slabs[axis][cell] - 1),
      center: mapAxes((axis) => layout.center(index, axis)),
      alpha: found.alpha[cell],
    };
  };
  const { solid, open } = smallestCutCells(found, SMALLEST_CELLS);
  return {
    histogram: histogramOf(found, BINS),
    smallestCutCells: { solid: solid.map(reported), open: open.map(reported) },
  };
}

function wettedAreaOf(run: FractionsRun): number {
  const { areas } = run.wetted();
  return sumOf(areas.length, (i) => areas[i]);
}

function materialFigures({ materials }: FractionsRun): FractionsReport['materials'] {
  return materials?.map(({ name, solid, found }) => {
    const { volume, fullCells, cutCells } = found.totals();
    return {
      name,
      field: fieldOfMaterial(name),
      volume: heldVolume(volume, fullCells + cutCells > 0),
      solidVolume: solid.volume,
    };
  });
}

function fitFigures({ fit, options }: FractionsRun, volume: number): FractionsReport['error'] {
  if (!fit) return undefined;
  const { maxBeta, ...ofAlpha } = fit.error;
  const exact = fit.exact.totals().volume;
  return { ...ofAlpha, ...(options.faces && { maxBeta }), volume: volume === exact ? 0 : volume / exact - 1 };
}

function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

export function reportOf(run: FractionsRun): FractionsReport {
  const { options, solid, box, chosen, cells, layout, found } = run;
  const { piece, octree } = cells;
  const { volume: summed, fullCells, cutCells } = layout.totals(found);
  const volume = heldVolume(summed, fullCells + cutCells > 0);
  const solidVolume = heldVolume(solid.volume, box !== null);
  const outsideVolume = volumeBeyond(run, chosen.bounds);
  const elsewhere = piece ? volumeBeyond(run, boundsOfGrid(cells.grid)) : outsideVolume;
  return withoutUndefined({
    method: options.method,
    volume,
    outsideVolume,
    solidVolume,
    residual: box ? Math.abs(volume + elsewhere - solidVolume) / solidVolume : 0,
    fullCells,
    cutCells,
    emptyCells: layout.size - fullCells - cutCells,
    cells: cellCounts(chosen.grid),
    bounds: chosen.bounds,
    spacing: chosen.spacing,
    widths: chosen.isEven ? undefined : widthsOf(chosen.grid),
    octree: octree && octreeFigures(octree),
    piece: piece && {
      number: piece.number,
      count: piece.count,
      firstLayer: layersOfPiece(piece)[0],
      layers: cellCounts(cells.grid)[2],
      otherVolume: Math.max(0, elsewhere - outsideVolume),
    },
    materials: materialFigures(run),
    wettedArea: options.moments ? wettedAreaOf(run) : undefined,
    error: fitFigures(run, volume),
    ...cutCellFigures(run),
  });
}
