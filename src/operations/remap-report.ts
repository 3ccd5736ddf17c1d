/** The figures of a remap, and its readable report. */
import type { CellPiece } from '../formats/mapped-cells';
import { type FieldFigure, type FieldFigures, fieldFigures } from '../geometry/cells/field-figures';
import { type Items, idsWhere } from '../geometry/remap/chosen-rows';
import { COVERAGE_SLACK } from '../geometry/remap/self-overlap';
import type { RemapMode, Transfer } from '../geometry/remap/transfer';
import { counted } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import { count, figure, figures, firstRows } from './figures';
import type { ReportRow } from './operation';
import { coverageOf, type MappedField, type RemapRun } from './remap-run';

/** The target's figures are of the values that were mapped, without those that fill uncovered cells. */
export interface RemapFieldFigures {
  on: Items;
  components: number;
  mode: RemapMode;
  extensive: boolean;
  sourceIntegral: FieldFigure;
  targetIntegral: FieldFigure;
  /** What lies outside the target and is not moved into it. Null for a piece. */
  lostIntegral: FieldFigure;
  sourceMin: FieldFigure;
  sourceMax: FieldFigure;
  min: FieldFigure;
  max: FieldFigure;
  /** How many of the source's values are NaN or infinite. */
  nonFinite: number;
}

export interface RemapReport {
  mode: RemapMode;
  minOverlap: number;
  overlapVolume: number;
  /** The entries of the cells' matrix. */
  overlaps: number;
  sourceCells: number;
  targetCells: number;
  sourceVolume: number;
  targetVolume: number;
  uncoveredCells: number;
  partlyCoveredCells: number;
  /** Those of the partly covered cells that the source only grazes. */
  grazedCells: number;
  /** With fields on points. */
  uncoveredPoints?: number;
  /** The source's cells that overlap no cell of the target. Null for a piece. */
  lostCells: number | null;
  /** Those that overlap some, but by at most `minOverlap` of their volume. Null for a piece. */
  grazingCells: number | null;
  /** `field` is its name in the result. */
  coverage: { field: string; min: number; max: number };
  /** By name. A point field with the name of a cell field is "NAME (points)". */
  fields: Record<string, RemapFieldFigures>;
  matrixReused: boolean;
  piece?: CellPiece;
}

function total(values: Float64Array): number {
  return sumOf(values.length, (i) => values[i]);
}

export function uncoveredRows(transfer: Transfer): Uint32Array {
  return idsWhere(transfer.covered.length, (row) => !transfer.hasValue(row));
}

function figuresOf(chosen: MappedField, run: RemapRun): RemapFieldFigures {
  const { on, field, mapped, mode, extensive, transfer } = chosen;
  const { sourceVolumes, targetVolumes } = transfer.overlaps;
  const over = (of: typeof field, volumes: Float64Array, share: (item: number) => number): FieldFigures => {
    const weights = volumes.map((volume, item) => (extensive ? 1 : volume) * share(item));
    return fieldFigures(of, on, weights, (sum) => sum);
  };
  const before = over(field, sourceVolumes, () => 1);
  const after = over(mapped, targetVolumes, (row) => (on === 'points' ? 1 - run.part.isBorrowed[row] : 1));
  const orZero = (sum: FieldFigure): FieldFigure => (Array.isArray(sum) ? sum.map((part) => part ?? 0) : (sum ?? 0));
  return {
    on,
    components: field.components,
    mode,
    extensive,
    sourceIntegral: before.integral,
    targetIntegral: orZero(after.integral),
    lostIntegral: run.isWhole ? over(field, sourceVolumes, (item) => transfer.lostShare(item, chosen)).integral : null,
    sourceMin: before.min,
    sourceMax: before.max,
    min: after.min,
    max: after.max,
    nonFinite: before.nonFinite,
  };
}

export function reportOf(run: RemapRun): RemapReport {
  const { cells, points } = run.transfers;
  const { mode, minOverlap } = run.options;
  const { sourceVolumes, targetVolumes, columns } = cells.overlaps;
  const coverage = coverageOf(cells);
  const isPartly = (row: number): boolean => cells.hasValue(row) && coverage[row] < 1 - COVERAGE_SLACK;
  const hasEntry = new Uint8Array(sourceVolumes.length);
  for (let at = 0; at < columns.length; at++) hasEntry[columns[at]] = 1;
  const inSource = (test: (cell: number) => boolean): number | null =>
    run.isWhole ? idsWhere(sourceVolumes.length, (cell) => sourceVolumes[cell] !== 0 && test(cell)).length : null;
  const keyOf = ({ on, field: { name } }: MappedField): string =>
    on === 'points' && run.fields.some((other) => other.on === 'cells' && other.field.name === name)
      ? `${name} (points)`
      : name;
  return {
    mode,
    minOverlap,
    overlapVolume: total(cells.covered),
    overlaps: columns.length,
    sourceCells: sourceVolumes.length,
    targetCells: targetVolumes.length,
    sourceVolume: total(sourceVolumes),
    targetVolume: total(targetVolumes),
    uncoveredCells: uncoveredRows(cells).length,
    partlyCoveredCells: idsWhere(coverage.length, isPartly).length,
    grazedCells: idsWhere(coverage.length, (row) => cells.isGrazed(row, minOverlap)).length,
    ...(points && { uncoveredPoints: uncoveredRows(points).filter((row) => !run.part.isBorrowed[row]).length }),
    lostCells: inSource((cell) => !hasEntry[cell]),
    grazingCells: inSource((cell) => hasEntry[cell] === 1 && !cells.lands(cell, minOverlap)),
    coverage: {
      field: run.coverageName,
      min: coverage.reduce((a, b) => Math.min(a, b)),
      max: coverage.reduce((a, b) => Math.max(a, b)),
    },
    fields: Object.fromEntries(run.fields.map((field) => [keyOf(field), figuresOf(field, run)])),
    matrixReused: run.stored !== undefined,
    ...(run.piece && { piece: run.piece }),
  };
}

export function shown(value: FieldFigure): string {
  return Array.isArray(value) ? `(${figures(value)})` : figure(value);
}

export function isSome(value: FieldFigure): boolean {
  return [value].flat().some(Boolean);
}

function fieldRows([name, field]: [string, RemapFieldFigures]): ReportRow[] {
  const lost = isSome(field.lostIntegral) ? `, with ${shown(field.lostIntegral)} outside the target` : '';
  return [
    {
      label: `${field.extensive ? 'Sum' : 'Integral'} of ${name}`,
      value: `${shown(field.sourceIntegral)} → ${shown(field.targetIntegral)}${lost}`,
    },
    {
      label: `Range of ${name}`,
      value: `${shown(field.sourceMin)} to ${shown(field.sourceMax)} → ${shown(field.min)} to ${shown(field.max)}`,
    },
  ];
}

export function describeRemap(report: RemapReport): ReportRow[] {
  const { piece, coverage } = report;
  const some = (label: string, items?: number | null): ReportRow[] => (items ? [{ label, value: count(items) }] : []);
  return [
    { label: 'Overlap volume', value: figure(report.overlapVolume), headline: true },
    { label: 'Mode', value: report.mode },
    ...(piece ? [{ label: 'Piece', value: `${piece.number} of ${piece.count}, from cell ${piece.firstCell}` }] : []),
    { label: 'Source', value: `${counted(report.sourceCells, 'cell')}, volume ${figure(report.sourceVolume)}` },
    { label: 'Target', value: `${counted(report.targetCells, 'cell')}, volume ${figure(report.targetVolume)}` },
    { label: 'Overlaps', value: count(report.overlaps) + (report.matrixReused ? ', from the saved matrix' : '') },
    { label: 'Coverage', value: `${figure(coverage.min)} to ${figure(coverage.max)}` },
    { label: 'Uncovered cells', value: count(report.uncoveredCells) },
    ...some('Partly covered cells', report.partlyCoveredCells),
    ...some('Grazed cells', report.grazedCells),
    ...some('Uncovered points', report.uncoveredPoints),
    ...some('Source cells that land nowhere', report.lostCells),
    ...some('Source cells that only graze', report.grazingCells),
    ...(report.grazedCells || report.grazingCells
      ? [{ label: 'Least overlap', value: figure(report.minOverlap) }]
      : []),
    ...firstRows(Object.entries(report.fields).flatMap(fieldRows), 'rows of fields'),
  ];
}
