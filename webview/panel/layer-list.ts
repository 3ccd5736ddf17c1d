import type { SceneLayer } from '../../src/operations/scene-types';
import { checkbox, iconButton } from '../controls';
import { type Child, element, swatch } from '../dom';
import { classColour, layerColour, RAMP_GRADIENT } from '../drawing/colours';
import type { Part } from './part-list';

export interface LayerActions {
  isShown(layer: SceneLayer): boolean;
  setShown(layer: SceneLayer, shown: boolean): void;
  zoomTo(layer: SceneLayer): void;
}

/** The layers as toggles, which are also the key to the colours. Results come first. */
export function layerList(layers: SceneLayer[], actions: LayerActions): Child[] {
  const ordered = ['result', 'highlight', 'input'].flatMap((role) => layers.filter((layer) => layer.role === role));
  return ordered.map((layer) => layerRow(layer, layers, actions));
}

function layerRow(layer: SceneLayer, layers: SceneLayer[], actions: LayerActions): HTMLElement {
  const { name, bounds } = layer;
  const label = [layerSwatch(layer, layers), element('span', { class: 'name', title: name }, name)];
  return element(
    'div',
    { class: 'layer row' },
    checkbox(label, actions.isShown(layer), (shown) => actions.setShown(layer, shown)),
    bounds
      ? iconButton('zoom-in', `Zoom to ${name}`, () => actions.zoomTo(layer))
      : element('span', { class: 'quiet' }, 'empty'),
  );
}

function layerSwatch(layer: SceneLayer, layers: SceneLayer[]): HTMLElement {
  if (layer.kind === 'cells' || layer.kind === 'volume') return swatch(RAMP_GRADIENT);
  const colour = layerColour(layer, layers);
  if (layer.kind !== 'surface') return swatch(colour, layer.kind);
  if (layer.role === 'input') return swatch(colour, 'ghost');
  const [first, second = first] = usedClasses(layer).map((used) => used.colour);
  return swatch(first ? `linear-gradient(135deg, ${first} 50%, ${second} 50%)` : colour);
}

export function usedClasses(layer: SceneLayer): Part[] {
  if (layer.kind !== 'surface' || layer.role !== 'result') return [];
  return layer.classes.flatMap(({ name, triangles }, i) => (triangles > 0 ? [{ name, colour: classColour(i) }] : []));
}
