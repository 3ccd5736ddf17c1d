import type { Mesh, Object3D, Raycaster } from 'three';
import type { Notice, UpAxis } from '../src/extension/protocol';
import type { ViewAnswer } from '../src/extension/view-protocol';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import type { VolumeView } from '../src/operations/scene-volume-types';
import { dropdown, iconButton } from './controls';
import { element, fill } from './dom';
import { cellAtPoint, cellOnRay } from './drawing/cell-ray';
import { CellsObject } from './drawing/cells-object';
import { currentTheme, layerColour, onThemeChange } from './drawing/colours';
import { type EdgeMode, layerObject } from './drawing/layer-objects';
import { pointerMark, surroundingsOf } from './drawing/pointer';
import { subjectOf, Viewport } from './drawing/viewport';
import { VolumeObject } from './drawing/volume-object';
import { type GridChoice, GridView } from './grid-view';
import { send } from './host';
import { ColourBar } from './panel/colour-bar';
import { LayerBar } from './panel/layer-bar';
import { noticeCard } from './panel/report';
import { SliceBar } from './panel/slice-bar';
import { sliceableVolumes, VolumeViews } from './volume-views';

const EDGE_MODES = [
  { name: 'feature', title: 'Sharp edges' },
  { name: 'all', title: 'All edges' },
  { name: 'none', title: 'No edges' },
];

/** Cells are outlined or not; there are no sharp ones to pick out. */
const CELL_EDGE_MODES = [{ name: 'feature', title: 'Cell edges' }, EDGE_MODES[2]];

const UP_AXES = [
  { name: 'z', title: 'Z up' },
  { name: 'y', title: 'Y up' },
];

const NO_WEBGL: Notice = {
  tone: 'error',
  title: 'The 3D view needs WebGL 2',
  message:
    'It is turned off or missing here. Turn on hardware acceleration, or start VS Code without --disable-gpu. ' +
    'The report and Save work without it.',
  actions: [],
};

const CONTEXT_LOST: Notice = {
  tone: 'info',
  title: 'The 3D view was interrupted',
  message: 'The graphics driver was reset, or too many 3D views are open.',
  actions: [{ label: 'Draw Again', request: { type: 'reloadPage' } }],
};

/** A scene as the user has chosen to see it: hidden layers, edges, colours and the slice outlast the scene itself. */
export class Picture {
  readonly root = element('div', { class: 'picture' });
  /** The values of the chosen cell. */
  readonly cellCard = element('div', {
    class: 'cell-card',
    role: 'region',
    'aria-label': 'Cell',
    'aria-live': 'polite',
  });
  grid?: GridView;
  private readonly upChoice = element('div', { class: 'up-axis' });
  private readonly edgeChoice = element('div', { class: 'edges' });
  private readonly cellControls = element('div', { class: 'cell-controls' });
  private readonly overlay = element('div', { class: 'overlay' });
  private readonly viewport = new Viewport(
    (lost) => {
      this.contextLost = lost;
      this.showOverlay();
    },
    (ray) => this.grid?.choose(this.cellUnder(ray, this.grid)),
  );
  private readonly sliceBar = new SliceBar(
    () => this.viewport.viewDirection,
    () => this.updateCells(),
  );
  private readonly colourBar = new ColourBar(() => this.updateCells());
  private readonly views = new VolumeViews();
  private readonly layerBar = new LayerBar({
    onShownChange: () => this.showAndHide(),
    onClassChange: () => this.rebuild(),
    zoomTo: (layer) => layer.bounds && this.viewport.fit(subjectOf(layer.bounds, [layer])),
  });
  private objects = new Map<SceneLayer, Object3D>();
  private sceneLayers: SceneLayer[] = [];
  private edges: EdgeMode = 'feature';
  private edgeModes: typeof EDGE_MODES = [];
  private notice?: Notice;
  private frame?: Scene['frame'];
  private outline?: Float64Array;
  private contextLost = false;

  constructor(private readonly onChoice: (choice: GridChoice) => void) {
    const { viewport } = this;
    const tools = element(
      'div',
      { class: 'tools row' },
      this.upChoice,
      this.edgeChoice,
      iconButton('screen-full', 'Fit to view (F)', () => viewport.fit()),
    );
    const view = element(
      'div',
      { class: 'view' },
      viewport.canvas,
      viewport.inset,
      viewport.axes.root,
      tools,
      this.overlay,
    );
    fill(this.root, view, this.cellControls, this.layerBar.root);
    onThemeChange(() => {
      this.rebuild();
      this.grid?.markCell();
    });
    window.addEventListener('keydown', ({ key, defaultPrevented }) => {
      if (key === 'Escape' && !defaultPrevented) this.grid?.choose(undefined);
    });
    this.setScene(undefined);
  }

  startWithUpAxis(first: UpAxis): void {
    const choose = (name: string): void => {
      const axis = name as UpAxis;
      this.viewport.setUpAxis(axis);
      send({ type: 'rememberUpAxis', axis });
    };
    this.viewport.setUpAxis(first);
    fill(this.upChoice, dropdown('Up axis', UP_AXES, first, choose));
  }

  /** If `steady`, the camera stays where it is. */
  show(scene: Scene, steady: boolean): void {
    this.notice = undefined;
    this.frame = scene.frame;
    this.outline = undefined;
    this.viewport.frame(scene, steady);
    this.setScene(scene);
  }

  /** Marks segments given in the model's coordinates, until the next scene. Undefined clears the mark. */
  pointOut(outline: Float64Array | undefined, { fly }: { fly: boolean }): void {
    this.outline = outline?.length ? outline : undefined;
    this.rebuild();
    if (fly && this.outline && this.frame) this.viewport.flyTo(surroundingsOf(this.outline, this.frame));
  }

  /** The grid, brought into sight if it was hidden. */
  shownGrid(): GridView | undefined {
    const { grid, layerBar } = this;
    if (grid && !layerBar.isShown(grid.layer)) layerBar.setShown(grid.layer, true);
    return grid;
  }

  receive(answer: ViewAnswer): void {
    if (answer.type === 'view') this.showView(answer.view);
    else if (answer.type === 'grid') this.grid?.questions.receive(answer);
  }

  private showView(view: VolumeView): void {
    if (!this.views.receive(view)) return;
    if (this.views.settled) this.colourBar.showLegend(view.legend);
    this.drawCells();
  }

  /** Says why there is nothing to see. */
  showNotice(notice: Notice): void {
    this.notice = notice;
    this.outline = undefined;
    this.setScene(undefined);
  }

  clearNotice(): void {
    this.notice = undefined;
    this.showOverlay();
  }

  private setScene(scene: Scene | undefined): void {
    const layers = scene?.layers ?? [];
    this.grid?.close();
    this.grid = this.gridAmong(layers);
    this.sceneLayers = this.grid?.interfaceLayer ? [...layers, this.grid.interfaceLayer] : layers;
    this.views.reset();
    fill(this.cellControls, ...(scene ? this.controlsForCells(scene) : []));
    this.layerBar.offer(this.sceneLayers);
    this.offerEdges();
    this.root.classList.toggle('blank', !this.viewport.canDraw || !layers.some((layer) => layer.bounds));
    this.rebuild();
    if (this.hasVolumes) this.updateCells();
  }

  private gridAmong(layers: SceneLayer[]): GridView | undefined {
    const { viewport, sliceBar, cellCard: card, onChoice } = this;
    const layer = layers.find((each) => each.kind === 'cells');
    return (
      layer && new GridView(layer, { viewport, sliceBar, card, onChoice, rebuild: () => this.rebuild() }, this.grid)
    );
  }

  /** With the cells hidden, a click on a result that lies in them, such as their interface, finds one. */
  private cellUnder(caster: Raycaster, { layer, field }: GridView): number | undefined {
    if (this.layerBar.isShown(layer)) return cellOnRay(field, this.sliceBar.slice ?? null, caster.ray);
    const surfaces = [...this.objects].filter(
      ([{ kind, role }, { visible }]) => kind === 'surface' && role === 'result' && visible,
    );
    const [hit] = caster.intersectObjects(
      surfaces.map(([, group]) => group.children[0] as Mesh),
      false,
    );
    return hit && cellAtPoint(field, hit.point);
  }

  private get hasVolumes(): boolean {
    return this.sceneLayers.some((layer) => layer.kind === 'volume' && layer.bounds);
  }

  private controlsForCells({ volumes, frame }: Scene): HTMLElement[] {
    const { sliceBar, colourBar } = this;
    if (volumes && this.hasVolumes) {
      colourBar.offer(volumes);
      sliceBar.setSubject(sliceableVolumes(volumes.planes, frame));
      return [colourBar.root, sliceBar.root];
    }
    if (!this.grid) return [];
    sliceBar.setSubject(this.grid.field);
    return [this.grid.colourBar, sliceBar.root];
  }

  private offerEdges(): void {
    const kinds = new Set(this.sceneLayers.map((layer) => layer.kind));
    const modes = kinds.has('surface') ? EDGE_MODES : kinds.has('volume') ? CELL_EDGE_MODES : [];
    if (modes === this.edgeModes) return;
    this.edgeModes = modes;
    if (modes.length > 0 && !modes.some(({ name }) => name === this.edges)) this.edges = 'feature';
    const choose = (mode: string): void => {
      this.edges = mode as EdgeMode;
      this.rebuild();
    };
    fill(this.edgeChoice, modes.length > 0 && dropdown('Edges', modes, this.edges, choose));
  }

  private rebuild(): void {
    const { sceneLayers, edges } = this;
    const only = this.layerBar.onlyClass;
    const theme = currentTheme();
    this.objects = new Map(
      sceneLayers.map((layer): [SceneLayer, Object3D] => {
        const look = { colour: layerColour(layer, sceneLayers), theme, edges, only };
        if (layer.kind === 'volume') return [layer, new VolumeObject(layer, look)];
        if (layer.kind === 'cells') return [layer, new CellsObject((this.grid as GridView).field, look)];
        return [layer, layerObject(layer, look)];
      }),
    );
    const marks = this.outline && this.frame ? [pointerMark(this.outline, this.frame)] : [];
    this.viewport.setObjects([...this.objects.values(), ...marks]);
    this.showAndHide();
    this.drawCells();
  }

  private showAndHide(): void {
    for (const [layer, object] of this.objects) object.visible = layer.bounds !== null && this.layerBar.isShown(layer);
    const { grid } = this;
    if (grid?.interfaceLayer && this.layerBar.isShown(grid.interfaceLayer)) grid.fetchInterface();
    this.cellControls.classList.toggle('idle', grid !== undefined && !this.layerBar.isShown(grid.layer));
    this.showOverlay();
    this.viewport.invalidate();
  }

  /** After a change of the slice or the colouring. Cell meshes are drawn when their view arrives. */
  private updateCells(): void {
    if (this.hasVolumes) this.views.want(this.colourBar.colouring, this.sliceBar.slice ?? null);
    else this.drawCells();
  }

  private drawCells(): void {
    const { latest } = this.views;
    const objects = [...this.objects.values()];
    for (const [index, volume] of objects.filter((object) => object instanceof VolumeObject).entries()) {
      if (latest) volume.show(latest, index);
    }
    for (const grid of objects.filter((object) => object instanceof CellsObject)) {
      grid.setSlice(this.hasVolumes ? null : (this.sliceBar.slice ?? null));
    }
    this.viewport.invalidate();
  }

  private showOverlay(): void {
    const trouble = this.viewport.canDraw ? this.contextLost && CONTEXT_LOST : NO_WEBGL;
    const notice = this.notice ?? trouble;
    const awaited = this.grid?.interfaceLayer;
    const isAwaited = awaited?.bounds && awaited.triangles.length === 0 && this.layerBar.isShown(awaited);
    const emptiness = isAwaited ? 'Placing the planes…' : describeEmptiness(this.sceneLayers);
    fill(this.overlay, notice ? noticeCard(notice) : emptiness && element('p', { class: 'emptiness' }, emptiness));
  }
}

function describeEmptiness(layers: SceneLayer[]): string | undefined {
  const results = layers.filter((layer) => layer.role === 'result');
  if (results.length === 0 || results.some((layer) => layer.bounds)) return undefined;
  const hasInputs = layers.some((layer) => layer.role === 'input' && layer.bounds);
  return hasInputs ? 'The result is empty. The inputs are shown as ghosts.' : 'The mesh is empty: it has no points.';
}
