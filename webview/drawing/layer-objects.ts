/** The look of surfaces, lines and points in each role. */
import {
  BufferAttribute,
  Color,
  DoubleSide,
  Group,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshPhongMaterial,
  type Object3D,
} from 'three';
import type { SceneLines, ScenePoints, SceneSurface } from '../../src/operations/scene-types';
import { classColour, type Theme } from './colours';
import { dots, geometryOf, lines, ORDER } from './marks';

export type EdgeMode = 'feature' | 'all' | 'none';

export interface Look {
  colour: string;
  theme: Theme;
  edges: EdgeMode;
}

const EDGE_COLOUR = '#0c1822';

/** Highlighted faces also get a dot each, up to this many, since they may be smaller than a pixel. */
const MOST_DOTTED_FACES = 64;

/**
 * Inputs, results and highlights often share faces. Each is pushed back by its own amount, so that edges win over
 * highlights, highlights over results, and results over ghosts.
 */
function pushedBack(steps: number): Partial<Material> {
  return { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: steps, polygonOffsetUnits: 8 * steps };
}

function shaded(colour: string | Color, settings: Partial<Material>): Material {
  const material = new MeshPhongMaterial({ color: colour, flatShading: true, specular: '#1c1c1c', shininess: 24 });
  return Object.assign(material, settings);
}

function seeThrough(opacity: number): Partial<Material> {
  return { transparent: true, opacity, depthWrite: false, forceSinglePass: true };
}

function meshOf(layer: SceneSurface, positions: BufferAttribute, material: Material | Material[], order = 0): Mesh {
  const mesh = new Mesh(geometryOf(positions, layer.triangles), material);
  mesh.renderOrder = order;
  return mesh;
}

function solid(layer: SceneSurface, positions: BufferAttribute, { colour, theme, edges }: Look): Object3D[] {
  const materials = layer.classes.map((_, i) => shaded(classColour(i), pushedBack(1.5)));
  const mesh = meshOf(layer, positions, materials.length > 0 ? materials : shaded(colour, pushedBack(1.5)));
  let start = 0;
  for (const [i, { triangles }] of layer.classes.entries()) {
    mesh.geometry.addGroup(start, 3 * triangles, i);
    start += 3 * triangles;
  }
  if (edges === 'none') return [mesh];
  const parts = [
    mesh,
    lines(positions, layer.creases, { colour: EDGE_COLOUR, opacity: 0.85 }),
    lines(positions, layer.rims, { colour: theme.ink, width: 2 }),
  ];
  if (edges === 'all') {
    const wires = Object.assign(new MeshBasicMaterial({ color: EDGE_COLOUR, wireframe: true }), seeThrough(0.4));
    parts.push(meshOf(layer, positions, wires, ORDER.edges));
  }
  return parts;
}

function ghost(layer: SceneSurface, positions: BufferAttribute, { colour, theme, edges }: Look): Object3D[] {
  const tint = new Color(colour).multiplyScalar(theme.light ? 0.6 : 1);
  const material = shaded(tint, { ...pushedBack(3), ...seeThrough(theme.highContrast ? 0.17 : 0.11) });
  const mesh = meshOf(layer, positions, material, ORDER.ghosts);
  if (edges === 'none') return [mesh];
  const style = { colour: tint, opacity: theme.highContrast ? 0.9 : 0.45, order: ORDER.edges - 0.5 };
  return [mesh, lines(positions, layer.creases, style), lines(positions, layer.rims, style)];
}

function highlight(layer: SceneSurface, positions: BufferAttribute, { colour, theme }: Look): Object3D[] {
  const showing = Object.assign(new MeshBasicMaterial({ color: colour, side: DoubleSide }), seeThrough(0.3));
  showing.depthTest = false;
  const outline = { colour, width: 2, order: ORDER.marks, onTop: true };
  const parts = [
    meshOf(layer, positions, shaded(colour, pushedBack(0.5))),
    meshOf(layer, positions, showing, ORDER.seenThrough),
    lines(positions, layer.creases, outline),
    lines(positions, layer.rims, outline),
  ];
  if (layer.triangles.length <= 3 * MOST_DOTTED_FACES) {
    parts.push(dots(centresOf(layer), { ...outline, width: 9, rim: theme.ink, order: ORDER.marks + 1 }));
  }
  return parts;
}

function centresOf({ positions, triangles }: SceneSurface): BufferAttribute {
  const centres = new Float32Array(triangles.length);
  for (const [corner, vertex] of triangles.entries()) {
    for (let axis = 0; axis < 3; axis++) centres[corner - (corner % 3) + axis] += positions[3 * vertex + axis] / 3;
  }
  return new BufferAttribute(centres, 3);
}

function curves({ role, segments }: SceneLines, positions: BufferAttribute, { colour }: Look): Object3D[] {
  if (role === 'input') return [lines(positions, segments, { colour, opacity: 0.6 })];
  return [
    lines(positions, segments, { colour, width: 2, opacity: 0.5, order: ORDER.seenThrough, onTop: true }),
    lines(positions, segments, { colour, width: 3.5, order: ORDER.marks }),
  ];
}

/** A few points are landmarks, shown large and through everything; many are a cloud. */
function points({ role }: ScenePoints, positions: BufferAttribute, { colour, theme }: Look): Object3D[] {
  const width = Math.max(3, Math.min(14, 40 / positions.count ** 0.25));
  const isMark = role === 'highlight' || positions.count === 1;
  const rim = isMark ? theme.ink : new Color(colour).multiplyScalar(0.25);
  return [dots(positions, { colour, rim, width, onTop: isMark, order: isMark ? ORDER.marks + 1 : ORDER.edges })];
}

const SURFACE_LOOKS = { input: ghost, result: solid, highlight };

export function layerObject(layer: SceneSurface | SceneLines | ScenePoints, look: Look): Object3D {
  const positions = new BufferAttribute(layer.positions, 3);
  switch (layer.kind) {
    case 'surface':
      return new Group().add(...SURFACE_LOOKS[layer.role](layer, positions, look));
    case 'lines':
      return new Group().add(...curves(layer, positions, look));
    case 'points':
      return new Group().add(...points(layer, positions, look));
  }
}
