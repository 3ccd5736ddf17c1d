/** A surface as the viewer draws it. */
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { weld } from '../geometry/mesh/weld';
import type { SurfaceLayer } from './layers';
import { featureEdges } from './scene-edges';
import type { ExactLayer } from './scene-exact-types';
import { boundsInFrame, positionsInFrame } from './scene-frame';
import { shellsOf } from './scene-shells';
import { type Frame, openShell, type SceneSurface } from './scene-types';

/** With more triangles than this, and still more rim edges, a surface is a heap of loose polygons. */
const FEW_TRIANGLES = 32;

export function sceneSurfaceOf(layer: SurfaceLayer, frame: Frame): SceneSurface {
  return surfaceInFrame(layer, frame).drawn;
}

/** Every vertex of the layer must be in use. */
export function surfaceInFrame(layer: SurfaceLayer, frame: Frame): { drawn: SceneSurface; exact: ExactLayer } {
  const { name, role, mesh, classes, polygonStarts } = layer;
  const positions = positionsInFrame(mesh.positions, frame);
  const { creases, rims } = layer.edges
    ? { creases: layer.edges, rims: new Uint32Array() }
    : featureEdges(positions, mesh.triangles, classes?.ids);
  // A file may repeat its vertices along seams, which would be drawn as the rims of holes.
  const welded = rims.length > 0 ? weld(mesh) : mesh;
  if (welded.positions.length < positions.length) return surfaceInFrame({ ...layer, mesh: welded }, frame);
  // The bold lines of rims would blot out the polygons of a reconstructed interface.
  const count = mesh.triangles.length / 3;
  const isLoose = count > FEW_TRIANGLES && rims.length / 2 > count;
  const edges = isLoose ? { creases: joined(creases, rims), rims: new Uint32Array() } : { creases, rims };
  const bounds = boundsInFrame(boundsOf(mesh.positions), frame);
  const { triangles, sizes, order } = sortedByClass(layer);
  const found =
    isLoose || layer.enclosesNothing ? undefined : shellsOf({ positions: mesh.positions, triangles }, sizes);
  const runs = (classes?.names ?? []).map((each, id) => ({
    name: each,
    triangles: sizes[id],
    closed: found?.closedClasses[id] === 1,
  }));
  const shells = found?.shells ?? openShell();
  return {
    drawn: { kind: 'surface', name, role, bounds, positions, triangles, classes: runs, shells, ...edges },
    exact: { positions: mesh.positions, triangles: triangles.slice(), order, polygonStarts: polygonStarts?.slice() },
  };
}

function joined(first: Uint32Array, second: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function sortedByClass({ mesh, classes }: SurfaceLayer): {
  triangles: Uint32Array;
  sizes: number[];
  order?: Uint32Array;
} {
  if (!classes) return { triangles: mesh.triangles, sizes: [] };
  const { names, ids } = classes;
  const counts = new Uint32Array(names.length);
  for (const id of ids) counts[id]++;
  const cursors = new Uint32Array(names.length);
  for (let id = 1; id < names.length; id++) cursors[id] = cursors[id - 1] + counts[id - 1];
  const triangles = new Uint32Array(mesh.triangles.length);
  const order = new Uint32Array(ids.length);
  for (let f = 0; f < ids.length; f++) {
    const place = cursors[ids[f]]++;
    order[place] = f;
    for (let i = 0; i < 3; i++) triangles[3 * place + i] = mesh.triangles[3 * f + i];
  }
  return { triangles, sizes: [...counts], order };
}
