/** The figures of a cut, and how they read. */
import { type CellMesh, NO_CELL } from '../geometry/cells/cell-mesh';
import type { CutCells } from '../geometry/cut/cut-cells';
import type { Keep } from '../geometry/cut/cut-solid';
import type { ChosenGrid } from '../geometry/fractions/choose-grid';
import { cellCounts } from '../geometry/mesh/grid';
import { type Bounds, type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { counted, describePoint } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import type { CutInput } from './cut-input';
import type { CutOptions } from './cut-options';
import { count, figure, firstRows } from './figures';
import { heldVolume, volumeBeyond } from './fractions-report';
import { describeBox } from './fractions-warnings';
import type { ReportRow } from './operation';
import { roughly } from './solid-output';

interface SideFigures {
  cells: number;
  volume: number;
}

/** Of the mesh as it is stored. */
export interface MeshCounts {
  faces: number;
  innerFaces: number;
  points: number;
  patches: { name: string; type?: string; faces: number }[];
}

export interface CutReport extends SideFigures {
  keep: Keep;
  inside: SideFigures;
  outside: SideFigures;
  solidVolume: number;
  /** Of the solid's part that lies beyond the bounds. */
  volumeBeyondBounds: number;
  /** How far the cells' sum is from what the surface alone gives: inside over the solid's volume, outside over the box's. */
  residual: number;
  /** Those in a box that the surface passes through. The others are whole. */
  cutCells: number;
  wholeCells: number;
  /** By its share of its box. Null if there are no cells. */
  smallestCell: { cell: number; alpha: number; volume: number; centroid: Vec3 } | null;
  /** With `mergeBelow`: how many cells went into others, and how many stay small for want of a neighbour. */
  merged?: { absorbed: number; stillSmall: number };
  wallArea: number;
  boxes: Vec3;
  bounds: Bounds;
  /** How many of the given planes cut something. */
  planes: number;
}

function countOf(length: number, test: (i: number) => boolean): number {
  let found = 0;
  for (let i = 0; i < length; i++) found += +test(i);
  return found;
}

function sideOf({ figures: { inside, volume } }: CutCells, side: number): SideFigures {
  const cells = countOf(inside.length, (cell) => inside[cell] === side);
  const sum = sumOf(inside.length, (cell) => (inside[cell] === side ? volume[cell] : 0));
  return { cells, volume: heldVolume(sum, cells > 0) };
}

function smallestCellOf({ figures: { alpha, volume, centroid } }: CutCells): CutReport['smallestCell'] {
  if (alpha.length === 0) return null;
  let cell = 0;
  for (let other = 1; other < alpha.length; other++) if (alpha[other] < alpha[cell]) cell = other;
  return { cell, alpha: alpha[cell], volume: volume[cell], centroid: vertexAt(centroid, cell) };
}

function residualOf(report: Omit<CutReport, 'residual'>): number {
  const { keep, inside, outside, solidVolume, bounds } = report;
  const within = solidVolume - report.volumeBeyondBounds;
  const domain = (bounds[3] - bounds[0]) * (bounds[4] - bounds[1]) * (bounds[5] - bounds[2]);
  return Math.max(
    keep === 'outside' || solidVolume === 0 ? 0 : Math.abs(inside.volume - within) / solidVolume,
    keep === 'inside' ? 0 : Math.abs(outside.volume + within - domain) / Math.max(domain, solidVolume),
  );
}

export function cutReportOf(cells: CutCells, solid: CutInput, chosen: ChosenGrid, options: CutOptions): CutReport {
  const { figures, stillSmall } = cells;
  const { cellCount } = cells.mesh;
  const [outside, inside] = [sideOf(cells, 0), sideOf(cells, 1)];
  const cutCells = countOf(cellCount, (cell) => figures.cut[cell] === 1);
  const wallSide = +(options.keep !== 'outside');
  const report = {
    cells: cellCount,
    volume: inside.volume + outside.volume,
    keep: options.keep,
    inside,
    outside,
    solidVolume: solid.volume,
    volumeBeyondBounds: volumeBeyond({ solid, box: solid.box }, chosen.bounds),
    cutCells,
    wholeCells: cellCount - cutCells,
    smallestCell: smallestCellOf(cells),
    ...(options.mergeBelow > 0 && { merged: { absorbed: cells.pieces - cellCount, stillSmall } }),
    wallArea: sumOf(cellCount, (cell) => (figures.inside[cell] === wallSide ? figures.wallArea[cell] : 0)),
    boxes: cellCounts(chosen.grid),
    bounds: chosen.bounds,
    planes: cells.hits.filter(Boolean).length,
  };
  return { ...report, residual: residualOf(report) };
}

export function countsOf({ positions, neighbour, faceGroups }: CellMesh): MeshCounts {
  return {
    faces: neighbour.length,
    innerFaces: countOf(neighbour.length, (face) => neighbour[face] !== NO_CELL),
    points: positions.length / 3,
    patches: faceGroups.map(({ name, type, members }) => ({ name, type, faces: members.length })),
  };
}

function describeSide({ cells, volume }: SideFigures): string {
  return `${counted(cells, 'cell')}, volume ${figure(volume)}`;
}

function describeCutters({ boxes, planes }: CutReport): string {
  const grid = `a grid of ${boxes.join(' × ')}`;
  if (planes === 0) return grid;
  return boxes.some((along) => along > 1) ? `${grid} and ${counted(planes, 'plane')}` : counted(planes, 'plane');
}

export function describeCut(report: CutReport & MeshCounts): ReportRow[] {
  const { keep, smallestCell: smallest, merged } = report;
  const rows: (ReportRow | false | null | undefined)[] = [
    { label: 'Cells', value: count(report.cells), headline: true },
    { label: 'Volume', value: figure(report.volume) },
    { label: 'Residual', value: roughly(report.residual) },
    keep === 'both' && { label: 'Inside', value: describeSide(report.inside) },
    keep === 'both' && { label: 'Outside', value: describeSide(report.outside) },
    { label: 'Cut by', value: describeCutters(report) },
    { label: 'Bounds', value: describeBox(report.bounds) },
    { label: 'Cut cells', value: count(report.cutCells) },
    { label: 'Whole cells', value: count(report.wholeCells) },
    merged && { label: 'Merged into others', value: count(merged.absorbed) },
    smallest && {
      label: 'Smallest cell',
      value: `${roughly(smallest.alpha)} of its box: cell ${smallest.cell}, at ${describePoint(smallest.centroid)}`,
    },
    { label: 'Faces', value: `${count(report.faces)}, of which ${count(report.innerFaces)} inner` },
    { label: 'Points', value: count(report.points) },
    { label: 'Wall area', value: figure(report.wallArea) },
  ];
  const patches = report.patches.map(({ name, faces }) => ({ label: `Patch ${name}`, value: counted(faces, 'face') }));
  return [...rows.flatMap((row) => row || []), ...firstRows(patches, 'patches')];
}
