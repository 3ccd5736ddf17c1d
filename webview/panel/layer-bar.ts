import { INTERFACE_LAYER, type SceneLayer } from '../../src/operations/scene-types';
import { element, fill } from '../dom';
import { layerList, usedClasses } from './layer-list';
import { partList } from './part-list';

export interface LayerBarActions {
  onShownChange(): void;
  onClassChange(): void;
  zoomTo(layer: SceneLayer): void;
}

/** Which layers are shown, and which class of a surface alone. The choice of layers outlasts the scene. */
export class LayerBar {
  readonly root = element('div', { class: 'layers', role: 'group', 'aria-label': 'Layers' });
  onlyClass?: string;
  /** The user's choices, by the layer's name. */
  private readonly shown = new Map<string, boolean>();
  private layers: SceneLayer[] = [];
  /** What the list shows. It is left alone while that holds, so that it does not flicker under a slider. */
  private listed = '';

  constructor(private readonly actions: LayerBarActions) {}

  offer(layers: SceneLayer[]): void {
    const listed = JSON.stringify(layers.map((layer) => [layer.name, layer.kind, !layer.bounds, usedClasses(layer)]));
    this.layers = layers;
    if (listed === this.listed) return;
    this.listed = listed;
    this.onlyClass = undefined;
    this.list();
  }

  /** Cells give way to their interface, and a cell mesh that is an input to one that is a result: both would be hidden. */
  isShown({ name, kind, role }: SceneLayer): boolean {
    const { layers, shown } = this;
    if (name === INTERFACE_LAYER) return shown.get(name) ?? false;
    if (kind === 'cells' && shown.get(INTERFACE_LAYER) && layers.some((other) => other.name === INTERFACE_LAYER))
      return false;
    const isCovered = (): boolean => layers.some((other) => other.kind === kind && other.role === 'result');
    return shown.get(name) ?? !(kind === 'volume' && role === 'input' && isCovered());
  }

  setShown({ name, kind }: SceneLayer, shown: boolean): void {
    this.shown.set(name, shown);
    if (kind === 'cells') this.shown.delete(INTERFACE_LAYER);
    if (kind === 'cells' || name === INTERFACE_LAYER) this.list();
    this.actions.onShownChange();
  }

  private list(): void {
    const { layers, actions } = this;
    const toggles = layerList(layers, {
      isShown: (layer) => this.isShown(layer),
      setShown: (layer, shown) => this.setShown(layer, shown),
      zoomTo: (layer) => actions.zoomTo(this.layers[layers.indexOf(layer)]),
    });
    const parts = layers.flatMap(usedClasses);
    const pick = (name: string | undefined): void => {
      this.onlyClass = name;
      actions.onClassChange();
    };
    const needsToggles = layers.length > 1 || layers.some((layer) => !this.isShown(layer));
    const label = layers.some((layer) => layer.role === 'input') ? 'Faces' : 'Parts';
    const key = parts.length > 0 && partList(label, parts, this.onlyClass, pick);
    if (key) key.prepend(element('span', { class: 'quiet' }, `${label}:`));
    fill(this.root, ...(needsToggles ? toggles : []), key);
  }
}
