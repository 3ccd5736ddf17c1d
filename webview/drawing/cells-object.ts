/** Cells coloured by their share. The outside is built once and cut by the shader, so moving the slice is cheap. */
import { BufferAttribute, Color, Group, Mesh, type Object3D, ShaderMaterial, Vector2, Vector3 } from 'three';
import { FULL_LEVEL } from '../../src/operations/scene-types';
import type { CellFaces, CellField, Slice } from './cell-field';
import { RAMP } from './colours';
import type { Look } from './layer-objects';
import { cornersOf, discard, geometryOf, lines } from './marks';

const VERTEX = `
  attribute vec3 cell;
  attribute vec4 face; // The corner's u and v, the side, the level.
  uniform vec3 sliceAxis;
  uniform vec2 shown;
  uniform vec3 ramp[${RAMP.length}];
  varying vec2 corner;
  varying vec3 colour;
  void main() {
    float stop = face.w / ${FULL_LEVEL}.0 * ${RAMP.length - 1}.0;
    int below = min(int(stop), ${RAMP.length - 2});
    vec3 across = vec3(equal(ivec3(int(face.z) / 2), ivec3(0, 1, 2)));
    // The faces along the slice keep the legend's exact colours; the others are shaded, to show the shape.
    float light = max(dot(across, sliceAxis), dot(across, vec3(0.5, 0.7, 0.95)));
    colour = light * mix(ramp[below], ramp[below + 1], stop - float(below));
    corner = face.xy;
    float index = dot(cell, sliceAxis);
    bool hidden = index < shown.x || index > shown.y;
    gl_Position = hidden ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

const FRAGMENT = `
  uniform float outline;
  varying vec2 corner;
  varying vec3 colour;
  void main() {
    vec2 pixels = 1.0 / max(fwidth(corner), 1e-6);
    vec2 fromEdge = min(corner, 1.0 - corner) * pixels;
    float onEdge = 1.0 - smoothstep(0.0, 1.0, min(fromEdge.x, fromEdge.y));
    // Outlines fade as cells shrink, before they would darken the whole picture.
    float strength = outline * smoothstep(2.0, 8.0, min(pixels.x, pixels.y));
    gl_FragColor = vec4(colour * (1.0 - strength * onEdge), 1.0);
    #include <colorspace_fragment>
  }`;

/** Corners are numbered u + 2v. Seen from outside, a low side and a high side run in opposite directions. */
const QUAD_TRIANGLES = [
  [0, 2, 1, 1, 2, 3],
  [0, 1, 2, 2, 1, 3],
];

const BOX_EDGES = Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7);

export class CellsObject extends Group {
  private readonly material: ShaderMaterial;
  private slice?: Object3D;

  constructor(
    private readonly field: CellField,
    private readonly look: Look,
  ) {
    super();
    this.material = new ShaderMaterial({
      uniforms: {
        sliceAxis: { value: new Vector3() },
        shown: { value: new Vector2() },
        ramp: { value: RAMP.map((colour) => new Color(colour)) },
        outline: { value: look.edges === 'none' ? 0 : 0.75 },
      },
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
    });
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
    const { sliceAxis, shown } = this.material.uniforms;
    sliceAxis.value.set(0, 0, 0);
    shown.value.set(0, 0);
    if (!slice) return;
    const { axis, index, keep } = slice;
    const { counts } = this.field;
    sliceAxis.value.setComponent(axis, 1);
    shown.value.set(keep < 0 ? 0 : index, keep > 0 ? counts[axis] : index);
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
    const details = new Uint8Array(16 * count);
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
        details[4 * vertex] = corner & 1;
        details[4 * vertex + 1] = corner >> 1;
        details[4 * vertex + 2] = side;
        details[4 * vertex + 3] = faces[5 * f + 4];
      }
      for (let i = 0; i < 6; i++) triangles[6 * f + i] = 4 * f + QUAD_TRIANGLES[side & 1][i];
    }
    const geometry = geometryOf(new BufferAttribute(positions, 3), triangles)
      .setAttribute('cell', new BufferAttribute(cells, 3))
      .setAttribute('face', new BufferAttribute(details, 4));
    return new Mesh(geometry, this.material);
  }
}
