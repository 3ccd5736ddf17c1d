/** Takes a surface apart, for an exploded view. */
import { Box3 } from 'three';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { SceneSurface } from '../../src/operations/scene-types';

/** Each part is drawn by itself. */
export const MOST_PARTS = 500;

export interface SurfacePart {
  surface: SceneSurface;
  /** Its place among the layer's classes, if it is one. */
  classIndex?: number;
  /** The layer's ids of its own. */
  vertexIds: Uint32Array;
  triangleIds: Uint32Array;
}

export type Division = 'classes' | 'shells';

/** By its classes; or else by its shells, if nothing else in the scene can be moved away from it. */
export function divisionOf({ classes, shells }: SceneSurface, isAlone: boolean): Division | undefined {
  const fits = (count: number): boolean => count > 1 && count <= MOST_PARTS;
  if (fits(classes.filter(({ triangles }) => triangles > 0).length)) return 'classes';
  return isAlone && fits(shells.closed.length) ? 'shells' : undefined;
}

/** The class of each triangle. */
export function classIdsOf({ classes, triangles }: SceneSurface): Uint32Array {
  const ids = new Uint32Array(triangles.length / 3);
  for (let id = 0, start = 0; id < classes.length; start += classes[id++].triangles)
    ids.fill(id, start, start + classes[id].triangles);
  return ids;
}

/** Returns a way to list the edges between some of the vertices, in their new ids, without a pass over all edges. */
function edgeFinder(pairs: Uint32Array, newIds: Int32Array): (vertices: number[]) => Uint32Array {
  const first = new Int32Array(newIds.length).fill(-1);
  const next = new Int32Array(pairs.length / 2);
  for (let edge = 0; edge < next.length; edge++) {
    next[edge] = first[pairs[2 * edge]];
    first[pairs[2 * edge]] = edge;
  }
  return (vertices) => {
    const found: number[] = [];
    for (const vertex of vertices) {
      for (let edge = first[vertex]; edge >= 0; edge = next[edge])
        if (newIds[pairs[2 * edge + 1]] >= 0) found.push(newIds[vertex], newIds[pairs[2 * edge + 1]]);
    }
    return Uint32Array.from(found);
  };
}

export function partsOf(layer: SceneSurface, division: Division): SurfacePart[] {
  const { classes, shells } = layer;
  const byClass = division === 'classes';
  const classIds = classIdsOf(layer);
  const members = Array.from({ length: byClass ? classes.length : shells.closed.length }, (): number[] => []);
  for (let f = 0; f < classIds.length; f++)
    members[byClass ? classIds[f] : shells.ofVertex[layer.triangles[3 * f]]].push(f);
  const newIds = new Int32Array(layer.positions.length / 3).fill(-1);
  const [creasesAmong, rimsAmong] = [layer.creases, layer.rims].map((pairs) => edgeFinder(pairs, newIds));

  return members.flatMap((own, index) => {
    if (own.length === 0) return [];
    const vertices: number[] = [];
    const triangles = new Uint32Array(3 * own.length);
    for (let at = 0; at < triangles.length; at++) {
      const vertex = layer.triangles[3 * own[Math.floor(at / 3)] + (at % 3)];
      if (newIds[vertex] < 0) newIds[vertex] = vertices.push(vertex) - 1;
      triangles[at] = newIds[vertex];
    }
    const positions = new Float32Array(3 * vertices.length);
    for (let at = 0; at < positions.length; at++)
      positions[at] = layer.positions[3 * vertices[Math.floor(at / 3)] + (at % 3)];
    const { min, max } = new Box3().setFromArray(positions);
    const closed = Uint8Array.of(byClass ? Number(classes[index].closed) : shells.closed[index]);
    const surface: SceneSurface = {
      ...layer,
      bounds: [...min, ...max] as Bounds,
      positions,
      triangles,
      classes: [],
      shells: { ofVertex: new Uint32Array(), closed },
      creases: creasesAmong(vertices),
      rims: rimsAmong(vertices),
    };
    for (const vertex of vertices) newIds[vertex] = -1;
    const classIndex = classes.length > 0 ? classIds[own[0]] : undefined;
    return { surface, classIndex, vertexIds: Uint32Array.from(vertices), triangleIds: Uint32Array.from(own) };
  });
}
