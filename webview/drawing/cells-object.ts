/** Cells coloured by their share. The outside is built once and cut by the shader, so moving the slice is cheap. */
import { BufferAttribute, Group, Mesh, type Object3D } from 'three';
import { FULL_LEVEL } from '../../src/operations/scene-types';
import type { Slice } from '../../src/operations/scene-volume-types';
import type { CellFaces, CellField } from './cell-field';
import { CellMaterial } from './cell-material';
import type { Look } from './layer-objects';
import { cornersOf, discard, geometryOf, lines } from './marks';

/** Corners are numbered u + 2v. Seen from outside, a low side and a high side run in opposite directions. */
const QUAD_TRIANGLES = [
  [0, 2, 1, 1, 2, 3],
  [0, 1, 2, 2, 1, 3],
];

const BOX_EDGES = Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7);

export class CellsObject extends Group {
  private readonly material: CellMaterial;
  private slice?: Object3D;

  constructor(
    private readonly field: CellField,
    private readonly look: Look,
  ) {
    super();
    this.material = new CellMaterial(look, FULL_LEVEL);
    this.add(this.meshOf(field.outerFaces()), this.box([0, 0, 0], field.counts, 0.3));
  }

  /** Null shows every cell. */
  setSlice(slice: Slice | null): void {
    if (this.slice) {
      // The material is shared with the outside, which stays.
      const [faces, frame] = this.slice.children;
      (faces as Mesh).geometry.dispose();
      discard(frame);
      this.slice.removeFromParent();
      this.slice = undefined;
    }
    this.material.setSlice(slice);
    if (!slice) return;
    const { axis, index, keep } = slice;
    const { counts } = this.field;
    const plane = keep > 0 ? index : index + 1;
    const frame = this.box([0, 0, 0].with(axis, plane), counts.with(axis, plane), 0.5);
    this.slice = new Group().add(this.meshOf(this.field.sliceFaces(slice)), frame);
    this.add(this.slice);
  }

  private box(low: number[], high: number[], opacity: number): Object3D {
    const { planes } = this.field.layer;
    const corners = cornersOf([...low, ...high].map((plane, i) => planes[i % 3][plane]));
    return lines(new BufferAttribute(corners, 3), BOX_EDGES, { colour: this.look.theme.ink, opacity });
  }

  private meshOf(faces: CellFaces): Mesh {
    const { planes } = this.field.layer;
    const count = faces.length / 5;
    const positions = new Float32Array(12 * count);
    const cells = new Float32Array(12 * count);
    const fromEdges = new Uint8Array(16 * count);
    const levels = new Uint8Array(4 * count);
    const triangles = new Uint32Array(6 * count);
    for (let f = 0; f < count; f++) {
      const side = faces[5 * f + 3];
      // Bit 0 is the step along the face's axis, bits 1 and 2 those along the next two axes.
      for (let corner = 0; corner < 4; corner++) {
        const vertex = 4 * f + corner;
        const steps = (side & 1) | (corner << 1);
        for (let turn = 0; turn < 3; turn++) {
          const axis = ((side >> 1) + turn) % 3;
          cells[3 * vertex + axis] = faces[5 * f + axis];
          positions[3 * vertex + axis] = planes[axis][faces[5 * f + axis] + ((steps >> turn) & 1)];
        }
        fromEdges[4 * vertex + (corner & 1)] = 1;
        fromEdges[4 * vertex + 2 + (corner >> 1)] = 1;
        levels[vertex] = faces[5 * f + 4];
      }
      for (let i = 0; i < 6; i++) triangles[6 * f + i] = 4 * f + QUAD_TRIANGLES[side & 1][i];
    }
    const geometry = geometryOf(new BufferAttribute(positions, 3), triangles)
      .setAttribute('spanStart', new BufferAttribute(cells, 3))
      .setAttribute(
        'spanEnd',
        new BufferAttribute(
          cells.map((index) => index + 1),
          3,
        ),
      )
      .setAttribute('fromEdges', new BufferAttribute(fromEdges, 4))
      .setAttribute('level', new BufferAttribute(levels, 1));
    return new Mesh(geometry, this.material);
  }
}
