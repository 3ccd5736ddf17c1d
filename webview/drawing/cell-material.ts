/**
 * The faces of cells, of a grid or of a cell mesh: coloured by level, outlined, and hidden beside a slice. Each vertex
 * has a `level`, its cell's `spanStart` and `spanEnd`, and in `fromEdges` four figures that are 0 along an outline.
 * In an exploded view it also has its cell's `shift`, of which the share `spread` is added to its position.
 */
import { Color, ShaderMaterial, Vector2, Vector3 } from 'three';
import { type Legend, NO_LEVEL, type Slice } from '../../src/operations/scene-volume-types';
import { currentMap, STOPS } from './colour-maps';
import { CLASS_COLOURS, NO_GROUP_COLOUR } from './colours';
import { type Look, pushedBack } from './layer-objects';

const MODES = { plain: 0, scale: 1, groups: 2 };

const UNLIMITED = 1e30;

const VERTEX = `
  #include <clipping_planes_pars_vertex>
  attribute float level;
  attribute vec3 spanStart;
  attribute vec3 spanEnd;
  attribute vec4 fromEdges;
  attribute vec3 shift;
  uniform float spread;
  uniform vec3 sliceAxis;
  uniform vec2 shown;
  uniform vec2 slab;
  varying vec4 inset;
  varying vec2 weighted; // The level, and the share of it that comes from corners that have one.
  varying vec3 seen;
  void main() {
    inset = fromEdges;
    weighted = level == ${NO_LEVEL}.0 ? vec2(0.0) : vec2(level, 1.0);
    float along = dot(position, sliceAxis);
    vec3 trimmed = position + sliceAxis * (clamp(along, slab.x, slab.y) - along);
    vec4 mvPosition = modelViewMatrix * vec4(trimmed, 1.0);
    seen = mvPosition.xyz + spread * (mat3(modelViewMatrix) * shift); // A section cuts the cell at rest.
    #include <clipping_planes_vertex>
    bool hidden = dot(spanEnd, sliceAxis) <= shown.x || dot(spanStart, sliceAxis) > shown.y;
    gl_Position = hidden ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * vec4(seen, 1.0);
  }`;

const FRAGMENT = `
  #include <clipping_planes_pars_fragment>
  uniform int mode;
  uniform bool alone;
  uniform vec2 ends;
  uniform float outline;
  uniform vec3 plain;
  uniform vec3 unknown;
  uniform vec3 ramp[${STOPS}];
  uniform vec3 classes[${CLASS_COLOURS.length}];
  uniform vec3 sliceAxis;
  varying vec4 inset;
  varying vec2 weighted;
  varying vec3 seen;

  vec3 paint() {
    if (mode == ${MODES.plain}) return plain;
    if (weighted.y < 0.5) return unknown;
    float level = weighted.x / weighted.y;
    if (mode == ${MODES.groups}) return classes[int(level + 0.5) % ${CLASS_COLOURS.length}];
    float share = ends.x == ends.y ? 0.5 + sign(level - ends.x) : (level - ends.x) / (ends.y - ends.x);
    float stop = clamp(share, 0.0, 1.0) * ${STOPS - 1}.0;
    int below = min(int(stop), ${STOPS - 2});
    return mix(ramp[below], ramp[below + 1], stop - float(below));
  }

  // The faces along the slice keep the legend's exact colours; the others are shaded, to show the shape.
  float light() {
    if (IS_CAP == 1) return 1.0;
    vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
    float lit = 0.36 + 0.64 * abs(dot(normal, vec3(-0.33, 0.5, 0.8)));
    return mix(lit, 1.0, smoothstep(0.9, 0.99, abs(dot(normal, mat3(viewMatrix) * sliceAxis))));
  }

  // Outlines fade as cells shrink, before they would darken the whole picture.
  float onOutline() {
    vec4 pixels = 1.0 / max(fwidth(inset), 1e-6);
    vec4 near = (1.0 - smoothstep(0.0, 1.0, inset * pixels)) * smoothstep(2.0, 8.0, pixels);
    return max(max(near.x, near.y), max(near.z, near.w));
  }

  void main() {
    gl_FragColor = vec4(light() * paint() * (1.0 - outline * onOutline()), 1.0);
    if (alone && weighted.y < 0.5) discard;
    #include <clipping_planes_fragment>
    #include <colorspace_fragment>
  }`;

export class CellMaterial extends ShaderMaterial {
  /** `ends` are the levels at the ends of the scale. */
  constructor({ colour, edges }: Look, ends: number[]) {
    const colours = (list: string[]): Color[] => list.map((each) => new Color(each));
    super({
      uniforms: {
        mode: { value: MODES.scale },
        alone: { value: false },
        spread: { value: 0 },
        ends: { value: new Vector2().fromArray(ends) },
        outline: { value: edges === 'none' ? 0 : 0.85 },
        plain: { value: new Color(colour) },
        unknown: { value: new Color() },
        ramp: { value: colours(currentMap().stops) },
        classes: { value: colours(CLASS_COLOURS) },
        sliceAxis: { value: new Vector3() },
        shown: { value: new Vector2() },
        slab: { value: new Vector2(-UNLIMITED, UNLIMITED) },
      },
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      defines: { IS_CAP: 0 },
      clipping: true,
    });
    Object.assign(this, pushedBack(1.5));
    this.setSlice(null);
  }

  /** The same colours, unshaded and unclipped, for the polygons in a section's plane. */
  forCap(): ShaderMaterial {
    const { uniforms, vertexShader, fragmentShader } = this;
    const material = new ShaderMaterial({ uniforms, vertexShader, fragmentShader, defines: { IS_CAP: 1 } });
    return Object.assign(material, pushedBack(1.5));
  }

  /** With `alone`, what has no level is not drawn. */
  setColouring(kind: Legend['kind'], alone: boolean, gapsAreUncovered = false): void {
    this.uniforms.mode.value = MODES[kind];
    this.uniforms.alone.value = alone;
    this.uniforms.unknown.value.set(kind === 'scale' && !gapsAreUncovered ? currentMap().unknown : NO_GROUP_COLOUR);
  }

  setSpread(share: number): void {
    this.uniforms.spread.value = share;
  }

  /** Flattens what reaches beyond two places on the slice's axis, as an octree's larger leaves do. */
  trimTo(low = -UNLIMITED, high = UNLIMITED): void {
    this.uniforms.slab.value.set(low, high);
  }

  /** Null shows every cell. */
  setSlice(slice: Slice | null): void {
    const { sliceAxis, shown } = this.uniforms;
    sliceAxis.value.set(0, 0, 0);
    shown.value.set(-1, UNLIMITED);
    this.trimTo();
    if (!slice) return;
    const { axis, index, keep } = slice;
    sliceAxis.value.setComponent(axis, 1);
    shown.value.set(keep < 0 ? -1 : index, keep > 0 ? UNLIMITED : index);
  }
}
