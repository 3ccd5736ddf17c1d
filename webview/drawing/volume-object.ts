/** A cell mesh. The outside is built once and cut by the shader; the faces that a cut lays bare come with each view. */
import { BufferAttribute, BufferGeometry, Group, Mesh, type Object3D } from 'three';
import type { SceneVolume } from '../../src/operations/scene-types';
import {
  type Paint,
  type SceneFaces,
  type Spans,
  STARTS_FACE,
  TOP_LEVEL,
  type VolumeView,
} from '../../src/operations/scene-volume-types';
import { CellMaterial } from './cell-material';
import type { Look } from './layer-objects';
import { lines } from './marks';

/** Triangles share no vertices, since a face has a colour and an outline of its own. */
function geometryOfFaces({ positions, triangles, edges }: SceneFaces, spans?: Spans): BufferGeometry {
  const corners = new Float32Array(3 * triangles.length);
  const fromEdges = new Uint8Array(4 * triangles.length).fill(1);
  // Without spans, a face reaches from below the first plane to above the last, so no slice hides it.
  const spanStarts = new Uint8Array(3 * triangles.length);
  const spanEnds = new Uint8Array(3 * triangles.length).fill(255);
  for (let triangle = 0, face = -1; triangle < edges.length; triangle++) {
    if (edges[triangle] & STARTS_FACE) face++;
    for (let i = 0; i < 3; i++) {
      const vertex = 3 * triangle + i;
      for (let axis = 0; axis < 3; axis++) {
        corners[3 * vertex + axis] = positions[3 * triangles[vertex] + axis];
        if (!spans) continue;
        spanStarts[3 * vertex + axis] = spans[6 * face + axis];
        spanEnds[3 * vertex + axis] = spans[6 * face + 3 + axis];
      }
      if (!(edges[triangle] & (1 << i))) continue;
      fromEdges[4 * vertex + i] = 0;
      fromEdges[4 * (3 * triangle + ((i + 1) % 3)) + i] = 0;
    }
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(corners, 3))
    .setAttribute('fromEdges', new BufferAttribute(fromEdges, 4))
    .setAttribute('spanStart', new BufferAttribute(spanStarts, 3))
    .setAttribute('spanEnd', new BufferAttribute(spanEnds, 3))
    .setAttribute('level', new BufferAttribute(new Uint16Array(triangles.length), 1));
}

function applyPaint(geometry: BufferGeometry, { triangles, edges }: SceneFaces, paint: Paint): void {
  if (!paint) return;
  const level = geometry.getAttribute('level');
  const { array } = level;
  const perPoint = paint.per === 'point';
  for (let vertex = 0, face = -1; vertex < triangles.length; vertex++) {
    if (vertex % 3 === 0 && edges[vertex / 3] & STARTS_FACE) face++;
    array[vertex] = paint.levels[perPoint ? triangles[vertex] : face];
  }
  level.needsUpdate = true;
}

export class VolumeObject extends Group {
  private readonly material: CellMaterial;
  private readonly outside: Mesh;
  private readonly bared: Mesh;
  private readonly creases: Object3D;
  private outsidePaint: Paint = null;

  constructor(
    private readonly layer: SceneVolume,
    look: Look,
  ) {
    super();
    this.material = new CellMaterial(look, TOP_LEVEL);
    this.outside = new Mesh(geometryOfFaces(layer, layer.spans), this.material);
    this.bared = new Mesh(new BufferGeometry(), this.material);
    this.creases = lines(new BufferAttribute(layer.positions, 3), layer.creases, {
      colour: look.theme.ink,
      opacity: 0.3,
    });
  }

  /** Nothing is drawn before the first view. `index` is this layer's place in it. */
  show({ legend, colouring, slice, layers }: VolumeView, index: number): void {
    const { bared, baredPaint, outsidePaint = null } = layers[index];
    if (outsidePaint !== this.outsidePaint) applyPaint(this.outside.geometry, this.layer, outsidePaint);
    this.outsidePaint = outsidePaint;
    this.bared.geometry.dispose();
    this.bared.geometry = geometryOfFaces(bared);
    applyPaint(this.bared.geometry, bared, baredPaint);
    const alone = colouring.only !== undefined;
    this.material.setColouring(outsidePaint ? legend.kind : 'plain', alone);
    this.material.setSlice(slice);
    this.creases.visible = slice !== null || alone;
    this.add(this.outside, this.bared, this.creases);
  }
}
