/** The readable report of `fractions`. */
import { count, figure, figures, firstRows } from './figures';
import type { FractionsReport, ReportedCell } from './fractions-types';
import type { ReportRow } from './operation';

function rough(x: number, digits = 2): string {
  return figure(Number(x.toPrecision(digits)));
}

function methodRows({ error }: FractionsReport): ReportRow[] {
  if (!error) return [];
  return [
    { label: 'Method', value: 'plane fit (approximate)' },
    { label: 'Error of alpha', value: `${rough(error.meanAlpha)} on average, ${rough(error.maxAlpha)} at most` },
    ...(error.maxBeta === undefined ? [] : [{ label: 'Error of beta', value: `${rough(error.maxBeta)} at most` }]),
    { label: 'Error of the volume', value: `${rough(100 * error.volume)} %` },
  ];
}

function cellRows({ cells, octree, piece }: FractionsReport): ReportRow[] {
  const rows = [{ label: octree ? 'Base cells' : 'Cells', value: cells.join(' × ') }];
  if (octree) {
    const byLevel = octree.leavesByLevel.map(count).join(' + ');
    rows.push({ label: 'Leaves', value: `${count(octree.leaves)} (levels 0 to ${octree.depth}: ${byLevel})` });
  }
  if (piece) {
    const layers = `k = ${piece.firstLayer} to ${piece.firstLayer + piece.layers - 1}`;
    rows.push({ label: 'Piece', value: `${piece.number} of ${piece.count}, ${layers}` });
  }
  return rows;
}

function cutCellRows({ histogram: { counts }, smallestCutCells: { solid, open } }: FractionsReport): ReportRow[] {
  if (solid.length === 0) return [];
  const place = ({ cell }: ReportedCell): string => `in cell (${cell.join(', ')})`;
  const tenths = Array.from({ length: counts.length / 2 }, (_, bin) => counts[2 * bin] + counts[2 * bin + 1]);
  return [
    { label: 'By tenths of alpha', value: tenths.join(', ') },
    { label: 'Least solid share', value: `${rough(solid[0].alpha, 3)} ${place(solid[0])}` },
    { label: 'Least open share', value: `${rough(1 - open[0].alpha, 3)} ${place(open[0])}` },
  ];
}

function spacingRows({ spacing, widths, octree }: FractionsReport): ReportRow[] {
  const rows = widths
    ? [
        { label: 'Narrowest spacing', value: figures(widths.min) },
        { label: 'Widest spacing', value: figures(widths.max) },
      ]
    : [{ label: 'Spacing', value: figures(spacing) }];
  if (!octree) return rows;
  const finest = (widths?.min ?? spacing).map((width) => width / 2 ** octree.depth);
  return [...rows, { label: 'Finest spacing', value: figures(finest) }];
}

export function describeFractions(report: FractionsReport): ReportRow[] {
  const { volume, outsideVolume, piece, materials = [], wettedArea, bounds } = report;
  const materialRows = materials.map((material) => ({
    label: `Volume of ${material.name}`,
    value: figure(material.volume),
  }));
  return [
    { label: 'Volume', value: figure(volume), headline: true },
    ...firstRows(materialRows, 'materials'),
    ...(piece ? [{ label: 'In other pieces', value: figure(piece.otherVolume) }] : []),
    ...(outsideVolume === 0 ? [] : [{ label: 'Outside the grid', value: figure(outsideVolume) }]),
    { label: 'Residual', value: rough(report.residual) },
    ...methodRows(report),
    ...(wettedArea === undefined ? [] : [{ label: 'Wetted area', value: figure(wettedArea) }]),
    ...cellRows(report),
    { label: 'Full cells', value: count(report.fullCells) },
    { label: 'Cut cells', value: count(report.cutCells) },
    { label: 'Empty cells', value: count(report.emptyCells) },
    ...cutCellRows(report),
    ...spacingRows(report),
    { label: 'From', value: figures(bounds.slice(0, 3)) },
    { label: 'To', value: figures(bounds.slice(3)) },
  ];
}
