import { INTERFACE_LAYER, type SceneLayer } from '../../src/operations/scene-types';
import { element, fill } from '../dom';
import { currentMap } from '../drawing/colour-maps';
import { layerColour } from '../drawing/colours';
import { type LayerActions, layerList, usedClasses } from './layer-list';
import type { KeyItem } from './legend';
import { partList } from './part-list';

export interface SavedLayers {
  shown: [name: string, isShown: boolean][];
  onlyClass?: string;
}

export interface LayerBarActions extends Pick<LayerActions, 'zoomTo' | 'paintOf' | 'hasArrows' | 'toggleArrows'> {
  onShownChange(): void;
  onClassChange(): void;
}

/** Which layers are shown, and which class of a surface alone. The choice of layers outlasts the scene. */
export class LayerBar {
  readonly root = element('div', { class: 'layers', role: 'group', 'aria-label': 'Layers' });
  onlyClass?: string;
  /** The user's choices, by the layer's name. */
  private shown = new Map<string, boolean>();
  private layers: SceneLayer[] = [];
  /** What the list shows. It is left alone while that holds, so that it does not flicker under a slider. */
  private listed = '';

  constructor(private readonly actions: LayerBarActions) {}

  get saved(): SavedLayers {
    return { shown: [...this.shown], onlyClass: this.onlyClass };
  }

  restore({ shown, onlyClass }: SavedLayers): void {
    this.shown = new Map(shown);
    this.onlyClass = onlyClass;
  }

  /** Without layers, it only brings the colours of the list up to date. */
  offer(layers: SceneLayer[] = this.layers): void {
    const classes = layers.map((layer) => usedClasses(layer, layers));
    const looks = layers.map((layer) => [layer.name, layer.kind, !layer.bounds, this.actions.paintOf(layer)]);
    const listed = JSON.stringify([looks, classes, currentMap().title]);
    this.layers = layers;
    if (listed === this.listed) return;
    this.listed = listed;
    if (layers.length > 0 && !classes.flat().some(({ name }) => name === this.onlyClass)) this.onlyClass = undefined;
    this.list();
  }

  /** What the colours of the layers on show mean. One layer of one colour needs no key. */
  keyItems(): KeyItem[] {
    const { layers, onlyClass } = this;
    return layers
      .filter(
        (layer) =>
          layer.bounds && layer.tone !== 'inside' && this.isShown(layer) && this.actions.paintOf(layer) === 'plain',
      )
      .flatMap((layer) => {
        const classes = usedClasses(layer, layers);
        if (classes.length > 0) return classes.filter(({ name }) => name === (onlyClass ?? name));
        return layers.length > 1 ? { name: layer.name, colour: layerColour(layer, layers) } : [];
      })
      .filter(
        ({ name, colour }, i, all) => all.findIndex((item) => item.name === name && item.colour === colour) === i,
      );
  }

  /** Cells give way to their interface, and a cell mesh that is an input to one that is a result: both would be hidden. */
  isShown(layer: SceneLayer): boolean {
    const { name, kind, role } = layer;
    const { layers, shown } = this;
    if (name === INTERFACE_LAYER) return shown.get(name) ?? false;
    if (kind === 'cells' && shown.get(INTERFACE_LAYER) && layers.some((other) => other.name === INTERFACE_LAYER))
      return false;
    const isCovered = (): boolean =>
      layers.some((other) => other.kind === kind && other.role === 'result' && other.bounds);
    return shown.get(name) ?? !(kind === 'volume' && role === 'input' && !layer.aside && isCovered());
  }

  setShown({ name, kind }: SceneLayer, shown: boolean): void {
    this.shown.set(name, shown);
    if (kind === 'cells') this.shown.delete(INTERFACE_LAYER);
    if (kind === 'cells' || name === INTERFACE_LAYER) this.list();
    this.actions.onShownChange();
  }

  private list(): void {
    const { layers, actions } = this;
    // The list may outlast the scene that it was made for.
    const current = (layer: SceneLayer): SceneLayer => this.layers[layers.indexOf(layer)];
    const toggles = layerList(layers, {
      paintOf: actions.paintOf,
      isShown: (layer) => this.isShown(layer),
      setShown: (layer, shown) => this.setShown(layer, shown),
      zoomTo: (layer) => actions.zoomTo(current(layer)),
      hasArrows: (layer) => actions.hasArrows(current(layer)),
      toggleArrows: (layer) => actions.toggleArrows(current(layer)),
    });
    const used = layers.flatMap((layer) => usedClasses(layer, layers));
    const parts = [...new Map(used.map((part) => [part.colour + part.name, part])).values()];
    const pick = (name: string | undefined): void => {
      this.onlyClass = name;
      actions.onClassChange();
    };
    const needsToggles = layers.length > 1 || layers.some((layer) => !this.isShown(layer));
    const ofMeshes = layers.some((layer) => layer.role === 'input') ? 'Faces' : 'Parts';
    const label = layers.some((layer) => layer.tone && usedClasses(layer, layers).length > 0) ? 'Materials' : ofMeshes;
    const key = parts.length > 0 && partList(label, parts, this.onlyClass, pick);
    if (key) key.prepend(element('span', { class: 'quiet' }, `${label}:`));
    fill(this.root, ...(needsToggles ? toggles : []), key);
  }
}
