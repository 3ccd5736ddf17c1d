import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { SceneLayer } from '../../src/operations/scene-types';
import { checkbox, iconButton } from '../controls';
import { type Child, element, swatch } from '../dom';
import { classColour, layerColour, RAMP } from '../drawing/colours';

const MOST_CLASSES_LISTED = 12;

export interface LayerActions {
  isShown(layer: SceneLayer): boolean;
  setShown(layer: SceneLayer, shown: boolean): void;
  zoomTo(layer: SceneLayer, bounds: Bounds): void;
}

/** The layers as toggles, which are also the key to the colours. Results come first. */
export function layerList(layers: SceneLayer[], actions: LayerActions): Child[] {
  const ordered = ['result', 'highlight', 'input'].flatMap((role) => layers.filter((layer) => layer.role === role));
  return [...ordered.map((layer) => layerRow(layer, layers, actions)), ...ordered.map(classKey)];
}

function layerRow(layer: SceneLayer, layers: SceneLayer[], actions: LayerActions): HTMLElement {
  const { name, bounds } = layer;
  const label = [layerSwatch(layer, layers), element('span', { class: 'name', title: name }, name)];
  return element(
    'div',
    { class: 'layer row' },
    checkbox(label, actions.isShown(layer), (shown) => actions.setShown(layer, shown)),
    bounds
      ? iconButton('zoom-in', `Zoom to ${name}`, () => actions.zoomTo(layer, bounds))
      : element('span', { class: 'quiet' }, 'empty'),
  );
}

function layerSwatch(layer: SceneLayer, layers: SceneLayer[]): HTMLElement {
  if (layer.kind === 'cells') return swatch(`linear-gradient(to right, ${RAMP.join(', ')})`);
  const colour = layerColour(layer, layers);
  if (layer.kind !== 'surface') return swatch(colour, layer.kind);
  if (layer.role === 'input') return swatch(colour, 'ghost');
  const [first, second = first] = usedClasses(layer).map((used) => used.colour);
  return swatch(first ? `linear-gradient(135deg, ${first} 50%, ${second} 50%)` : colour);
}

function usedClasses(layer: SceneLayer): { name: string; colour: string }[] {
  if (layer.kind !== 'surface' || layer.role !== 'result') return [];
  return layer.classes.flatMap(({ name, triangles }, i) => (triangles > 0 ? [{ name, colour: classColour(i) }] : []));
}

function classKey(layer: SceneLayer): HTMLElement | false {
  const classes = usedClasses(layer);
  const unlisted = classes.length - MOST_CLASSES_LISTED;
  const entries = classes
    .slice(0, MOST_CLASSES_LISTED)
    .map(({ name, colour }) =>
      element('li', { title: name }, swatch(colour), element('span', { class: 'name' }, name)),
    );
  const more = unlisted > 0 && element('li', {}, `and ${unlisted} more`);
  return classes.length > 0 && element('ul', { class: 'key quiet' }, element('li', {}, 'Faces:'), ...entries, more);
}
