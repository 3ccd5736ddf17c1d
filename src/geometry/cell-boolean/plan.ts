/** What a Boolean does with each of its operands. */
import type { CellMesh } from '../cells/cell-mesh';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import { firstNotBelow } from '../runtime/sorted';

export interface MeshOperand {
  name: string;
  cells: CellMesh;
}

export interface SurfaceOperand {
  name: string;
  mesh: SurfaceMesh;
  /** For each triangle, an index into `partNames`. */
  partOf: Int32Array;
  partNames: readonly string[];
  isClosed: boolean;
  /** It divides the cells of the others, and adds none. Only such a surface may be open. */
  isEmbedded: boolean;
  /** False only if it is known not to. */
  touchesItself: boolean;
  /** The part that only continues an embedded surface through the cells in which it ends. */
  skirt?: number;
}

export type Operand = MeshOperand | SurfaceOperand;

/** Which operand of a union stays whole where they overlap. With 'none', each is cut by the others. */
export type Priority = 'first' | 'last' | 'none';

/** A union goes by its priority. */
export type Combination = 'intersect' | 'subtract' | Priority;

/** A mesh whose cells, or parts of them, may be in the result. All these share one numbering of cells, and of points. */
export interface Source extends MeshOperand {
  operand: number;
  firstCell: number;
  firstPoint: number;
}

export function isMesh(operand: Operand): operand is MeshOperand {
  return 'cells' in operand;
}

export class Plan {
  readonly sources: Source[] = [];
  readonly cellCount: number = 0;
  readonly pointCount: number = 0;
  /** Faces are numbered through all operands, and a part of a surface counts as a face. The last entry is the total. */
  readonly firstFaces = [0];
  private readonly firstCells: number[];

  constructor(
    readonly operands: readonly Operand[],
    readonly combination: Combination,
  ) {
    for (const [k, operand] of operands.entries()) {
      this.firstFaces.push(this.firstFaces[k] + (isMesh(operand) ? operand.cells.owner : operand.partNames).length);
      if (!isMesh(operand) || (combination === 'subtract' && k > 0)) continue;
      this.sources.push({ ...operand, operand: k, firstCell: this.cellCount, firstPoint: this.pointCount });
      this.cellCount += operand.cells.cellCount;
      this.pointCount += operand.cells.positions.length / 3;
    }
    this.firstCells = this.sources.map(({ firstCell }) => firstCell);
  }

  get isUnion(): boolean {
    return this.combination !== 'intersect' && this.combination !== 'subtract';
  }

  /** The index into `sources` of a cell's mesh. */
  sourceOfCell(cell: number): number {
    return firstNotBelow(this.firstCells, cell + 1) - 1;
  }

  sourceOf(operand: number): Source | undefined {
    return this.sources.find((source) => source.operand === operand);
  }

  isEmbedded(operand: number): boolean {
    const given = this.operands[operand];
    return !isMesh(given) && given.isEmbedded;
  }

  /** Whether the cells of all meshes cut each other. */
  get overlaysCells(): boolean {
    return this.combination === 'intersect' || this.combination === 'none';
  }

  /** Whether one operand's outer surface cuts another operand, even where none of its cells does. */
  cutsWithSkin(cutter: number, target: number): boolean {
    if (cutter === target || this.isEmbedded(target)) return false;
    if (this.isEmbedded(cutter)) return true;
    if (this.combination === 'subtract') return target === 0;
    if (!this.overlaysCells) return this.combination === 'first' ? cutter < target : cutter > target;
    return !isMesh(this.operands[cutter]) || (this.isUnion && !isMesh(this.operands[target]));
  }

  needsSkin(operand: number): boolean {
    return this.operands.some((_, target) => this.cutsWithSkin(operand, target));
  }

  /** Of the operands that hold a place, rising, those that the cell there comes from. None if it is not in the result. */
  parentsAmong(holders: readonly number[]): readonly number[] {
    const { combination } = this;
    if (combination === 'intersect') return holders.length === this.operands.length ? holders : [];
    if (combination === 'subtract') return holders.length === 1 && holders[0] === 0 ? holders : [];
    const filling = holders.filter((operand) => !this.isEmbedded(operand));
    if (combination === 'none' || filling.length === 0) return filling.length > 0 ? holders : [];
    const winner = filling.at(combination === 'first' ? 0 : -1);
    return holders.filter((operand) => operand === winner || this.isEmbedded(operand));
  }
}
