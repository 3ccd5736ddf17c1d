import type { Object3D } from 'three';
import type { Notice, UpAxis } from '../src/extension/protocol';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import type { VolumeView } from '../src/operations/scene-volume-types';
import { dropdown, iconButton } from './controls';
import { element, fill } from './dom';
import { CellField } from './drawing/cell-field';
import { CellsObject } from './drawing/cells-object';
import { currentTheme, layerColour, onThemeChange } from './drawing/colours';
import { type EdgeMode, layerObject } from './drawing/layer-objects';
import { subjectOf, Viewport } from './drawing/viewport';
import { VolumeObject } from './drawing/volume-object';
import { send } from './host';
import { ColourBar } from './panel/colour-bar';
import { layerList, usedClasses } from './panel/layer-list';
import { scaleLegend } from './panel/legend';
import { partList } from './panel/part-list';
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
  private readonly layers = element('div', { class: 'layers', role: 'group', 'aria-label': 'Layers' });
  private readonly upChoice = element('div', { class: 'up-axis' });
  private readonly edgeChoice = element('div', { class: 'edges' });
  private readonly cellControls = element('div', { class: 'cell-controls' });
  private readonly overlay = element('div', { class: 'overlay' });
  private readonly viewport = new Viewport((lost) => {
    this.contextLost = lost;
    this.showOverlay();
  });
  private readonly sliceBar = new SliceBar(
    () => this.viewport.viewDirection,
    () => this.updateCells(),
  );
  private readonly colourBar = new ColourBar(() => this.updateCells());
  private readonly views = new VolumeViews();
  /** The user's choices, by the layer's name. */
  private readonly shown = new Map<string, boolean>();
  private objects = new Map<SceneLayer, Object3D>();
  private fields = new Map<SceneLayer, CellField>();
  private sceneLayers: SceneLayer[] = [];
  private edges: EdgeMode = 'feature';
  private onlyClass?: string;
  private notice?: Notice;
  private contextLost = false;

  constructor() {
    const { viewport } = this;
    const tools = element(
      'div',
      { class: 'tools row' },
      this.upChoice,
      this.edgeChoice,
      iconButton('screen-full', 'Fit to view (F)', () => viewport.fit()),
    );
    const view = element('div', { class: 'view' }, viewport.canvas, viewport.axes.root, tools, this.overlay);
    fill(this.root, view, this.cellControls, this.layers);
    onThemeChange(() => this.rebuild());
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

  show(scene: Scene): void {
    this.notice = undefined;
    this.viewport.frame(scene);
    this.setScene(scene);
  }

  showView(view: VolumeView): void {
    if (!this.views.receive(view)) return;
    if (this.views.settled) this.colourBar.showLegend(view.legend);
    this.drawCells();
  }

  /** Says why there is nothing to see. */
  showNotice(notice: Notice): void {
    this.notice = notice;
    this.setScene(undefined);
  }

  clearNotice(): void {
    this.notice = undefined;
    this.showOverlay();
  }

  private setScene(scene: Scene | undefined): void {
    const layers = scene?.layers ?? [];
    this.sceneLayers = layers;
    this.fields = new Map(layers.flatMap((layer) => (layer.kind === 'cells' ? [[layer, new CellField(layer)]] : [])));
    this.onlyClass = undefined;
    this.views.reset();
    fill(this.cellControls, ...(scene ? this.controlsForCells(scene) : []));
    this.listLayers();
    this.offerEdges();
    this.root.classList.toggle('blank', !this.viewport.canDraw || !layers.some((layer) => layer.bounds));
    this.rebuild();
    if (this.hasVolumes) this.updateCells();
    this.showOverlay();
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
    const [field] = this.fields.values();
    if (!field) return [];
    sliceBar.setSubject(field);
    const name = element('b', {}, field.layer.field);
    const legend = scaleLegend({ ends: [0, 1], notFinite: 0 });
    return [
      element('div', { class: 'colour-bar row', title: 'Empty cells are not drawn.' }, name, legend),
      sliceBar.root,
    ];
  }

  /** One cell mesh would hide another in the same place, so a result is shown without its input at first. */
  private isShown({ name, kind, role }: SceneLayer): boolean {
    const isCovered = (): boolean => this.sceneLayers.some((other) => other.kind === kind && other.role === 'result');
    return this.shown.get(name) ?? !(kind === 'volume' && role === 'input' && isCovered());
  }

  private listLayers(): void {
    const layers = this.sceneLayers;
    const toggles = layerList(layers, {
      isShown: (layer) => this.isShown(layer),
      setShown: (layer, shown) => {
        this.shown.set(layer.name, shown);
        this.showAndHide();
      },
      zoomTo: (layer, bounds) => this.viewport.fit(subjectOf(bounds, [layer])),
    });
    const parts = layers.flatMap(usedClasses);
    const pick = (name: string | undefined): void => {
      this.onlyClass = name;
      this.rebuild();
    };
    const needsToggles = layers.length > 1 || layers.some((layer) => !this.isShown(layer));
    const label = layers.some((layer) => layer.role === 'input') ? 'Faces' : 'Parts';
    const key = parts.length > 0 && partList(label, parts, undefined, pick);
    if (key) key.prepend(element('span', { class: 'quiet' }, `${label}:`));
    fill(this.layers, ...(needsToggles ? toggles : []), key);
  }

  private offerEdges(): void {
    const kinds = new Set(this.sceneLayers.map((layer) => layer.kind));
    const modes = kinds.has('surface') ? EDGE_MODES : kinds.has('volume') ? CELL_EDGE_MODES : [];
    if (modes.length > 0 && !modes.some(({ name }) => name === this.edges)) this.edges = 'feature';
    const choose = (mode: string): void => {
      this.edges = mode as EdgeMode;
      this.rebuild();
    };
    fill(this.edgeChoice, modes.length > 0 && dropdown('Edges', modes, this.edges, choose));
  }

  private rebuild(): void {
    const { sceneLayers, edges, onlyClass: only } = this;
    const theme = currentTheme();
    this.objects = new Map(
      sceneLayers.map((layer): [SceneLayer, Object3D] => {
        const look = { colour: layerColour(layer, sceneLayers), theme, edges, only };
        if (layer.kind === 'volume') return [layer, new VolumeObject(layer, look)];
        if (layer.kind === 'cells') return [layer, new CellsObject(this.fields.get(layer) as CellField, look)];
        return [layer, layerObject(layer, look)];
      }),
    );
    this.viewport.setObjects([...this.objects.values()]);
    this.showAndHide();
    this.drawCells();
  }

  private showAndHide(): void {
    for (const [layer, object] of this.objects) object.visible = layer.bounds !== null && this.isShown(layer);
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
    const emptiness = describeEmptiness(this.sceneLayers);
    fill(this.overlay, notice ? noticeCard(notice) : emptiness && element('p', { class: 'emptiness' }, emptiness));
  }
}

function describeEmptiness(layers: SceneLayer[]): string | undefined {
  const results = layers.filter((layer) => layer.role === 'result');
  if (results.length === 0 || results.some((layer) => layer.bounds)) return undefined;
  const hasInputs = layers.some((layer) => layer.role === 'input' && layer.bounds);
  return hasInputs ? 'The result is empty. The inputs are shown as ghosts.' : 'The mesh is empty: it has no points.';
}
