import type { ViewAnswer } from '../src/extension/view-protocol';
import type { Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import type { Colouring, Legend, Slice } from '../src/operations/scene-volume-types';
import { element, fill } from './dom';
import { CellsObject } from './drawing/cells-object';
import { currentMap } from './drawing/colour-maps';
import type { Piece, SceneObjects } from './drawing/scene-objects';
import { coefficientsOf } from './drawing/section-plane';
import { VolumeObject } from './drawing/volume-object';
import { type GridColours, type GridSurroundings, GridView } from './grid-view';
import { ColourBar } from './panel/colour-bar';
import type { KeyItem } from './panel/legend';
import { type SavedSlice, SliceBar } from './panel/slice-bar';
import { planesNear, sliceableVolumes, VolumeViews } from './volume-views';

export interface SavedCells {
  slice: SavedSlice;
  colouring?: Colouring;
  grid: GridColours;
}

export interface CellSurroundings extends Omit<GridSurroundings, 'sliceBar'> {
  /** A cut and a section exclude each other. */
  onCut(): void;
  /** The cell meshes have new colours. */
  onPaint(): void;
}

/** A scene's grid or cell meshes as the user colours and cuts them. */
export class CellViews {
  readonly root = element('div', { class: 'cell-controls' });
  grid?: GridView;
  private readonly sliceBar: SliceBar;
  private readonly colourBar = new ColourBar(() => this.update());
  private readonly views = new VolumeViews();
  private gridColours: GridColours = {};
  private volumes: SceneLayer[] = [];
  private objects?: SceneObjects;

  constructor(private readonly surroundings: CellSurroundings) {
    const onChange = (): void => {
      surroundings.onCut();
      this.update();
    };
    this.sliceBar = new SliceBar(() => surroundings.viewport.viewDirection, onChange);
  }

  get saved(): SavedCells {
    return { slice: this.sliceBar.saved, colouring: this.colourBar.saved, grid: this.gridColours };
  }

  restore({ slice, colouring, grid }: SavedCells): void {
    this.sliceBar.restore(slice);
    if (colouring) this.colourBar.restore(colouring);
    this.gridColours = grid;
  }

  /** Null while a section takes its place. */
  get slice(): Slice | null {
    return this.objects?.plane ? null : (this.sliceBar.slice ?? null);
  }

  /** There are cell meshes, and no view of them has come yet. */
  get isWaiting(): boolean {
    return this.hasVolumes && !this.views.latest;
  }

  private get hasVolumes(): boolean {
    return this.volumes.some((layer) => layer.bounds);
  }

  /** Returns the layers with the grid's interface. */
  setLayers(layers: SceneLayer[]): SceneLayer[] {
    const { sliceBar, surroundings, gridColours } = this;
    const layer = layers.find((each) => each.kind === 'cells');
    this.grid?.close();
    this.grid = layer && new GridView(layer, { ...surroundings, sliceBar }, gridColours);
    this.volumes = layers.filter(({ kind }) => kind === 'volume');
    this.views.reset();
    return this.grid?.interfaceLayer ? [...layers, this.grid.interfaceLayer] : layers;
  }

  /** Once the camera is in place, since the first cut opens towards it. */
  offerControls(scene: Scene | undefined): void {
    const { sliceBar, colourBar, grid } = this;
    if (scene?.volumes && this.hasVolumes) {
      colourBar.offer(scene.volumes);
      sliceBar.setSubject(sliceableVolumes(scene.volumes, scene.frame));
      fill(this.root, colourBar.root, sliceBar.root);
    } else if (grid) {
      sliceBar.setSubject(grid.field);
      fill(this.root, grid.colourBar, sliceBar.root);
    } else fill(this.root);
  }

  /** Cuts the cell meshes open at a point of the model. A cut that `isUnasked` does not outlast the scene. */
  layBare(point: Vec3, { volumes, frame }: Scene, isUnasked = false): void {
    if (!volumes) return;
    this.sliceBar.passThrough(planesNear(point, volumes.planes, frame));
    this.sliceBar.isUnasked = isUnasked;
  }

  /** After a change of the objects, the slice, the section or the colouring. */
  update(): void {
    const { objects } = this;
    if (!objects) return;
    const { plane, pieces } = objects;
    this.sliceBar.root.hidden = plane !== undefined;
    for (const { object } of pieces)
      if (object instanceof CellsObject) object.cut(this.hasVolumes ? null : this.slice, plane);
    this.surroundings.viewport.invalidate();
    if (!this.hasVolumes) return;
    const colouring = { ...this.colourBar.colouring, centred: currentMap().diverging };
    const apart = objects.apart && this.volumes.indexOf(objects.apart);
    this.views.want({ colouring, slice: this.slice, section: plane && coefficientsOf(plane), apart });
  }

  /** Cell meshes are drawn when their view arrives, and from the last one until then. */
  drawVolumes(objects: SceneObjects | undefined = this.objects): void {
    const { latest } = this.views;
    this.objects = objects;
    for (const [index, layer] of this.volumes.entries()) {
      const object = this.pieceOf(layer)?.object;
      if (latest && object instanceof VolumeObject) object.show(latest, index);
    }
    this.surroundings.viewport.invalidate();
  }

  receive(answer: Exclude<ViewAnswer, { type: 'exact' }>): void {
    if (answer.type === 'grid') this.grid?.questions.receive(answer);
    else if (this.views.receive(answer.view)) {
      if (this.views.settled) this.colourBar.showLegend(answer.view.legend);
      this.drawVolumes();
      this.surroundings.onPaint();
    }
  }

  paintOf(layer: SceneLayer): Legend['kind'] {
    if (layer.kind === 'cells') return this.grid?.field.isByMaterial ? 'groups' : 'scale';
    const { latest } = this.views;
    return latest?.layers[this.volumes.indexOf(layer)]?.outsidePaint ? latest.legend.kind : 'plain';
  }

  keyItems(): KeyItem[] {
    return this.hasVolumes ? this.colourBar.keyItems() : (this.grid?.keyItems() ?? []);
  }

  private pieceOf(layer: SceneLayer): Piece | undefined {
    return this.objects?.pieces.find((piece) => piece.layer === layer);
  }
}
