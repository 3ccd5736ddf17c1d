import type { Object3D } from 'three';
import type { Notice, UpAxis } from '../src/extension/protocol';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import { dropdown, iconButton } from './controls';
import { element, fill } from './dom';
import { CellField } from './drawing/cell-field';
import { CellsObject } from './drawing/cells-object';
import { currentTheme, layerColour, onThemeChange } from './drawing/colours';
import { type EdgeMode, layerObject } from './drawing/layer-objects';
import { subjectOf, Viewport } from './drawing/viewport';
import { send } from './host';
import { layerList } from './panel/layer-list';
import { noticeCard } from './panel/report';
import { SliceBar } from './panel/slice-bar';

const EDGE_MODES = [
  { name: 'feature', title: 'Sharp edges' },
  { name: 'all', title: 'All edges' },
  { name: 'none', title: 'No edges' },
];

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

/** A scene as the user has chosen to see it: hidden layers, edges and the slice outlast the scene itself. */
export class Picture {
  readonly root = element('div', { class: 'picture' });
  private readonly layers = element('div', { class: 'layers', role: 'group', 'aria-label': 'Layers' });
  private readonly upChoice = element('div', { class: 'up-axis' });
  private readonly overlay = element('div', { class: 'overlay' });
  private readonly viewport = new Viewport((lost) => {
    this.contextLost = lost;
    this.showOverlay();
  });
  private readonly sliceBar = new SliceBar(
    () => this.viewport.viewDirection,
    () => this.update(),
  );
  private readonly hidden = new Set<string>();
  private objects = new Map<SceneLayer, Object3D>();
  private fields = new Map<SceneLayer, CellField>();
  private sceneLayers: SceneLayer[] = [];
  private edges: EdgeMode = 'feature';
  private notice?: Notice;
  private contextLost = false;

  constructor() {
    const { viewport } = this;
    const tools = element(
      'div',
      { class: 'tools row' },
      this.upChoice,
      dropdown('Edges', EDGE_MODES, this.edges, (mode) => {
        this.edges = mode as EdgeMode;
        this.rebuild();
      }),
      iconButton('screen-full', 'Fit to view (F)', () => viewport.fit()),
    );
    const view = element('div', { class: 'view' }, viewport.canvas, viewport.axes.root, tools, this.overlay);
    fill(this.root, view, this.sliceBar.root, this.layers);
    onThemeChange(() => this.rebuild());
    this.setLayers([]);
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
    this.setLayers(scene.layers);
  }

  /** Says why there is nothing to see. */
  showNotice(notice: Notice): void {
    this.notice = notice;
    this.setLayers([]);
  }

  clearNotice(): void {
    this.notice = undefined;
    this.showOverlay();
  }

  private setLayers(layers: SceneLayer[]): void {
    this.sceneLayers = layers;
    this.fields = new Map(layers.flatMap((layer) => (layer.kind === 'cells' ? [[layer, new CellField(layer)]] : [])));
    this.sliceBar.setField([...this.fields.values()].at(0));
    const list = layerList(layers, {
      isShown: (layer) => !this.hidden.has(layer.name),
      setShown: (layer, shown) => {
        if (shown) this.hidden.delete(layer.name);
        else this.hidden.add(layer.name);
        this.update();
      },
      zoomTo: (layer, bounds) => this.viewport.fit(subjectOf(bounds, [layer])),
    });
    fill(this.layers, ...(layers.length > 1 || this.hidden.has(layers[0]?.name) ? list : []));
    this.root.classList.toggle('blank', !this.viewport.canDraw || !layers.some((layer) => layer.bounds));
    this.rebuild();
    this.showOverlay();
  }

  private rebuild(): void {
    const theme = currentTheme();
    this.objects = new Map(
      this.sceneLayers.map((layer): [SceneLayer, Object3D] => {
        const look = { colour: layerColour(layer, this.sceneLayers), theme, edges: this.edges };
        if (layer.kind !== 'cells') return [layer, layerObject(layer, look)];
        return [layer, new CellsObject(this.fields.get(layer) as CellField, look)];
      }),
    );
    this.viewport.setObjects([...this.objects.values()]);
    this.update();
  }

  private update(): void {
    for (const [layer, object] of this.objects) {
      object.visible = layer.bounds !== null && !this.hidden.has(layer.name);
      if (object instanceof CellsObject) object.setSlice(this.sliceBar.slice ?? null);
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
