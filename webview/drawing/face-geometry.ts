/** Polygons in the form that the material of cells draws. */
import { BufferAttribute, BufferGeometry, type Vector3 } from 'three';
import { type Paint, type SceneFaces, SEAM, type Spans, STARTS_FACE } from '../../src/operations/scene-volume-types';

/** Triangles share no vertices, since a face has a colour and an outline of its own. */
export function geometryOfFaces(
  { positions, triangles, edges, spans }: SceneFaces & { spans?: Spans },
  withSeams: boolean,
): BufferGeometry {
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
      if (!(edges[triangle] & (1 << i)) || (!withSeams && edges[triangle] & (SEAM << i))) continue;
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

export function applyPaint(geometry: BufferGeometry, { triangles, edges }: SceneFaces, paint: Paint): void {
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

/** For each vertex, the way from `centre` to the middle of its cell. `cells` has one for each face. */
export function shiftsOf(
  { edges }: SceneFaces,
  cells: Uint32Array,
  middles: Float32Array,
  centre: Vector3,
): Float32Array {
  const shifts = new Float32Array(9 * edges.length);
  const from = centre.toArray();
  for (let triangle = 0, face = -1; triangle < edges.length; triangle++) {
    if (edges[triangle] & STARTS_FACE) face++;
    for (let i = 0; i < 9; i++) shifts[9 * triangle + i] = middles[3 * cells[face] + (i % 3)] - from[i % 3];
  }
  return shifts;
}

/** The polygon that a triangle belongs to. */
export function faceOf({ edges }: SceneFaces, triangle: number): number {
  let face = -1;
  for (let i = 0; i <= triangle; i++) if (edges[i] & STARTS_FACE) face++;
  return face;
}
