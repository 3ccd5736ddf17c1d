/** The cells of a cut as a mesh, with their figures as fields, and with named patches. */
import { type CellMesh, type Group, NO_CELL } from '../cells/cell-mesh';
import { beyondEach, faceOf } from '../complex/flat-faces';
import { type CellResult, groupsByKey, type MeasuredCells, measuredCells } from '../complex/measured-cells';
import type { Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { type CutFigures, fieldsOf, figuresOf, figuresOfAll, lengthOf, sideOfBox } from './cut-fields';
import type { CutSolid } from './cut-solid';
import { type Draft, NO_PATCH, PATCH_NAMES } from './draft';
import { withSmallCellsMerged } from './merged-cells';
import { withPlainBoxes } from './plain-boxes';
import { leastOf, smallCellCount } from './small-cells';

export interface CutCells extends CellResult {
  figures: CutFigures;
  /** For each given plane, whether some cell has a face in it. */
  hits: boolean[];
  /** How many cells there were before any were merged. */
  pieces: number;
  /** How many were to be merged, and have no neighbour for it. */
  stillSmall: number;
}

export interface CellRequest {
  grid: Grid;
  /** A name for each label of the walls. */
  wallNames: readonly string[];
  /** Cells under this share of their box, or without a grid of the largest cell, are merged with a neighbour. */
  mergeBelow?: number;
}

export function cutCells(cut: CutSolid, { grid, wallNames, mergeBelow = 0 }: CellRequest, context: Context): CutCells {
  const { arena } = context;
  const cells = measuredCells(cut.complex, context);
  const touched = { ...cells, figures: figuresOf(cut, cells, grid), patches: patchesOf(cut, cells) };
  context.progress('Adding whole boxes', 0.83);
  let draft = arena.scope(() => completed(touched, cells.sources, cut, grid, arena));
  const pieces = draft.mesh.cellCount;
  let stillSmall = 0;
  if (mergeBelow > 0) {
    context.progress('Merging small cells', 0.85);
    const least = leastOf(draft.figures, grid, mergeBelow);
    draft = withSmallCellsMerged(draft, faceAreasOf(draft.mesh, cells), grid, least, arena);
    stillSmall = smallCellCount(draft.figures, least);
  }
  const { mesh, shifts, voids, figures, patches } = draft;
  const kinds = [
    ...PATCH_NAMES.map((name) => ({ name, type: 'patch' })),
    ...wallNames.map((name) => ({ name, type: 'wall' })),
  ];
  const data = {
    cellFields: fieldsOf(figures),
    faceGroups: groupsByKey(patches, kinds, arena),
    cellGroups: zonesOf(figures.inside, arena),
  };
  const measures = { volumes: figures.volume, centroids: figures.centroid, figures };
  const counts = { openedFaces: cells.openedFaces, hits: hitsOf(cut, cells.sources), pieces, stillSmall };
  return { mesh: { ...mesh, ...data }, ...measures, ...counts, shifts, voids };
}

function hitsOf({ cutters, complex }: CutSolid, sources: Int32Array): boolean[] {
  const hits = cutters.fates.map(() => false);
  for (let face = 0; face < sources.length; face++) {
    const given = ~complex.faces.labels[faceOf(sources[face])] - cutters.firstGiven;
    if (given >= 0) hits[given] = true;
  }
  return hits;
}

/** The first polygon of an exact face has all its area. The faces after those are rectangles of plain boxes. */
function faceAreasOf({ positions, faces }: CellMesh, { sources, areaVectors }: MeasuredCells): Float64Array {
  const areas = new Float64Array(faces.starts.length - 1);
  for (let face = 0; face < sources.length; face++)
    if (face === 0 || sources[face] !== sources[face - 1])
      areas[face] = lengthOf(areaVectors, 3 * faceOf(sources[face]));
  for (let face = sources.length; face < areas.length; face++) {
    const from = 3 * faces.corners[faces.starts[face]];
    const to = 3 * faces.corners[faces.starts[face] + 2];
    areas[face] = 1;
    for (let axis = 0; axis < 3; axis++) areas[face] *= Math.abs(positions[to + axis] - positions[from + axis]) || 1;
  }
  return areas;
}

function patchesOf(cut: CutSolid, { mesh, sources }: MeasuredCells): Int32Array {
  const patches = new Int32Array(sources.length);
  for (let face = 0; face < sources.length; face++) {
    const half = sources[face];
    const label = cut.complex.faces.labels[faceOf(half)];
    const isInner = mesh.neighbour[face] !== NO_CELL || (cut.plain && cut.plain.boxes[half ^ 1] !== NO_CELL);
    if (label >= 0) patches[face] = PATCH_NAMES.length + label;
    else patches[face] = isInner ? NO_PATCH : sideOfBox(cut, ~label, half);
  }
  return patches;
}

function completed(touched: Draft, sources: Int32Array, { plain, complex }: CutSolid, grid: Grid, arena: Arena): Draft {
  if (!plain) return touched;
  const beyond = beyondEach(plain.boxes, sources);
  const sides = new Uint8Array(complex.regions).map((region) => region & 1);
  const all = withPlainBoxes(
    { mesh: touched.mesh, marks: plain.marks, boxes: touched.figures.box, beyond, sides },
    grid,
    arena,
  );
  const shifts = new Float64Array(all.mesh.positions.length / 3);
  shifts.set(touched.shifts);
  const patches = new Int32Array(all.mesh.owner.length);
  patches.set(touched.patches);
  patches.set(all.borders, touched.patches.length);
  const voids = touched.voids.map((cell) => all.moved[cell]);
  return { mesh: all.mesh, shifts, voids, figures: figuresOfAll(touched.figures, all, grid), patches };
}

function zonesOf(inside: Float64Array, arena: Arena): Group[] {
  if (!inside.includes(0) || !inside.includes(1)) return [];
  return groupsByKey(new Int32Array(inside), [{ name: 'outside' }, { name: 'inside' }], arena);
}
