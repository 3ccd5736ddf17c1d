/**
 * A cell mesh. The outside is built once and cut by the shader; the faces that a cut lays bare come with each view. In
 * an exploded view all faces of all cells take the outside's place, and the shader moves them.
 */
import { Box3, BufferAttribute, BufferGeometry, Group, type Mesh, type Object3D, Plane, Vector3 } from 'three';
import type { Sheet } from '../../src/operations/scene-exact-types';
import type { SceneVolume } from '../../src/operations/scene-types';
import { NO_LEVEL, type SceneFaces, TOP_LEVEL, type VolumeView } from '../../src/operations/scene-volume-types';
import { CellMaterial } from './cell-material';
import { shiftsOf } from './face-geometry';
import type { Look } from './layer-objects';
import { lines } from './marks';
import { clip, planeOf } from './section-plane';
import { type Placed, SheetMesh } from './sheet-mesh';

/** Enough to fit the camera to, and quick enough for every step of a slider. */
const MOST_SAMPLES = 4000;

export interface DrawnSheet {
  sheet: Sheet;
  faces: SceneFaces;
  /** False for a triangle that the shader hides. */
  shows(triangle: number): boolean;
  placed(): Placed;
}

export class VolumeObject extends Group {
  sheets: DrawnSheet[] = [];
  private readonly material: CellMaterial;
  private readonly meshes: Record<Sheet['name'], SheetMesh>;
  private readonly creases: Object3D;
  /** The section that the cap was made for, which may lag behind the user's, and the same in the scene's coordinates. */
  private ownPlane?: Plane;
  private readonly plane = new Plane();
  private readonly centre: Vector3;
  private spread = 0;
  private isApart = false;

  constructor(
    private readonly layer: SceneVolume,
    private readonly look: Look,
  ) {
    super();
    this.material = new CellMaterial(look, [0, TOP_LEVEL]);
    const [outside, bared, cap] = [this.material, this.material, this.material.forCap()].map(
      (material) => new SheetMesh(new BufferGeometry(), material),
    );
    this.meshes = { outside, bared, cap };
    this.creases = lines(new BufferAttribute(layer.positions, 3), layer.creases, {
      colour: look.theme.ink,
      opacity: 0.3,
    });
    this.centre = this.box.getCenter(new Vector3());
  }

  /** It holds the cells as they are drawn now. */
  get box(): Box3 {
    const { bounds, middles } = this.layer;
    const box = new Box3().setFromArray(bounds ?? []);
    if (!this.isApart || !middles) return box;
    for (const [i, corner] of [box.min, box.max].entries())
      corner.addScaledVector(new Vector3().fromArray(middles, 3 * i).sub(this.centre), this.spread);
    return box;
  }

  /** Each cell's distance from the middle of the mesh grows by `share`, once a view has the cells apart. */
  spreadBy(share: number): void {
    this.spread = share;
    this.material.setSpread(this.isApart ? share : 0);
  }

  /** Some of the points as they are drawn now. */
  samplePoints(): Float32Array {
    const { outside } = this.meshes;
    if (!this.isApart) return this.layer.positions;
    return outside.positionsAt(this.spread, Math.ceil(outside.geometry.attributes.position.count / MOST_SAMPLES));
  }

  /** Nothing is drawn before the first view. `index` is this layer's place in it. */
  show(view: VolumeView, index: number): void {
    const { legend, colouring, slice, section, layers } = view;
    const { meshes, material } = this;
    this.setFaces(view, index);
    const alone = colouring.only !== undefined;
    material.setColouring(
      layers[index].outsidePaint ? legend.kind : 'plain',
      alone,
      legend.kind === 'scale' && legend.gapsAreUncovered,
    );
    material.setSlice(slice);
    this.creases.visible = (slice !== null || alone) && !this.isApart;
    this.add(...Object.values(meshes), this.creases);
    this.ownPlane = section && planeOf(section);
    clip(this, section && this.plane);
    this.sheets = (['outside', 'bared', 'cap'] as const).flatMap((name) => {
      const mesh = meshes[name];
      const placed = () => mesh.placedBy(() => this.spread);
      const { faces } = mesh;
      return faces ? { sheet: { name, view: view.ticket }, faces, shows: shownTest(mesh, view), placed } : [];
    });
  }

  override updateMatrixWorld(force?: boolean): void {
    super.updateMatrixWorld(force);
    if (this.ownPlane) this.plane.copy(this.ownPlane).translate(new Vector3().setFromMatrixPosition(this.matrixWorld));
  }

  private setFaces(view: VolumeView, index: number): void {
    const { bared, baredPaint, cap, outsidePaint = null } = view.layers[index];
    const apart = view.apart === index ? view.layers[index].apart : undefined;
    const { meshes, centre } = this;
    const withSeams = this.look.edges === 'all';
    const outsideShifts = apart && (() => shiftsOf(apart, apart.cells, apart.middles, centre));
    const capShifts = apart && cap && (() => shiftsOf(cap.faces, cap.cells, apart.middles, centre));
    meshes.outside.set(apart ?? this.layer, outsidePaint, withSeams, outsideShifts);
    meshes.bared.set(bared, baredPaint, withSeams);
    meshes.cap.set(cap?.faces, cap?.paint ?? null, withSeams, capShifts);
    this.isApart = apart !== undefined;
    this.spreadBy(this.spread);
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
