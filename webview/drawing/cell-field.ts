import { inflateSync } from 'fflate';
import { type CellIndex, cellIndexOf, type Span } from '../../src/operations/scene-cell-index';
import type { SceneCells } from '../../src/operations/scene-types';
import type { Slice } from '../../src/operations/scene-volume-types';
import { endsAsText } from '../panel/legend';
import type { Sliceable } from '../panel/slice-bar';
import { CLASS_COLOURS } from './colours';

/** Two numbers for each face: its cell, and its side (2 · axis, plus 1 for the high one). */
export type CellFaces = number[];

/** Colours a cell by the material that has most of it. Other choices are 0 for the field, and 1 on for a material. */
export const BY_MATERIAL = -1;

/** A cell layer unpacked, and the faces of it that can be seen. */
export class CellField implements Sliceable {
  readonly counts: number[];
  readonly index: CellIndex;
  /** 0 for a cell that is not drawn. By material, the others are 1 more than the place of their colour. */
  levels: Uint8Array = new Uint8Array();
  isByMaterial = false;
  /** The shares at the ends of the scale of colours. */
  ends: [low: number, high: number] = [0, 1];
  private outer?: CellFaces;

  constructor(readonly layer: SceneCells) {
    this.counts = layer.layout.counts;
    this.index = cellIndexOf(layer.layout);
  }

  /** With `only`, the other cells are not drawn. */
  choose(choice: number, only?: Uint32Array): void {
    const { layer } = this;
    this.outer = undefined;
    this.isByMaterial = choice === BY_MATERIAL;
    const all = this.isByMaterial ? this.leadingMaterials() : this.unpacked([layer, ...layer.materials][choice].levels);
    this.levels = only ? new Uint8Array(all.length) : all;
    for (const cell of only ?? []) this.levels[cell] = all[cell];
  }

  /** The axis with the fewest cells; of equals y, which faces the camera at first. */
  get firstAxis(): number {
    return [1, 2, 0].reduce((best, axis) => (this.counts[axis] < this.counts[best] ? axis : best));
  }

  placeOf({ axis, index }: Slice): string {
    const { modelPlanes, firstLayer } = this.layer;
    const [from, to] = endsAsText(modelPlanes[axis][index], modelPlanes[axis][index + 1]);
    return `${'ijk'[axis]} = ${index + (axis === 2 ? firstLayer : 0)} · ${'xyz'[axis]} from ${from} to ${to}`;
  }

  /** The faces between a cell that is drawn and one that is not. */
  outerFaces(): CellFaces {
    if (this.outer) return this.outer;
    const faces: CellFaces = [];
    this.outer = faces;
    this.visitDrawn((cell, span) => {
      for (let side = 0; side < 6; side++) if (this.isBare(span, side)) faces.push(cell, side);
    });
    return faces;
  }

  /** The cells that a slice passes through. */
  cellsOf({ axis, index }: Slice): number[] {
    const { counts, index: cells } = this;
    const found: number[] = [];
    const at = new Int32Array(4);
    if (this.layer.layout.tree) {
      for (let leaf = 0; leaf < cells.size; leaf++) {
        cells.spanOf(leaf, at);
        if (at[axis] <= index && index < at[axis] + at[3]) found.push(leaf);
      }
      return found;
    }
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    at[axis] = index;
    for (at[v] = 0; at[v] < counts[v]; at[v]++) {
      for (at[u] = 0; at[u] < counts[u]; at[u]++) found.push(cells.find(at[0], at[1], at[2]));
    }
    return found;
  }

  /** The slice with as many drawn cells before it as after it. Null if none is drawn. */
  middleSlice(axis: number): number | null {
    const filled = new Float64Array(this.counts[axis]);
    this.visitDrawn((_, span) => filled[span[axis] + (span[3] >> 1)]++);
    let remaining = filled.reduce((sum, count) => sum + count, 0) / 2;
    if (remaining === 0) return null;
    return filled.findIndex((count) => {
      remaining -= count;
      return remaining <= 0;
    });
  }

  private unpacked(levels: Uint8Array): Uint8Array {
    return inflateSync(levels, { out: new Uint8Array(this.index.size) });
  }

  private leadingMaterials(): Uint8Array {
    const leaders = new Uint8Array(this.index.size);
    const most = new Uint8Array(this.index.size);
    for (const [m, material] of this.layer.materials.entries()) {
      const levels = this.unpacked(material.levels);
      for (let cell = 0; cell < levels.length; cell++) {
        if (levels[cell] <= most[cell]) continue;
        most[cell] = levels[cell];
        leaders[cell] = 1 + (m % CLASS_COLOURS.length);
      }
    }
    return leaders;
  }

  /** Beyond a leaf's face there are at most four others, since an octree is balanced. */
  private isBare(span: Span, side: number): boolean {
    const axis = side >> 1;
    const beyond = side & 1 ? span[axis] + span[3] : span[axis] - 1;
    if (beyond < 0 || beyond >= this.counts[axis]) return true;
    const half = span[3] >> 1;
    for (let quarter = half > 0 ? 3 : 0; quarter >= 0; quarter--) {
      const first = half * (quarter & 1);
      const second = half * (quarter >> 1);
      const i = axis === 0 ? beyond : span[0] + first;
      const j = axis === 1 ? beyond : span[1] + (axis === 0 ? first : second);
      const k = axis === 2 ? beyond : span[2] + second;
      if (this.levels[this.index.find(i, j, k)] === 0) return true;
    }
    return false;
  }

  /** `span` is reused from call to call. */
  private visitDrawn(visitor: (cell: number, span: Span) => void): void {
    const { levels, index } = this;
    const span = new Int32Array(4);
    for (let cell = 0; cell < levels.length; cell++) if (levels[cell] > 0) visitor(cell, index.spanOf(cell, span));
  }
}
