import type { SceneLayer } from '../../src/operations/scene-types';
import type { Legend } from '../../src/operations/scene-volume-types';
import { checkbox, iconButton } from '../controls';
import { type Child, element, icon, swatch } from '../dom';
import { currentMap, gradientOf } from '../drawing/colour-maps';
import { classColour, firstClassOf, layerColour } from '../drawing/colours';
import type { Part } from './part-list';

export interface LayerActions {
  isShown(layer: SceneLayer): boolean;
  setShown(layer: SceneLayer, shown: boolean): void;
  zoomTo(layer: SceneLayer): void;
  /** Undefined for a layer that cannot be dragged. */
  hasArrows(layer: SceneLayer): boolean | undefined;
  toggleArrows(layer: SceneLayer): void;
  /** How a layer of cells is coloured. */
  paintOf(layer: SceneLayer): Legend['kind'];
}

/** The layers as toggles, which are also the key to the colours. Results come first. */
export function layerList(layers: SceneLayer[], actions: LayerActions): Child[] {
  const ordered = ['result', 'highlight', 'input'].flatMap((role) => layers.filter((layer) => layer.role === role));
  return ordered.map((layer) => layerRow(layer, layers, actions));
}

function layerRow(layer: SceneLayer, layers: SceneLayer[], actions: LayerActions): HTMLElement {
  const { name, bounds } = layer;
  const label = [
    layerSwatch(layer, layers, actions.paintOf(layer)),
    element('span', { class: 'name', title: name }, name),
  ];
  return element(
    'div',
    { class: 'layer row' },
    checkbox(label, actions.isShown(layer), (shown) => actions.setShown(layer, shown)),
    bounds
      ? iconButton('zoom-in', `Zoom to ${name}`, () => actions.zoomTo(layer))
      : element('span', { class: 'quiet' }, 'empty'),
    actions.hasArrows(layer) !== undefined && dragButton(layer, actions),
  );
}

function dragButton(layer: SceneLayer, actions: LayerActions): HTMLElement {
  const label = `Drag ${layer.name} in the picture`;
  const attributes = { type: 'button', class: 'tool drag', title: label, 'aria-label': label };
  const button = element('button', { ...attributes, 'aria-pressed': String(actions.hasArrows(layer)) }, icon('move'));
  button.addEventListener('click', () => {
    for (const other of button.closest('.layers')?.querySelectorAll('.drag') ?? []) other.ariaPressed = 'false';
    actions.toggleArrows(layer);
    button.ariaPressed = String(actions.hasArrows(layer));
  });
  return button;
}

function layerSwatch(layer: SceneLayer, layers: SceneLayer[], paint: Legend['kind']): HTMLElement {
  if (paint === 'scale') return swatch(gradientOf(currentMap()));
  const colour = layerColour(layer, layers);
  if (layer.tone === 'excluded' || layer.tone === 'endless')
    return swatch(colour, `${layer.kind === 'surface' ? 'faces' : layer.kind} ${layer.tone}`);
  if (layer.tone === 'inside') return swatch(colour, 'inside');
  if (layer.kind === 'lines' || layer.kind === 'points') return swatch(colour, layer.kind);
  if (layer.kind === 'surface' && layer.role === 'input') return swatch(colour, 'ghost');
  const [first, second = first] =
    paint === 'groups' ? [0, 1].map(classColour) : usedClasses(layer, layers).map((used) => used.colour);
  return swatch(first ? `linear-gradient(135deg, ${first} 50%, ${second} 50%)` : colour);
}

export function usedClasses(layer: SceneLayer, layers: SceneLayer[]): Part[] {
  if (layer.kind !== 'surface' || layer.role !== 'result') return [];
  const first = firstClassOf(layer, layers);
  return layer.classes.flatMap(({ name, triangles }, i) =>
    triangles > 0 ? [{ name, colour: classColour(first + i) }] : [],
  );
}
