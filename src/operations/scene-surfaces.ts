/** A surface as the viewer draws it. */
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { weld } from '../geometry/mesh/weld';
import type { SurfaceLayer } from './layers';
import { featureEdges } from './scene-edges';
import { boundsInFrame, positionsInFrame } from './scene-frame';
import type { Frame, SceneSurface } from './scene-types';

/** With more triangles than this, and still more rim edges, a surface is a heap of loose polygons. */
const FEW_TRIANGLES = 32;

/** Every vertex of the layer must be in use. */
export function sceneSurfaceOf(layer: SurfaceLayer, frame: Frame): SceneSurface {
  const { name, role, mesh, classes } = layer;
  const positions = positionsInFrame(mesh.positions, frame);
  const { creases, rims } = featureEdges(positions, mesh.triangles, classes?.ids);
  // A file may repeat its vertices along seams, which would be drawn as the rims of holes.
  const welded = rims.length > 0 ? weld(mesh) : mesh;
  if (welded.positions.length < positions.length) return sceneSurfaceOf({ ...layer, mesh: welded }, frame);
  // The bold lines of rims would blot out the polygons of a reconstructed interface.
  const count = mesh.triangles.length / 3;
  const isLoose = count > FEW_TRIANGLES && rims.length / 2 > count;
  const edges = isLoose ? { creases: joined(creases, rims), rims: new Uint32Array() } : { creases, rims };
  const bounds = boundsInFrame(boundsOf(mesh.positions), frame);
  return { kind: 'surface', name, role, bounds, positions, ...sortedByClass(layer), ...edges };
}

function joined(first: Uint32Array, second: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function sortedByClass({ mesh, classes }: SurfaceLayer): Pick<SceneSurface, 'triangles' | 'classes'> {
  if (!classes) return { triangles: mesh.triangles, classes: [] };
  const { names, ids } = classes;
  const counts = new Uint32Array(names.length);
  for (const id of ids) counts[id]++;
  const cursors = new Uint32Array(names.length);
  for (let id = 1; id < names.length; id++) cursors[id] = cursors[id - 1] + 3 * counts[id - 1];
  const triangles = new Uint32Array(mesh.triangles.length);
  for (let f = 0; f < ids.length; f++) {
    for (let corner = 3 * f; corner < 3 * f + 3; corner++) triangles[cursors[ids[f]]++] = mesh.triangles[corner];
  }
  return { triangles, classes: names.map((name, id) => ({ name, triangles: counts[id] })) };
}
