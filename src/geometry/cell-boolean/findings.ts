/** What a user should know of a Boolean besides its cells. */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import type { Vec3 } from '../mesh/surface-mesh';
import { addToSum, valueOfSum } from '../runtime/sum';
import { UnionFind } from '../runtime/union-find';
import type { Children, Divided } from './children';
import type { Dividers, Labels } from './dividers';
import { type Overlay, placeOfPatch } from './overlay';
import type { Plan } from './plan';
import { SKIRT } from './sheets';

export interface Embedding {
  /** Of the embedded surfaces: what lies between cells, and what has one cell on both sides and so is left out. */
  embeddedArea: number;
  looseArea: number;
  /** The cells that have some of the latter. */
  looseCells: Set<number>;
}

export function embeddingOf(plan: Plan, { sheets }: Overlay, { nameSheets }: Dividers, cut: Divided): Embedding {
  const { pieces, areaVectors: vectors } = cut;
  const sums = new Float64Array(4);
  const looseCells = new Set<number>();
  const count = plan.operands.some((_, operand) => plan.isEmbedded(operand)) ? pieces.dividers.length : 0;
  for (let piece = 0; piece < count; piece++) {
    const sheet = nameSheets[pieces.dividers[piece]];
    if (sheets.shapes[sheet] === SKIRT || !plan.isEmbedded(sheets.operands[sheet])) continue;
    const isLoose = pieces.sides[2 * piece] === pieces.sides[2 * piece + 1];
    if (isLoose) looseCells.add(pieces.sides[2 * piece]);
    addToSum(sums, +isLoose, Math.hypot(vectors[3 * piece], vectors[3 * piece + 1], vectors[3 * piece + 2]));
  }
  return { embeddedArea: valueOfSum(sums, 0), looseArea: valueOfSum(sums, 1), looseCells };
}

/** A far cell whose faces were not searched counts too: it is clear of all other operands, so it can meet only its own. */
export function abuttingCells(
  plan: Plan,
  { ownContacts, sheets }: Overlay,
  { count, parents, idOfFar }: Children,
): Uint8Array {
  const meetsOwn = new Uint8Array(plan.cellCount);
  for (const sheet of ownContacts)
    for (const cell of [sheets.behind[sheet], sheets.ahead[sheet]]) if (cell !== NO_CELL) meetsOwn[cell] = 2;
  for (const { operand, cells, firstCell } of plan.sources) {
    if (plan.needsSkin(operand)) continue;
    for (let cell = firstCell; cell < firstCell + cells.cellCount; cell++)
      if (idOfFar[cell] !== NO_CELL) meetsOwn[cell] ||= 1;
  }
  const abutting = new Uint8Array(count);
  parents.forEach((parent, at) => {
    const cell = Math.floor(at / plan.sources.length);
    if (parent !== NO_CELL) abutting[cell] = Math.max(abutting[cell], meetsOwn[parent]);
  });
  return abutting;
}

export function unjoinedMeshes(
  { sources }: Plan,
  { parents }: Children,
  { owner, neighbour }: CellMesh,
): [number, number] | undefined {
  const width = sources.length;
  if (width < 2) return undefined;
  // The last member stands for the cells of solids.
  const sets = new UnionFind(new Int32Array(width + 1));
  const sourceOf = new Int32Array(parents.length / width).fill(width);
  const hasCells = new Uint8Array(width);
  for (let at = 0; at < parents.length; at++) {
    if (parents[at] === NO_CELL) continue;
    const cell = Math.floor(at / width);
    if (sourceOf[cell] < width) sets.join(sourceOf[cell], at % width);
    sourceOf[cell] = at % width;
    hasCells[at % width] = 1;
  }
  for (let face = 0; face < owner.length; face++)
    if (neighbour[face] !== NO_CELL && sourceOf[owner[face]] !== sourceOf[neighbour[face]])
      sets.join(sourceOf[owner[face]], sourceOf[neighbour[face]]);
  const first = hasCells.indexOf(1);
  const other = hasCells.findIndex((has, source) => has === 1 && sets.find(source) !== sets.find(first));
  return other < 0 ? undefined : [sources[first].operand, sources[other].operand];
}

export function selfOverlapOf(overlay: Overlay, { regionsOf }: Labels): Vec3 | undefined {
  const shell = regionsOf.findIndex((regions) => regions.length > 1);
  return shell < 0 ? undefined : placeOfPatch(overlay, overlay.shellOf.indexOf(shell) >> 1);
}
