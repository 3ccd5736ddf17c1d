/** Turns a result's layers into what the viewer draws. It runs in the worker, so the editor only passes it on. */
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import type { Chart } from './charts';
import type { CellsLayer, Layer, VolumeLayer } from './layers';
import type { ExactLayer } from './scene-exact-types';
import { outsidePolygons } from './scene-faces';
import { boundsInFrame, frameAround, halfSize, positionsInFrame, usedPart } from './scene-frame';
import type { GridInterior } from './scene-grid-types';
import { gridInFrame } from './scene-grids';
import { surfaceInFrame } from './scene-surfaces';
import type { Frame, Scene, SceneLayer } from './scene-types';
import { volumesInFrame } from './scene-volumes';

export type { Scene } from './scene-types';

/** An input that would make the result look this many times smaller is left out of the first view. */
const VASTLY_LARGER = 25;

/** What goes to the page, and what stays behind for its questions. */
interface Divided {
  drawn: SceneLayer;
  exact: ExactLayer | null;
}

export function sceneOf(layers: Layer[], charts: Chart[] = []): Scene {
  const trimmed = layers.map(withoutUnusedVertices);
  const bounds = trimmed.map(boundsOfLayer);
  const focus = focusOf(trimmed, bounds);
  const frame = frameAround(focus);
  const volumeLayers = trimmed.filter((layer) => layer.kind === 'volume');
  const { volumes, outsides, interiors } = volumesInFrame(volumeLayers, frame);
  let grid: GridInterior | undefined;
  const parts = trimmed.map((layer, i): Divided => {
    const box = boundsInFrame(bounds[i], frame);
    if (layer.kind === 'cells') {
      grid = gridInFrame(layer, box, frame);
      // The two go to different threads.
      return { drawn: structuredClone(grid.drawn), exact: null };
    }
    if (layer.kind !== 'volume') return divided(layer, box, frame);
    const volume = volumeLayers.indexOf(layer);
    return {
      drawn: {
        kind: 'volume',
        name: layer.name,
        role: layer.role,
        bounds: box,
        aside: layer.aside,
        ...outsides[volume],
      },
      exact: { positions: layer.cells.positions.slice(), volume, cellIds: layer.cellIds?.slice(), card: layer.card },
    };
  });
  const names = distinctNames(layers);
  const scene = {
    frame,
    focus: boundsInFrame(focus, frame),
    layers: parts.map(({ drawn }, i) => ({
      ...drawn,
      name: names[i],
      ...(layers[i].tone && { tone: layers[i].tone }),
    })),
    exact: parts.map(({ exact }) => exact),
    charts,
    ...(grid && { grid }),
  };
  return interiors.length > 0 ? { ...scene, volumes, interiors } : scene;
}

/** Files in different folders may have one name, and the viewer tells layers apart by theirs. */
function distinctNames(layers: Layer[]): string[] {
  const taken = new Set<string>();
  for (const { name } of layers) {
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name} (${n})`;
    taken.add(free);
  }
  return [...taken];
}

function renumbered(ids: Uint32Array, oldIds: Uint32Array, oldCount: number): Uint32Array {
  const newIds = new Uint32Array(oldCount);
  for (let id = 0; id < oldIds.length; id++) newIds[oldIds[id]] = id;
  return ids.map((id) => newIds[id]);
}

function withoutUnusedVertices(layer: Layer): Layer {
  if (layer.kind === 'surface') {
    const { positions, ids, oldIds } = usedPart(layer.mesh.positions, layer.mesh.triangles);
    const edges = layer.edges && renumbered(layer.edges, oldIds, layer.mesh.positions.length / 3);
    return { ...layer, mesh: { positions, triangles: ids }, edges };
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

function divided(layer: Exclude<Layer, VolumeLayer | CellsLayer>, bounds: Bounds | null, frame: Frame): Divided {
  if (layer.kind === 'surface') return surfaceInFrame(layer, frame);
  const base = { name: layer.name, role: layer.role, bounds, positions: positionsInFrame(layer.positions, frame) };
  return {
    drawn: layer.kind === 'lines' ? { ...base, kind: 'lines', segments: layer.segments } : { ...base, kind: 'points' },
    // A copy, since the array will be moved to another thread.
    exact: { positions: layer.positions.slice() },
  };
}
