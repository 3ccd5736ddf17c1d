/** Turns a result's layers into what the viewer draws. It runs in the worker, so the editor only passes it on. */
import { deflateSync } from 'fflate';
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import { weld } from '../geometry/mesh/weld';
import type { CellsLayer, Layer, SurfaceLayer, VolumeLayer } from './layers';
import { featureEdges } from './scene-edges';
import { outsidePolygons } from './scene-faces';
import { boundsInFrame, frameAround, halfSize, inFrame, positionsInFrame, usedPart } from './scene-frame';
import { type Frame, FULL_LEVEL, type Scene, type SceneLayer, type SceneSurface } from './scene-types';
import { volumesInFrame } from './scene-volumes';

export type { Scene } from './scene-types';

/** An input that would make the result look this many times smaller is left out of the first view. */
const VASTLY_LARGER = 25;

export function sceneOf(layers: Layer[]): Scene {
  const trimmed = layers.map(withoutUnusedVertices);
  const bounds = trimmed.map(boundsOfLayer);
  const focus = focusOf(trimmed, bounds);
  const frame = frameAround(focus);
  const volumeLayers = trimmed.filter((layer) => layer.kind === 'volume');
  const { volumes, outsides, interiors } = volumesInFrame(volumeLayers, frame);
  const sceneLayers = trimmed.map((layer, i): SceneLayer => {
    const box = boundsInFrame(bounds[i], frame);
    if (layer.kind !== 'volume') return sceneLayerOf(layer, box, frame);
    return {
      kind: 'volume',
      name: layer.name,
      role: layer.role,
      bounds: box,
      ...outsides[volumeLayers.indexOf(layer)],
    };
  });
  const scene = { frame, focus: boundsInFrame(focus, frame), layers: sceneLayers };
  return interiors.length > 0 ? { ...scene, volumes, interiors } : scene;
}

function withoutUnusedVertices(layer: Layer): Layer {
  if (layer.kind === 'surface') {
    const { positions, ids } = usedPart(layer.mesh.positions, layer.mesh.triangles);
    return { ...layer, mesh: { positions, triangles: ids } };
  }
  if (layer.kind === 'lines') {
    const { positions, ids } = usedPart(layer.positions, layer.segments);
    return { ...layer, positions, segments: ids };
  }
  return layer;
}

function boundsOfLayer(layer: Layer): Bounds | null {
  if (layer.kind === 'volume')
    return boundsOf(usedPart(layer.cells.positions, outsidePolygons(layer.cells).corners).positions);
  if (layer.kind !== 'cells') return boundsOf(layer.kind === 'surface' ? layer.mesh.positions : layer.positions);
  const { planes } = layer.grid;
  return [...planes.map((axis) => axis[0]), ...planes.map((axis) => axis[axis.length - 1])] as Bounds;
}

function enclosing(boxes: (Bounds | null)[]): Bounds | null {
  return boundsOf(Float64Array.from(boxes.flatMap((box) => box ?? [])));
}

function focusOf(layers: Layer[], bounds: (Bounds | null)[]): Bounds | null {
  const result = enclosing(bounds.filter((_, i) => layers[i].role === 'result'));
  if (!result || halfSize(result) === 0) return enclosing(bounds);
  const limit = VASTLY_LARGER * halfSize(result);
  return enclosing(bounds.filter((box) => halfSize(enclosing([box, result]) ?? result) <= limit));
}

function sceneLayerOf(layer: Exclude<Layer, VolumeLayer>, bounds: Bounds | null, frame: Frame): SceneLayer {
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
