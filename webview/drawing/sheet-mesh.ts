import { BufferAttribute, BufferGeometry, Mesh, Vector3 } from 'three';
import type { Paint, SceneFaces } from '../../src/operations/scene-volume-types';
import { applyPaint, geometryOfFaces } from './face-geometry';
import type { Target } from './sight';

/** Where triangles are now. If they are moved apart, each has three vertices of its own. */
export type Placed = Pick<Target, 'positions' | 'triangles' | 'shiftOf'>;

/** Faces of cells. It keeps its geometry for as long as it is given the same ones. */
export class SheetMesh extends Mesh {
  faces?: SceneFaces;
  private paint: Paint = null;
  private moved?: { spread: number; positions: Float32Array; triangles: Uint32Array };

  set(faces: SceneFaces | undefined, paint: Paint, withSeams = false, shifts?: () => Float32Array): void {
    if (faces !== this.faces) {
      this.geometry.dispose();
      this.geometry = faces ? geometryOfFaces(faces, withSeams) : new BufferGeometry();
      if (faces && shifts) this.geometry.setAttribute('shift', new BufferAttribute(shifts(), 3));
      this.frustumCulled = !shifts;
      this.moved = undefined;
    }
    if (faces && (faces !== this.faces || paint !== this.paint)) applyPaint(this.geometry, faces, paint);
    this.visible = faces !== undefined;
    this.faces = faces;
    this.paint = paint;
  }

  /** Of one vertex in every `stride`. */
  positionsAt(spread: number, stride = 1): Float32Array {
    const { position, shift } = this.geometry.attributes;
    const [rest, shifts] = [position.array, shift.array];
    const moved = new Float32Array(3 * Math.ceil(position.count / stride));
    for (let from = 0, to = 0; to < moved.length; from += 3 * stride)
      for (let at = from; at < from + 3; at++) moved[to++] = rest[at] + spread * shifts[at];
    return moved;
  }

  placedBy(spread: () => number): Placed {
    const { position, shift } = this.geometry.attributes;
    const { positions, triangles } = this.faces as SceneFaces;
    if (!shift) return { positions, triangles };
    if (this.moved?.spread !== spread()) {
      const own = this.moved?.triangles ?? new Uint32Array(position.count).map((_, i) => i);
      this.moved = { spread: spread(), positions: this.positionsAt(spread()), triangles: own };
    }
    const shiftOf = (vertex: number): Vector3 =>
      new Vector3().fromBufferAttribute(shift, vertex).multiplyScalar(spread());
    return { positions: this.moved.positions, triangles: this.moved.triangles, shiftOf };
  }
}
