/** A cell mesh. The outside is built once and cut by the shader; the faces that a cut lays bare come with each view. */
import { BufferAttribute, BufferGeometry, Group, Mesh, type Object3D, Plane, Vector3 } from 'three';
import type { Sheet } from '../../src/operations/scene-exact-types';
import type { SceneVolume } from '../../src/operations/scene-types';
import {
  NO_LEVEL,
  type Paint,
  type SceneFaces,
  TOP_LEVEL,
  type VolumeView,
} from '../../src/operations/scene-volume-types';
import { CellMaterial } from './cell-material';
import { applyPaint, geometryOfFaces, replaceFaces } from './face-geometry';
import type { Look } from './layer-objects';
import { lines } from './marks';
import { clip, planeOf } from './section-plane';

export interface DrawnSheet {
  sheet: Sheet;
  faces: SceneFaces;
  /** False for a triangle that the shader hides. */
  shows(triangle: number): boolean;
}

export class VolumeObject extends Group {
  sheets: DrawnSheet[] = [];
  private readonly material: CellMaterial;
  private readonly outside: Mesh;
  private readonly bared: Mesh;
  private readonly cap: Mesh;
  private readonly creases: Object3D;
  private outsidePaint: Paint = null;
  /** The section that the cap was made for, which may lag behind the user's, and the same in the scene's coordinates. */
  private ownPlane?: Plane;
  private readonly plane = new Plane();

  constructor(
    private readonly layer: SceneVolume,
    look: Look,
  ) {
    super();
    this.material = new CellMaterial(look, [0, TOP_LEVEL]);
    this.outside = new Mesh(geometryOfFaces(layer, layer.spans), this.material);
    this.bared = new Mesh(new BufferGeometry(), this.material);
    this.cap = new Mesh(new BufferGeometry(), this.material.forCap());
    this.creases = lines(new BufferAttribute(layer.positions, 3), layer.creases, {
      colour: look.theme.ink,
      opacity: 0.3,
    });
  }

  /** Nothing is drawn before the first view. `index` is this layer's place in it. */
  show(view: VolumeView, index: number): void {
    const { legend, colouring, slice, section, layers } = view;
    const { bared, baredPaint, cap, outsidePaint = null } = layers[index];
    if (outsidePaint !== this.outsidePaint) applyPaint(this.outside.geometry, this.layer, outsidePaint);
    this.outsidePaint = outsidePaint;
    replaceFaces(this.bared, { faces: bared, paint: baredPaint });
    replaceFaces(this.cap, cap);
    const alone = colouring.only !== undefined;
    this.material.setColouring(
      outsidePaint ? legend.kind : 'plain',
      alone,
      legend.kind === 'scale' && legend.gapsAreUncovered,
    );
    this.material.setSlice(slice);
    this.creases.visible = slice !== null || alone;
    this.add(this.outside, this.bared, this.cap, this.creases);
    this.ownPlane = section && planeOf(section);
    clip(this, section && this.plane);
    const drawn = { outside: this.layer, bared, cap: cap?.faces };
    this.sheets = (['outside', 'bared', 'cap'] as const).flatMap((name) => {
      const faces = drawn[name];
      return faces ? { sheet: { name, view: view.ticket }, faces, shows: shownTest(this[name], view) } : [];
    });
  }

  override updateMatrixWorld(force?: boolean): void {
    super.updateMatrixWorld(force);
    if (this.ownPlane) this.plane.copy(this.ownPlane).translate(new Vector3().setFromMatrixPosition(this.matrixWorld));
  }
}

function shownTest({ geometry }: Mesh, { slice, colouring }: VolumeView): (triangle: number) => boolean {
  const { level, spanStart, spanEnd } = geometry.attributes;
  return (triangle) => {
    if (colouring.only !== undefined && level.getX(3 * triangle) === NO_LEVEL) return false;
    if (!slice) return true;
    const isAbove = spanStart.getComponent(3 * triangle, slice.axis) > slice.index;
    const isBelow = spanEnd.getComponent(3 * triangle, slice.axis) <= slice.index;
    return !(isAbove && slice.keep <= 0) && !(isBelow && slice.keep >= 0);
  };
}
