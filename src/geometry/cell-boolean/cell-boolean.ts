/** Booleans of cell meshes with each other and with surfaces, on one exact arrangement of all that is near. */
import { NO_CELL } from '../cells/cell-mesh';
import type { CellResult } from '../complex/measured-cells';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { assembled } from './assemble';
import { type Children, divided } from './children';
import { dividersOf, type Labels } from './dividers';
import { type FarCells, farCellsOf } from './far-cells';
import { type CheckedMesh, checkedMeshes, invalidCell } from './faults';
import { carriedFields } from './fields';
import { abuttingCells, type Embedding, embeddingOf, selfOverlapOf, unjoinedMeshes } from './findings';
import { cellGroupsOf, faceGroupsOf } from './groups';
import { Holders } from './holders';
import { listingOf } from './listing';
import { cellBoxes, nearCellsOf } from './near-cells';
import { newFacesOf } from './new-faces';
import { roundedFaces } from './new-points';
import { type NearlyFlush, type Overlay, overlayOf } from './overlay';
import { type Combination, isMesh, type Operand, Plan } from './plan';
import { Regions } from './regions';
import { sheetSoupOf } from './sheets';
import { withSkirt } from './skirt';
import { touchedPieces } from './touched-pieces';

export interface CellBoolean extends Omit<CellResult, 'centroids'>, Embedding {
  /** How many cells no other operand touches. */
  untouchedCells: number;
  /** The fields that are NaN where no parent has them. */
  partialFields: string[];
  /** A place that is kept, and is in several cells of one mesh. */
  selfOverlap?: Vec3;
  nearlyFlush?: NearlyFlush;
  /** In a union: two meshes whose cells have no face in common, even by way of others. */
  unjoined?: [number, number];
}

/** In diameters of the cells that it must pass through. At a corner, it reaches a good half of that. */
const SKIRT_WIDTH = 2;

/** Refuses invalid cells. The result's arrays are its own. */
export function cellBoolean(operands: readonly Operand[], combination: Combination, context: Context): CellBoolean {
  const { arena } = context;
  const result = arena.scope(() => combined(new Plan(operands, combination), context));
  if (result.looseCells.size === 0) return result;
  const width = SKIRT_WIDTH * arena.scope(() => largestDiameter(result, arena));
  const skirted = operands.map((operand) =>
    isMesh(operand) || operand.isClosed ? operand : withSkirt(operand, width, arena),
  );
  return combined(new Plan(skirted, combination), { ...context, progress() {} });
}

function largestDiameter({ mesh, looseCells }: CellBoolean, arena: Arena): number {
  const boxes = cellBoxes(mesh, arena);
  const diameterOf = (cell: number): number =>
    Math.hypot(...mapAxes((k) => boxes[6 * cell + 3 + k] - boxes[6 * cell + k]));
  return [...looseCells].reduce((largest, cell) => Math.max(largest, diameterOf(cell)), 0);
}

function combined(plan: Plan, context: Context): CellBoolean {
  const { arena } = context;
  context.progress('Finding the overlap', 0.05);
  const isNear = nearCellsOf(plan, arena);
  const checked = checkedMeshes(plan, isNear);
  const far = farCellsOf(plan, isNear, arena);
  const overlay = overlayOf(plan, sheetSoupOf(plan, isNear, far.lumps, arena), context);
  const { labels, farSolids } = labelled(plan, overlay, isNear, far, checked, arena);
  const dividers = dividersOf(plan, overlay, labels);

  context.progress('Building cells', 0.6);
  const cut = divided(plan, overlay, dividers, labels, farSolids, arena);
  const { children } = cut;
  addFarVolumes(plan, children, checked);
  const embedding = embeddingOf(plan, overlay, dividers, cut);
  context.progress('Joining faces', 0.7);
  const pieces = touchedPieces(plan, overlay, dividers, cut.pieces, arena);
  const otherFaces = untouchedFaceCounts(children, pieces.sheetSides);
  const made = roundedFaces(overlay, pieces, newFacesOf(plan, overlay, dividers, pieces, otherFaces, arena));
  const assembly = assembled(plan, { overlay, dividers, children, pieces, made }, arena);

  context.progress('Carrying fields over', 0.8);
  const { partial, ...fields } = carriedFields(plan, children, assembly);
  const listing = listingOf(plan, children, assembly);
  const groups = {
    cellGroups: cellGroupsOf(plan, children, labels.regions.solidSets, arena),
    faceGroups: faceGroupsOf(plan, assembly, arena),
  };
  return {
    mesh: { ...assembly.mesh, ...fields, ...groups, ...(listing && { listing }) },
    shifts: assembly.shifts,
    volumes: children.volumes,
    voids: children.voids,
    openedFaces: made.openedFaces,
    abutting: abuttingCells(plan, overlay, children),
    untouchedCells: assembly.isChanged.reduce((count, isChanged) => count + 1 - isChanged, 0),
    ...embedding,
    partialFields: partial,
    selfOverlap: selfOverlapOf(overlay, labels),
    nearlyFlush: overlay.nearlyFlush,
    unjoined: plan.isUnion ? unjoinedMeshes(plan, children, assembly.mesh) : undefined,
  };
}

function labelled(
  plan: Plan,
  overlay: Overlay,
  isNear: Uint8Array,
  { lumps, lumpOf }: FarCells,
  checked: readonly (CheckedMesh | undefined)[],
  arena: Arena,
): { labels: Labels; farSolids: Int32Array } {
  const holders = new Holders(overlay, isNear, plan.operands.length, arena);
  const ofShells = holders.ofShells();
  if (holders.haveLeak(ofShells)) {
    const input = checked.findIndex((mesh) => mesh?.seamed.length);
    if (input < 0) throw new Error('the cells of an overlay do not close');
    throw invalidCell(plan, input, checked[input]?.seamed ?? [], 'seamed');
  }
  const regions = new Regions(plan);
  const regionsOf = ofShells.map((windings) => regions.at(windings));
  const probed = holders.atPoints(lumps.flatMap(({ probe }) => (probe ? [probe] : []))).reverse();
  const ofLumps = lumps.map(({ operand, probe }) => regions.solidsOfFarCell(operand, (probe && probed.pop()) ?? []));
  const farSolids = lumpOf.map((lump) => (lump < 0 ? -1 : ofLumps[lump]));
  return { labels: { regions, regionsOf, isKeptFar: (cell) => farSolids[cell] >= 0 }, farSolids };
}

/** For a far cell, more than any rule asks for. */
function untouchedFaceCounts({ count, idOfFar }: Children, sheetSides: Int32Array): Int32Array {
  const counts = new Int32Array(count);
  for (const cell of sheetSides) if (cell !== NO_CELL) counts[cell]++;
  for (const cell of idOfFar) if (cell !== NO_CELL) counts[cell] = 2 ** 30;
  return counts;
}

function addFarVolumes(
  plan: Plan,
  { volumes, idOfFar }: Children,
  checked: readonly (CheckedMesh | undefined)[],
): void {
  for (const { operand, firstCell } of plan.sources) {
    checked[operand]?.volumes.forEach((volume, cell) => {
      if (idOfFar[firstCell + cell] !== NO_CELL) volumes[idOfFar[firstCell + cell]] = volume;
    });
  }
}
