/**
 * Where the section passes through a surface: the line, and a cap where the winding number is not zero. Behind each
 * pixel of the plane, the stencil counts the faces that are left by, less those that are entered by.
 */
import {
  AlwaysDepth,
  BackSide,
  Box3,
  BufferAttribute,
  Color,
  DecrementWrapStencilOp,
  FrontSide,
  Group,
  IncrementWrapStencilOp,
  LessEqualDepth,
  LessStencilFunc,
  type Material,
  Mesh,
  MeshBasicMaterial,
  NotEqualStencilFunc,
  type Object3D,
  type Plane,
  PlaneGeometry,
  ReplaceStencilOp,
  ShaderMaterial,
  Sphere,
  type StencilOp,
  Vector3,
  ZeroStencilOp,
} from 'three';
import { heightsAbove } from '../../src/operations/scene-caps';
import type { SceneSurface } from '../../src/operations/scene-types';
import { classColour, NO_GROUP_COLOUR } from './colours';
import { EDGE_COLOUR, ghostTint, type Look, pushedBack } from './layer-objects';
import { geometryOf, looseLines, retire } from './marks';
import { coefficientsOf } from './section-plane';

/** The stencil's low bits count. The high one keeps what is inside the whole while a class is counted. */
const COUNT = 0x7f;
const INSIDE = 0x80;

const CAP_VERTEX = 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';

/** Hatched, as in a drawing, so that it is not taken for a face. */
const CAP_FRAGMENT = `
  uniform vec3 colour;
  uniform float pitch;
  void main() {
    float fromLine = abs(fract((gl_FragCoord.x - gl_FragCoord.y) / pitch) - 0.5);
    gl_FragColor = vec4(colour * mix(0.55, 0.9, smoothstep(0.03, 0.12, fromLine)), 1.0);
    #include <colorspace_fragment>
  }`;

/** Caps share the stencil, so each one's passes are drawn together, and after the solids. */
let passes = 0;

export function enclosingTest({
  shells: { ofVertex, closed },
  triangles,
}: SceneSurface): (triangle: number) => boolean {
  return (triangle) => closed[ofVertex.length > 0 ? ofVertex[triangles[3 * triangle]] : 0] === 1;
}

function closedTriangles(surface: SceneSurface): Uint32Array {
  const { triangles, shells } = surface;
  if (!shells.closed.includes(0)) return triangles;
  const encloses = enclosingTest(surface);
  return shells.closed.includes(1) ? triangles.filter((_, at) => encloses(Math.floor(at / 3))) : new Uint32Array();
}

/** The triangles of the classes that are solids by themselves, by their colour. */
function closedClasses({ classes, triangles }: SceneSurface, { firstClass = 0, only }: Look): Map<string, Uint32Array> {
  const corners = new Map<string, number[]>();
  for (let id = 0, at = 0; id < classes.length; at += 3 * classes[id++].triangles) {
    const { name, closed, triangles: count } = classes[id];
    if (!closed || count === 0 || (only !== undefined && name !== only)) continue;
    const list = corners.get(classColour(firstClass + id)) ?? [];
    for (let i = at; i < at + 3 * count; i++) list.push(triangles[i]);
    corners.set(classColour(firstClass + id), list);
  }
  return new Map([...corners].map(([colour, list]) => [colour, Uint32Array.from(list)]));
}

/** Both ends of each segment. */
function lineOf({ positions, triangles }: SceneSurface, plane: Plane): Float32Array {
  const heights = heightsAbove(positions, coefficientsOf(plane));
  const ends: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    for (let i = 0, from = triangles[at + 2]; i < 3; from = triangles[at + i++]) {
      const to = triangles[at + i];
      if (heights[from] > 0 === heights[to] > 0) continue;
      const share = heights[from] / (heights[from] - heights[to]);
      for (let axis = 0; axis < 3; axis++)
        ends.push((1 - share) * positions[3 * from + axis] + share * positions[3 * to + axis]);
    }
  }
  return Float32Array.from(ends);
}

function stencil(operation: StencilOp, stencilWriteMask: number): Partial<Material> {
  return { stencilWrite: true, stencilWriteMask, stencilZPass: operation, stencilZFail: operation };
}

export class SurfaceCut extends Group {
  /** To be hidden from the side that stays, since it is drawn over whatever is there. */
  readonly cap = new Group();
  private readonly sheet = new Group();
  private line?: Object3D;

  /** `plane` has moved with the surface, and is changed in place. Unless `isApart`, all caps lie in one plane. */
  constructor(
    private readonly surface: SceneSurface,
    private readonly look: Look,
    private readonly plane: Plane,
    private readonly isApart: boolean,
  ) {
    super();
    this.add(this.cap.add(this.sheet));
    const closed = closedTriangles(surface);
    if (surface.role === 'input' || closed.length === 0) return;
    const positions = new BufferAttribute(surface.positions, 3);
    const classes = [...closedClasses(surface, look)];
    const isNotZero = { stencilFunc: NotEqualStencilFunc, stencilRef: INSIDE, stencilFuncMask: COUNT };
    this.countFaces(positions, closed);
    this.paint(surface.classes.length > 0 ? NO_GROUP_COLOUR : look.colour, {
      ...isNotZero,
      ...stencil(classes.length > 0 ? ReplaceStencilOp : ZeroStencilOp, INSIDE | COUNT),
      // The rest of a surface is a ghost while one class is shown alone.
      ...(look.only !== undefined && { colorWrite: false, depthWrite: false }),
    });
    for (const [i, [colour, triangles]] of classes.entries()) {
      const cleared = stencil(ZeroStencilOp, i + 1 < classes.length ? COUNT : INSIDE | COUNT);
      this.countFaces(positions, triangles);
      this.paint(colour, { stencilFunc: LessStencilFunc, stencilRef: INSIDE, stencilFail: ZeroStencilOp, ...cleared });
    }
  }

  /** `plane` is that of the surface at rest. */
  update(plane: Plane): void {
    const { surface, look, sheet } = this;
    const ball = new Box3().setFromArray(surface.bounds ?? []).getBoundingSphere(new Sphere());
    if (this.line) retire(this.line);
    this.line = undefined;
    this.visible = plane.intersectsSphere(ball);
    if (!this.visible) return;
    plane.projectPoint(ball.center, sheet.position);
    sheet.quaternion.setFromUnitVectors(new Vector3(0, 0, 1), plane.normal);
    sheet.scale.setScalar(1.1 * ball.radius);
    const isFilled = sheet.children.length > 0 && !look.theme.highContrast && !surface.shells.closed.includes(0);
    const colour = surface.role === 'input' ? ghostTint(look) : isFilled ? EDGE_COLOUR : look.theme.ink;
    this.line = looseLines(lineOf(surface, plane), { colour, width: 1.5 });
    this.add(this.line);
  }

  private countFaces(positions: BufferAttribute, triangles: Uint32Array): void {
    const geometry = geometryOf(positions, triangles);
    const unseen = { colorWrite: false, depthWrite: false, depthTest: false, clippingPlanes: [this.plane] };
    for (const side of [BackSide, FrontSide]) {
      const counting = stencil(side === BackSide ? IncrementWrapStencilOp : DecrementWrapStencilOp, COUNT);
      const mesh = new Mesh(geometry, Object.assign(new MeshBasicMaterial({ side }), unseen, counting));
      mesh.renderOrder = ++passes;
      this.cap.add(mesh);
    }
  }

  private paint(colour: string, settings: Partial<Material>): void {
    const uniforms = { colour: { value: new Color(colour) }, pitch: { value: 9 * window.devicePixelRatio } };
    const material = new ShaderMaterial({ uniforms, vertexShader: CAP_VERTEX, fragmentShader: CAP_FRAGMENT });
    // Caps in one plane would flicker if their depths were compared.
    Object.assign(material, pushedBack(1.5), { depthFunc: this.isApart ? LessEqualDepth : AlwaysDepth }, settings);
    const mesh = new Mesh(new PlaneGeometry(2, 2), material);
    mesh.renderOrder = ++passes;
    this.sheet.add(mesh);
  }
}
