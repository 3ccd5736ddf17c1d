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
  ShaderMaterial,
} from 'three';
import type { SceneLines, ScenePoints, SceneSurface } from '../../src/operations/scene-types';
import { CLASS_COLOURS, classColour, NO_GROUP_COLOUR, type Theme } from './colours';
import { dots, geometryOf, lines, ORDER } from './marks';

export type EdgeMode = 'feature' | 'all' | 'none';

export interface Look {
  colour: string;
  theme: Theme;
  edges: EdgeMode;
  /** The class of a surface to show alone, inside a ghost of the whole. */
  only?: string;
  /** The place of the first class's colour in the palette. */
  firstClass?: number;
}

export const EDGE_COLOUR = '#0c1822';

/**
 * Inputs, results and highlights often share faces. Each is pushed back by its own amount, so that edges win over
 * highlights, highlights over results, and results over ghosts.
 */
export function pushedBack(steps: number): Partial<Material> {
  return { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: steps, polygonOffsetUnits: 8 * steps };
}

function shaded(colour: string, settings: Partial<Material>): Material {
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

/** Each class with its colour's place in the palette, and its run of corners. */
function classRuns({ classes }: SceneSurface): { name: string; colour: number; start: number; count: number }[] {
  let end = 0;
  return classes.map(({ name, triangles }, i) => {
    end += 3 * triangles;
    return { name, colour: i % CLASS_COLOURS.length, start: end - 3 * triangles, count: 3 * triangles };
  });
}

function solid(layer: SceneSurface, positions: BufferAttribute, look: Look): Object3D[] {
  const { colour, theme, edges, only, firstClass = 0 } = look;
  const materials = CLASS_COLOURS.slice(0, layer.classes.length).map((_, i) =>
    shaded(classColour(firstClass + i), pushedBack(1.5)),
  );
  const mesh = meshOf(layer, positions, materials.length > 0 ? materials : shaded(colour, pushedBack(1.5)));
  const runs = classRuns(layer);
  const picked = runs.filter((run) => run.name === only);
  for (const run of picked.length > 0 ? picked : runs) mesh.geometry.addGroup(run.start, run.count, run.colour);
  if (picked.length > 0) return [mesh, ...ghost(layer, positions, { ...look, colour: NO_GROUP_COLOUR })];
  if (edges === 'none') return [mesh];
  // A great many lines, as round the polygons of a fine interface, would blacken the surface.
  const opacity = Math.min(0.85, 130 / Math.sqrt(layer.creases.length));
  const parts = [
    mesh,
    lines(positions, layer.creases, { colour: EDGE_COLOUR, opacity }),
    lines(positions, layer.rims, { colour: theme.ink, width: 2 }),
  ];
  if (edges === 'all') {
    const wires = Object.assign(new MeshBasicMaterial({ color: EDGE_COLOUR, wireframe: true }), seeThrough(0.4));
    parts.push(meshOf(layer, positions, wires, ORDER.edges));
  }
  return parts;
}

const GHOST_VERTEX = `
  #include <clipping_planes_pars_vertex>
  varying vec3 seen;
  void main() {
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    seen = mvPosition.xyz;
    gl_Position = projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
  }`;

/** Clear where it faces the eye and denser towards its outline, so it shows its shape and hardly tints what is in it. */
const GHOST_FRAGMENT = `
  #include <clipping_planes_pars_fragment>
  uniform vec3 tint;
  uniform float density;
  varying vec3 seen;
  void main() {
    vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
    float slant = clamp(1.0 - abs(isOrthographic ? normal.z : dot(normal, normalize(seen))), 0.0, 1.0);
    gl_FragColor = vec4(tint, density * (0.035 + 0.3 * slant * slant * slant));
    #include <clipping_planes_fragment>
    #include <colorspace_fragment>
  }`;

export function ghostTint({ colour, theme }: Look): Color {
  return new Color(colour).multiplyScalar(theme.light ? 0.6 : 1);
}

function ghost(layer: SceneSurface, positions: BufferAttribute, look: Look): Object3D[] {
  const { theme, edges } = look;
  const tint = ghostTint(look);
  const uniforms = { tint: { value: tint }, density: { value: theme.highContrast ? 1.7 : theme.light ? 1.3 : 1 } };
  const material = new ShaderMaterial({
    uniforms,
    vertexShader: GHOST_VERTEX,
    fragmentShader: GHOST_FRAGMENT,
    clipping: true,
  });
  Object.assign(material, pushedBack(3), seeThrough(1));
  const mesh = meshOf(layer, positions, material, ORDER.ghosts);
  if (edges === 'none') return [mesh];
  const style = { colour: tint, opacity: theme.highContrast ? 0.9 : 0.45, order: ORDER.edges - 0.5 };
  return [mesh, lines(positions, layer.creases, style), lines(positions, layer.rims, style)];
}

/** Whether a pixel is inked. Patterns lie on the screen, so front and back have their gaps in the same places. */
const PATTERNS = {
  excluded: 'abs(fract((gl_FragCoord.x + gl_FragCoord.y) / pitch) - 0.5) < 0.13',
  endless: 'length(fract(gl_FragCoord.xy / pitch) - 0.5) < 0.13',
};

function patternMaterial(pattern: string, colour: Color, opacity: number): Material {
  const fragmentShader = `
    #include <clipping_planes_pars_fragment>
    uniform vec3 tint;
    uniform float pitch;
    uniform float strength;
    varying vec3 seen;
    void main() {
      float facing = abs(normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen)))).z);
      gl_FragColor = vec4(tint * (0.35 + 0.65 * facing), strength * (${pattern} ? 1.0 : 0.08));
      #include <clipping_planes_fragment>
      #include <colorspace_fragment>
    }`;
  const uniforms = {
    tint: { value: colour },
    pitch: { value: 9 * window.devicePixelRatio },
    strength: { value: opacity },
  };
  const material = new ShaderMaterial({ uniforms, vertexShader: GHOST_VERTEX, fragmentShader, clipping: true });
  return Object.assign(material, pushedBack(1.5), seeThrough(1));
}

/** What is not there, or only stands for what goes on, must not hide what is behind it. */
function patterned(
  layer: SceneSurface,
  positions: BufferAttribute,
  look: Look,
  tone: keyof typeof PATTERNS,
): Object3D[] {
  const colour = new Color(look.colour).multiplyScalar(look.theme.light ? 0.7 : 1);
  const parts: Object3D[] = [
    meshOf(layer, positions, patternMaterial(PATTERNS[tone], colour, tone === 'excluded' ? 0.85 : 0.5), ORDER.ghosts),
  ];
  if (tone === 'excluded') {
    const showing = Object.assign(patternMaterial(PATTERNS[tone], colour, 0.2), { depthTest: false });
    parts.push(meshOf(layer, positions, showing, ORDER.seenThrough));
  }
  const opacity = Math.min(0.9, 20 / Math.sqrt(layer.creases.length));
  if (look.edges !== 'none') parts.push(lines(positions, layer.creases, { colour, width: 1.5, opacity, dashed: true }));
  return parts;
}

function highlight(layer: SceneSurface, positions: BufferAttribute, { colour }: Look): Object3D[] {
  const showing = Object.assign(new MeshBasicMaterial({ color: colour, side: DoubleSide }), seeThrough(0.3));
  showing.depthTest = false;
  // The outline has a width in pixels, so it shows however small the faces are.
  const outline = { colour, width: 2.5, order: ORDER.marks, onTop: true };
  return [
    meshOf(layer, positions, shaded(colour, pushedBack(0.5))),
    meshOf(layer, positions, showing, ORDER.seenThrough),
    lines(positions, layer.creases, outline),
    lines(positions, layer.rims, outline),
  ];
}

/** The more there are, the thinner they are drawn, so that streamlines or a wire frame do not merge into a blot. */
function curves({ role, tone, segments }: SceneLines, positions: BufferAttribute, look: Look): Object3D[] {
  if (role === 'input') return [lines(positions, segments, { colour: look.colour, opacity: 0.6 })];
  const colour = new Color(look.colour).multiplyScalar(look.theme.light && role === 'result' ? 0.5 : 1);
  const width = Math.max(1.5, Math.min(3.5, 20 / segments.length ** 0.25));
  if (tone === 'endless') return [lines(positions, segments, { colour, width: 2 })];
  const dashed = tone === 'excluded';
  return [
    lines(positions, segments, {
      colour,
      dashed,
      width: 0.6 * width,
      opacity: 0.5,
      order: ORDER.seenThrough,
      onTop: true,
    }),
    lines(positions, segments, { colour, dashed, width, order: ORDER.marks }),
  ];
}

/** A few points are landmarks, shown large and through everything; many are a cloud. */
function points({ role, tone }: ScenePoints, positions: BufferAttribute, { colour, theme }: Look): Object3D[] {
  const width = Math.max(3, Math.min(positions.count === 1 ? 14 : 9, 40 / positions.count ** 0.25));
  if (tone === 'excluded') {
    const ring = { colour: theme.light ? '#ffffff' : EDGE_COLOUR, rim: colour, rimShare: 0.2, width: 1.5 * width };
    return [dots(positions, { ...ring, onTop: true, order: ORDER.marks + 1 })];
  }
  const isMark = role === 'highlight' || positions.count === 1;
  const rim = isMark ? theme.ink : new Color(colour).multiplyScalar(0.25);
  return [dots(positions, { colour, rim, width, onTop: isMark, order: isMark ? ORDER.marks + 1 : ORDER.edges })];
}

const SURFACE_LOOKS = { input: ghost, result: solid, highlight };

function surface(layer: SceneSurface, positions: BufferAttribute, look: Look): Object3D[] {
  const { role, tone } = layer;
  if (tone === 'excluded' || tone === 'endless') return patterned(layer, positions, look, tone);
  return tone === 'inside' ? [new Group()] : SURFACE_LOOKS[role](layer, positions, look);
}

export function layerObject(layer: SceneSurface | SceneLines | ScenePoints, look: Look): Object3D {
  const positions = new BufferAttribute(layer.positions, 3);
  switch (layer.kind) {
    case 'surface':
      return new Group().add(...surface(layer, positions, look));
    case 'lines':
      return new Group().add(...curves(layer, positions, look));
    case 'points':
      return new Group().add(...points(layer, positions, look));
  }
}
