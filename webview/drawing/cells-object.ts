/** Cells coloured by their share. The outside is built once and cut by the shader, so moving the slice is cheap. */
import { BufferAttribute, BufferGeometry, Group, Mesh, type Object3D, type Plane } from 'three';
import { FULL_LEVEL } from '../../src/operations/scene-types';
import type { Slice } from '../../src/operations/scene-volume-types';
import type { CellFaces, CellField } from './cell-field';
import { CellMaterial } from './cell-material';
import { gridCap } from './grid-cap';
import type { Look } from './layer-objects';
import { BOX_EDGES, cornersOf, discard, geometryOf, lines } from './marks';
import { clip, coefficientsOf } from './section-plane';
import { SheetMesh } from './sheet-mesh';

/** Corners are numbered u + 2v. Seen from outside, a low side and a high side run in opposite directions. */
const QUAD_TRIANGLES = [
  [0, 2, 1, 1, 2, 3],
  [0, 1, 2, 2, 1, 3],
];

/** The outlines of more empty cells than this would only be a haze. */
const MOST_OUTLINED = 40_000;

export class CellsObject extends Group {
  private readonly material: CellMaterial;
  private readonly cap: SheetMesh;
  private slice?: Object3D;

  constructor(
    private readonly field: CellField,
    private readonly look: Look,
  ) {
    super();
    this.material = new CellMaterial(
      look,
      field.ends.map((share) => share * FULL_LEVEL),
    );
    this.cap = new SheetMesh(new BufferGeometry(), this.material.forCap());
    if (field.isByMaterial) this.material.setColouring('groups', false);
    this.add(this.meshOf(field.outerFaces()), this.cap, this.box([0, 0, 0], field.counts, 0.3));
  }

  /** Hides the cells beside a slice, or all that is beyond a section's plane. */
  cut(slice: Slice | null, plane: Plane | undefined): void {
    this.setSlice(slice);
    const cap = plane && gridCap(this.field, coefficientsOf(plane));
    this.cap.set(cap?.faces, cap?.paint ?? null);
    clip(this, plane);
  }

  /** Null shows every cell. */
  private setSlice(slice: Slice | null): void {
    if (this.slice) {
      // The material is shared with the outside, which stays.
      const [faces, ...outlines] = this.slice.children;
      (faces as Mesh).geometry.dispose();
      outlines.forEach(discard);
      this.slice.removeFromParent();
      this.slice = undefined;
    }
    this.material.setSlice(slice);
    if (!slice) return;
    const { axis, index, keep } = slice;
    const { counts, levels, layer } = this.field;
    const planes = layer.planes[axis];
    this.material.trimTo(keep < 0 ? undefined : planes[index], keep > 0 ? undefined : planes[index + 1]);
    const cells = this.field.cellsOf(slice);
    const faces: CellFaces = [];
    for (const cell of cells) {
      if (levels[cell] > 0 && keep >= 0) faces.push(cell, 2 * axis);
      if (levels[cell] > 0 && keep <= 0) faces.push(cell, 2 * axis + 1);
    }
    const plane = keep > 0 ? index : index + 1;
    const frame = this.box([0, 0, 0].with(axis, plane), counts.with(axis, plane), 0.5);
    this.slice = new Group().add(this.meshOf(faces), frame);
    const empty = cells.filter((cell) => levels[cell] === 0);
    if (empty.length <= MOST_OUTLINED) this.slice.add(this.outlines(empty, axis, plane));
    this.add(this.slice);
  }

  /** Two sides of each cell in a plane. Its neighbours give the others. */
  private outlines(cells: number[], axis: number, plane: number): Object3D {
    const { index, layer } = this.field;
    const positions = new Float32Array(9 * cells.length);
    const segments = new Uint32Array(4 * cells.length);
    const span = new Int32Array(4);
    for (const [n, cell] of cells.entries()) {
      index.spanOf(cell, span)[axis] = plane;
      for (let i = 0; i < 9; i++) {
        const [corner, along] = [Math.floor(i / 3), i % 3];
        const reach = corner > 0 && along === (axis + corner) % 3 ? span[3] : 0;
        positions[9 * n + i] = layer.planes[along][span[along] + reach];
      }
      segments.set([3 * n, 3 * n + 1, 3 * n, 3 * n + 2], 4 * n);
    }
    const opacity = Math.min(0.16, 10 / Math.sqrt(cells.length));
    return lines(new BufferAttribute(positions, 3), segments, { colour: this.look.theme.ink, opacity });
  }

  private box(low: number[], high: number[], opacity: number): Object3D {
    const { planes } = this.field.layer;
    const corners = cornersOf([...low, ...high].map((plane, i) => planes[i % 3][plane]));
    return lines(new BufferAttribute(corners, 3), BOX_EDGES, { colour: this.look.theme.ink, opacity });
  }

  private meshOf(faces: CellFaces): Mesh {
    const { layer, index, levels: cellLevels, isByMaterial } = this.field;
    const { planes } = layer;
    const span = new Int32Array(4);
    const count = faces.length / 2;
    const positions = new Float32Array(12 * count);
    const starts = new Float32Array(12 * count);
    const ends = new Float32Array(12 * count);
    const fromEdges = new Uint8Array(16 * count);
    const levels = new Uint8Array(4 * count);
    const triangles = new Uint32Array(6 * count);
    for (let f = 0; f < count; f++) {
      const cell = faces[2 * f];
      const side = faces[2 * f + 1];
      index.spanOf(cell, span);
      // Bit 0 is the step along the face's axis, bits 1 and 2 those along the next two axes.
      for (let corner = 0; corner < 4; corner++) {
        const vertex = 4 * f + corner;
        const steps = (side & 1) | (corner << 1);
        for (let turn = 0; turn < 3; turn++) {
          const axis = ((side >> 1) + turn) % 3;
          starts[3 * vertex + axis] = span[axis];
          ends[3 * vertex + axis] = span[axis] + span[3];
          positions[3 * vertex + axis] = planes[axis][span[axis] + span[3] * ((steps >> turn) & 1)];
        }
        fromEdges[4 * vertex + (corner & 1)] = 1;
        fromEdges[4 * vertex + 2 + (corner >> 1)] = 1;
        levels[vertex] = cellLevels[cell] - Number(isByMaterial);
      }
      for (let i = 0; i < 6; i++) triangles[6 * f + i] = 4 * f + QUAD_TRIANGLES[side & 1][i];
    }
    const geometry = geometryOf(new BufferAttribute(positions, 3), triangles)
      .setAttribute('spanStart', new BufferAttribute(starts, 3))
      .setAttribute('spanEnd', new BufferAttribute(ends, 3))
      .setAttribute('fromEdges', new BufferAttribute(fromEdges, 4))
      .setAttribute('level', new BufferAttribute(levels, 1));
    return new Mesh(geometry, this.material);
  }
}
