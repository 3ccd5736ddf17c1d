/** Turns a result's layers into what the viewer draws. It runs in the worker, so the editor only passes it on. */
import { deflateSync } from 'fflate';
import { type Bounds, boundsOf, type Vec3 } from '../geometry/mesh/surface-mesh';
import { weld } from '../geometry/mesh/weld';
import type { Layer as AnyLayer, CellsLayer, SurfaceLayer, VolumeLayer } from './layers';
import { featureEdges } from './scene-edges';
import { type Frame, FULL_LEVEL, type Scene, type SceneLayer, type SceneSurface } from './scene-types';

export type { Scene } from './scene-types';

/** An input that would make the result look this many times smaller is left out of the first view. */
const VASTLY_LARGER = 25;

/** Float32 cannot place a face that reaches further than this, and the GPU's products must stay finite. */
const FARTHEST = 1e6;

const AXES = [0, 1, 2];

type Layer = Exclude<AnyLayer, VolumeLayer>;

export function sceneOf(layers: AnyLayer[]): Scene {
  const trimmed = layers.filter((layer) => layer.kind !== 'volume').map(withoutUnusedVertices);
  const bounds = trimmed.map(boundsOfLayer);
  const focus = focusOf(trimmed, bounds);
  const frame = frameAround(focus);
  return {
    frame,
    focus: boundsInFrame(focus, frame),
    layers: trimmed.map((layer, i) => sceneLayerOf(layer, boundsInFrame(bounds[i], frame), frame)),
  };
}

function withoutUnusedVertices(layer: Layer): Layer {
  if (layer.kind === 'surface') {
    const [positions, triangles] = usedPart(layer.mesh.positions, layer.mesh.triangles);
    return { ...layer, mesh: { positions, triangles } };
  }
  if (layer.kind === 'lines') {
    const [positions, segments] = usedPart(layer.positions, layer.segments);
    return { ...layer, positions, segments };
  }
  return layer;
}

/** The ids come back in an array of their own: a view would take its whole buffer to the viewer. */
function usedPart(positions: Float64Array, ids: Uint32Array): [Float64Array, Uint32Array] {
  const newIds = new Int32Array(positions.length / 3).fill(-1);
  const renumbered = new Uint32Array(ids.length);
  const used = new Float64Array(Math.min(positions.length, 3 * ids.length));
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (newIds[id] < 0) {
      for (let axis = 0; axis < 3; axis++) used[3 * count + axis] = positions[3 * id + axis];
      newIds[id] = count++;
    }
    renumbered[i] = newIds[id];
  }
  return [used.subarray(0, 3 * count), renumbered];
}

function boundsOfLayer(layer: Layer): Bounds | null {
  if (layer.kind !== 'cells') return boundsOf(layer.kind === 'surface' ? layer.mesh.positions : layer.positions);
  const { planes } = layer.grid;
  return [...planes.map((axis) => axis[0]), ...planes.map((axis) => axis[axis.length - 1])] as Bounds;
}

function enclosing(boxes: (Bounds | null)[]): Bounds | null {
  return boundsOf(Float64Array.from(boxes.flatMap((box) => box ?? [])));
}

/** Half the longest side, halved first so that it cannot overflow. */
function halfSize(box: Bounds): number {
  return Math.max(...AXES.map((axis) => box[3 + axis] / 2 - box[axis] / 2));
}

function focusOf(layers: Layer[], bounds: (Bounds | null)[]): Bounds | null {
  const result = enclosing(bounds.filter((_, i) => layers[i].role === 'result'));
  if (!result || halfSize(result) === 0) return enclosing(bounds);
  const limit = VASTLY_LARGER * halfSize(result);
  return enclosing(bounds.filter((box) => halfSize(enclosing([box, result]) ?? result) <= limit));
}

function frameAround(focus: Bounds | null): Frame {
  if (!focus) return { origin: [0, 0, 0], unit: 1 };
  return { origin: AXES.map((axis) => focus[axis] / 2 + focus[3 + axis] / 2) as Vec3, unit: halfSize(focus) || 1 };
}

function inFrame(coordinate: number, axis: number, { origin, unit }: Frame): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, (coordinate - origin[axis]) / unit));
}

function boundsInFrame(box: Bounds | null, frame: Frame): Bounds | null {
  return box && (box.map((x, i) => inFrame(x, i % 3, frame)) as Bounds);
}

function positionsInFrame(positions: Float64Array, frame: Frame): Float32Array {
  const moved = new Float32Array(positions.length);
  for (let i = 0; i < moved.length; i++) moved[i] = inFrame(positions[i], i % 3, frame);
  return moved;
}

function sceneLayerOf(layer: Layer, bounds: Bounds | null, frame: Frame): SceneLayer {
  const base = { name: layer.name, role: layer.role, bounds };
  switch (layer.kind) {
    case 'surface':
      return { ...base, kind: 'surface', ...surfaceInFrame(layer, frame) };
    case 'lines':
      return { ...base, kind: 'lines', positions: positionsInFrame(layer.positions, frame), segments: layer.segments };
    case 'points':
      return { ...base, kind: 'points', positions: positionsInFrame(layer.positions, frame) };
    case 'cells':
      return {
        ...base,
        kind: 'cells',
        field: layer.field.name,
        planes: layer.grid.planes.map((planes, axis) => Float32Array.from(planes, (x) => inFrame(x, axis, frame))),
        modelPlanes: layer.grid.planes.map((planes) => planes.slice()),
        levels: deflateSync(levelsOf(layer), { level: 1 }),
      };
  }
}

/** A file may repeat its vertices along seams, which would be drawn as the rims of holes. */
function surfaceInFrame(layer: SurfaceLayer, frame: Frame): Omit<SceneSurface, keyof SceneLayer> {
  const positions = positionsInFrame(layer.mesh.positions, frame);
  const edges = featureEdges(positions, layer.mesh.triangles, layer.classes?.ids);
  const mesh = edges.rims.length > 0 ? weld(layer.mesh) : layer.mesh;
  if (mesh.positions.length < positions.length) return surfaceInFrame({ ...layer, mesh }, frame);
  return { positions, ...sortedByClass(layer), ...edges };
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

function levelsOf({ field: { values } }: CellsLayer): Uint8Array {
  const levels = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    const share = values[cell];
    if (share >= 1) levels[cell] = FULL_LEVEL;
    else if (share > 0) levels[cell] = Math.max(1, Math.min(FULL_LEVEL - 1, Math.round(share * FULL_LEVEL)));
  }
  return levels;
}
