/** Turns a result's layers into what the viewer draws. It runs in the worker, so the editor only passes it on. */
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import type { Chart } from './charts';
import type { CellsLayer, Layer, VolumeLayer } from './layers';
import { outsidePolygons } from './scene-faces';
import { boundsInFrame, frameAround, halfSize, positionsInFrame, usedPart } from './scene-frame';
import type { GridInterior } from './scene-grid-types';
import { gridInFrame } from './scene-grids';
import { sceneSurfaceOf } from './scene-surfaces';
import type { Frame, Scene, SceneLayer } from './scene-types';
import { volumesInFrame } from './scene-volumes';

export type { Scene } from './scene-types';

/** An input that would make the result look this many times smaller is left out of the first view. */
const VASTLY_LARGER = 25;

export function sceneOf(layers: Layer[], charts: Chart[] = []): Scene {
  const trimmed = layers.map(withoutUnusedVertices);
  const bounds = trimmed.map(boundsOfLayer);
  const focus = focusOf(trimmed, bounds);
  const frame = frameAround(focus);
  const volumeLayers = trimmed.filter((layer) => layer.kind === 'volume');
  const { volumes, outsides, interiors } = volumesInFrame(volumeLayers, frame);
  let grid: GridInterior | undefined;
  const sceneLayers = trimmed.map((layer, i): SceneLayer => {
    const box = boundsInFrame(bounds[i], frame);
    if (layer.kind === 'cells') {
      grid = gridInFrame(layer, box, frame);
      // The two go to different threads.
      return structuredClone(grid.drawn);
    }
    if (layer.kind !== 'volume') return { ...sceneLayerOf(layer, box, frame), ...(layer.tone && { tone: layer.tone }) };
    return {
      kind: 'volume',
      name: layer.name,
      role: layer.role,
      bounds: box,
      ...outsides[volumeLayers.indexOf(layer)],
    };
  });
  const scene = { frame, focus: boundsInFrame(focus, frame), layers: sceneLayers, charts, ...(grid && { grid }) };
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

function sceneLayerOf(
  layer: Exclude<Layer, VolumeLayer | CellsLayer>,
  bounds: Bounds | null,
  frame: Frame,
): SceneLayer {
  const base = { name: layer.name, role: layer.role, bounds };
  switch (layer.kind) {
    case 'surface':
      return sceneSurfaceOf(layer, frame);
    case 'lines':
      return { ...base, kind: 'lines', positions: positionsInFrame(layer.positions, frame), segments: layer.segments };
    case 'points':
      return { ...base, kind: 'points', positions: positionsInFrame(layer.positions, frame) };
  }
}
