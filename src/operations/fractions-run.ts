/** The geometry of a run of `fractions`, from the inputs to sparse values and their layout. */
import { type ChosenGrid, chooseGrid } from '../geometry/fractions/choose-grid';
import { gridFractions } from '../geometry/fractions/grid-fractions';
import { listedPlanes } from '../geometry/fractions/grid-request';
import { checkOctreeSize, type FieldCount } from '../geometry/fractions/grid-size';
import { estimateSurfaceCells } from '../geometry/fractions/layer-jobs';
import { GridLayout, type Layout, OctreeLayout } from '../geometry/fractions/layout';
import { settleMaterials } from '../geometry/fractions/materials';
import { boundsOfTriangles } from '../geometry/fractions/outside-volume';
import { padGrid } from '../geometry/fractions/padded-grid';
import { type FitError, planeFit } from '../geometry/fractions/plane-fit';
import { refine } from '../geometry/fractions/refine';
import type { SparseFractions } from '../geometry/fractions/sparse-fractions';
import { type WettedCells, wettedCells } from '../geometry/fractions/wetted-cells';
import { cellCounts, gridOfPiece, layersOfPiece } from '../geometry/mesh/grid';
import type { Bounds } from '../geometry/mesh/surface-mesh';
import { materialNames } from './fractions-fields';
import type { FractionsOptions } from './fractions-options';
import type { FractionsCells } from './fractions-types';
import type { Input, OperationContext } from './operation';
import { type BareSolid, unionAndShares } from './solid-input';

export interface Material {
  name: string;
  solid: BareSolid;
  found: SparseFractions;
}

export interface FractionsRun {
  options: FractionsOptions;
  solid: BareSolid;
  /** Round the solid. Null if it is empty. */
  box: Bounds | null;
  chosen: ChosenGrid;
  cells: FractionsCells;
  layout: Layout;
  /** By the method that was asked for. */
  found: SparseFractions;
  /** With the method `plane-fit`. */
  fit?: { exact: SparseFractions; error: FitError };
  materials?: Material[];
  /** Worked out on the first call. */
  wetted(): WettedCells;
}

function fieldCountOf({ faces, moments, materials }: FractionsOptions, inputs: number): FieldCount {
  return { fields: 1 + (faces ? 6 : 0) + (moments ? 7 : 0) + (materials ? inputs : 0), faces };
}

function cellsOf(chosen: ChosenGrid, depth: number, solids: SparseFractions[]): Pick<FractionsRun, 'cells' | 'layout'> {
  const { grid, finest, piece } = chosen;
  if (piece) {
    const slab = gridOfPiece(piece);
    return { cells: { grid: slab, piece }, layout: new GridLayout(slab, layersOfPiece(piece)[0]) };
  }
  if (depth === 0) return { cells: { grid }, layout: new GridLayout(grid) };
  const octree = refine(grid, finest, depth, solids);
  return { cells: { grid, octree }, layout: new OctreeLayout(octree) };
}

export function runFractions(inputs: Input[], options: FractionsOptions, context: OperationContext): FractionsRun {
  const depth = options.refine ?? 0;
  const fieldCount = fieldCountOf(options, inputs.length);
  // A grid that is given in full can be refused before any work on the solid.
  const isGiven = options.bounds !== undefined || listedPlanes(options).every(Boolean);
  const given = isGiven ? chooseGrid(options, null, fieldCount) : undefined;
  const [solid, ...shares] = unionAndShares(inputs, options, options.materials, context);
  const box = boundsOfTriangles(solid.mesh);
  const chosen = given ?? chooseGrid(options, box, fieldCount);
  const hasFaces = options.faces || options.moments;
  if (depth > 0) {
    const estimate = ({ mesh }: BareSolid, axes: number): number =>
      estimateSurfaceCells(mesh, padGrid(chosen.finest), axes, context.arena);
    const surfaceCells = shares.reduce((sum, share) => sum + estimate(share, 1), estimate(solid, hasFaces ? 3 : 1));
    checkOctreeSize(cellCounts(chosen.grid), surfaceCells, fieldCount);
  }

  context.progress('Cutting cells', 0.6);
  const cut = ({ mesh }: BareSolid, faces: boolean): SparseFractions =>
    gridFractions(mesh, chosen.finest, faces, context, chosen.piece && layersOfPiece(chosen.piece));
  const exact = cut(solid, hasFaces);
  const parts = shares.map((share) => cut(share, false));
  settleMaterials(parts, exact);
  const fit = options.method === 'plane-fit' ? planeFit(exact, options.faces, context) : undefined;

  context.progress('Filling cells', 0.9);
  const { cells, layout } = cellsOf(chosen, depth, [exact, ...parts]);
  let wetted: WettedCells | undefined;
  return {
    options,
    solid,
    box,
    chosen,
    cells,
    layout,
    found: fit?.fitted ?? exact,
    fit: fit && { exact, error: fit.error },
    materials: options.materials
      ? materialNames(inputs).map((name, m) => ({ name, solid: shares[m], found: parts[m] }))
      : undefined,
    wetted() {
      wetted ??= wettedCells(hasFaces ? exact : cut(solid, true), layout, context);
      return wetted;
    },
  };
}
