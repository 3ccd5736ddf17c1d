/** Lines and dots whose size is in pixels, and the freeing of anything drawn. */
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  type ColorRepresentation,
  LineBasicMaterial,
  LineSegments,
  type Material,
  type Mesh,
  type Object3D,
  Points,
  ShaderMaterial,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';

/** The order in which see-through things are blended. Solids come before all of them. */
export const ORDER = { edges: 1, ghosts: 2, seenThrough: 3, marks: 4 };

/** A wide line costs six triangles a segment; beyond this many they stay one pixel wide. */
const MOST_WIDE_SEGMENTS = 100_000;

/** The scene is about 2 across. */
const DASHES = { dashed: true, dashSize: 0.045, gapSize: 0.035 };

export interface LineStyle {
  colour: ColorRepresentation;
  width?: number;
  opacity?: number;
  order?: number;
  /** Drawn over whatever is in front. */
  onTop?: boolean;
  /** Only a line that is wider than a pixel can be. */
  dashed?: boolean;
}

/** Of a box given by its low and high corners. They are numbered x + 2y + 4z. */
export function cornersOf(box: number[]): Float32Array {
  return Float32Array.from({ length: 24 }, (_, i) => box[(i % 3) + 3 * (((i / 3) >> (i % 3)) & 1)]);
}

export const BOX_EDGES = Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7);

export function geometryOf(positions: BufferAttribute, ids?: Uint32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', positions);
  return ids ? geometry.setIndex(new BufferAttribute(ids, 1)) : geometry;
}

export function lines(positions: BufferAttribute, segments: Uint32Array, style: LineStyle): Object3D {
  const { colour, width = 1, opacity = 1, order = ORDER.edges, onTop = false } = style;
  const look = { color: colour, opacity, transparent: true, depthWrite: false, depthTest: !onTop };
  const object =
    width > 1 && segments.length > 0 && segments.length <= 2 * MOST_WIDE_SEGMENTS
      ? new LineSegments2(wideGeometry(positions, segments), new LineMaterial({ ...look, linewidth: width }))
      : new LineSegments(geometryOf(positions, segments), new LineBasicMaterial(look));
  if (style.dashed && object instanceof LineSegments2) Object.assign(object.computeLineDistances().material, DASHES);
  object.renderOrder = order;
  return object;
}

/** `ends` has both ends of each segment. */
export function looseLines(ends: Float32Array, style: LineStyle): Object3D {
  return lines(
    new BufferAttribute(ends, 3),
    new Uint32Array(ends.length / 3).map((_, i) => i),
    style,
  );
}

function wideGeometry({ array }: BufferAttribute, segments: Uint32Array): LineSegmentsGeometry {
  const ends = new Float32Array(3 * segments.length);
  for (let i = 0; i < ends.length; i++) ends[i] = array[3 * segments[Math.floor(i / 3)] + (i % 3)];
  return new LineSegmentsGeometry().setPositions(ends);
}

/** A cloud has no faces to light, so its far side is darker instead. The scene is about 2 across. */
const DOT_VERTEX = `
  #include <clipping_planes_pars_vertex>
  uniform float size;
  uniform float farLight;
  varying float light;
  void main() {
    float nearness = (mat3(modelViewMatrix) * position).z;
    light = mix(farLight, 1.0, smoothstep(-1.0, 0.9, nearness));
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
    gl_PointSize = size;
  }`;

const DOT_FRAGMENT = `
  #include <clipping_planes_pars_fragment>
  uniform vec3 colour;
  uniform vec3 rim;
  uniform float size;
  uniform float rimShare;
  varying float light;
  void main() {
    float fromEdge = size * (0.5 - distance(gl_PointCoord, vec2(0.5)));
    if (fromEdge < 0.0) discard;
    #include <clipping_planes_fragment>
    float inside = smoothstep(rimShare * size - 0.5, rimShare * size + 0.5, fromEdge);
    gl_FragColor = vec4(light * mix(rim, colour, inside), min(1.0, fromEdge + 0.4));
    #include <colorspace_fragment>
  }`;

export function dots(
  positions: BufferAttribute,
  style: LineStyle & { rim: ColorRepresentation; rimShare?: number },
): Object3D {
  const material = new ShaderMaterial({
    uniforms: {
      size: { value: (style.width ?? 1) * window.devicePixelRatio },
      farLight: { value: style.onTop ? 1 : 0.15 },
      colour: { value: new Color(style.colour) },
      rimShare: { value: style.rimShare ?? 0.14 },
      rim: { value: new Color(style.rim) },
    },
    vertexShader: DOT_VERTEX,
    fragmentShader: DOT_FRAGMENT,
    clipping: true,
    transparent: true,
    depthTest: !style.onTop,
  });
  const object = new Points(geometryOf(positions), material);
  object.renderOrder = style.order ?? ORDER.edges;
  return object;
}

/** Takes an object out of the scene and gives back its GPU memory. */
export function discard(root: Object3D): void {
  root.removeFromParent();
  root.traverse((object) => {
    const { geometry, material } = object as Partial<Mesh>;
    geometry?.dispose();
    for (const each of [material ?? []].flat() as Material[]) each.dispose();
  });
}

const retired: Object3D[] = [];

/** A hidden page draws no frames, and must not pile up scenes. */
const LONGEST_RETIREMENT_MS = 1000;

/** Discards it only after the next frame, which can then use its shaders and need not compile them again. */
export function retire(root: Object3D): void {
  if (retired.push(root.removeFromParent()) === 1) setTimeout(freeRetired, LONGEST_RETIREMENT_MS);
}

export function freeRetired(): void {
  retired.splice(0).forEach(discard);
}
