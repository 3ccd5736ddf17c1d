import type { LayerTone } from '../../src/operations/layers';
import type { SceneLayer } from '../../src/operations/scene-types';

/**
 * The first seven are after Okabe and Ito's palette, whose colours stay apart under the common kinds of colour
 * blindness. The others are for files with many parts.
 */
export const CLASS_COLOURS = [
  ['#56b4e9', '#f0a830', '#2fb890', '#d98cb8', '#e8dd55', '#3f7fd0', '#d9662e'],
  ['#9a7fe0', '#8fc750', '#b5835a', '#6fdede', '#c2528f', '#f2c9a0', '#3d8f5f', '#c4c0f5', '#a39a2e'],
].flat();

export const NO_GROUP_COLOUR = '#a3abb4';

/** For what the user has singled out. */
export const MARK_COLOUR = '#ff3355';

const HIGHLIGHT_COLOURS = [MARK_COLOUR, '#a259ff', '#00b8a9', '#e6c200'];

/** Blue and orange differ in hue and in lightness for every kind of colour blindness, unlike green and red. */
const TONE_COLOURS: Record<LayerTone, string> = {
  added: '#3d9df2',
  removed: '#f58220',
  included: CLASS_COLOURS[0],
  inside: CLASS_COLOURS[0],
  endless: CLASS_COLOURS[0],
  loose: '#2fb890',
  excluded: MARK_COLOUR,
};

export function showsChange({ tone }: SceneLayer): boolean {
  return tone === 'added' || tone === 'removed';
}

export function classColour(index: number): string {
  return CLASS_COLOURS[index % CLASS_COLOURS.length];
}

/** Inputs come first in the palette, so an operand's ghost has the colour of the faces that it gave the result. */
export function layerColour(layer: SceneLayer, layers: SceneLayer[]): string {
  if (layer.tone) return TONE_COLOURS[layer.tone];
  // Beside tones, any other hue would seem to mean something too.
  if (layer.role !== 'highlight' && layers.some((other) => other.tone)) return NO_GROUP_COLOUR;
  const withRole = (role: string): SceneLayer[] => layers.filter((other) => other.role === role);
  const index = withRole(layer.role).indexOf(layer);
  if (layer.role === 'highlight') return HIGHLIGHT_COLOURS[index % HIGHLIGHT_COLOURS.length];
  const inputs = withRole('input').length;
  return classColour(layer.role === 'input' ? index : inputs > 0 ? inputs + index : firstClassOf(layer, layers));
}

/** Where a layer's classes start in the palette. They stand for the inputs if there are any; otherwise files take turns. */
export function firstClassOf(layer: SceneLayer, layers: SceneLayer[]): number {
  if (layer.tone || layers.some(({ role }) => role === 'input')) return 0;
  const earlier = layers.slice(0, layers.indexOf(layer)).filter(({ role }) => role === 'result');
  return earlier.reduce((sum, other) => sum + ((other.kind === 'surface' && other.classes.length) || 1), 0);
}

export interface Theme {
  light: boolean;
  highContrast: boolean;
  /** For lines that must show against the background. */
  ink: string;
}

export function currentTheme(): Theme {
  const kind = document.body.dataset.vscodeThemeKind ?? '';
  const light = kind.endsWith('light');
  return { light, highContrast: kind.includes('high-contrast'), ink: light ? '#20262c' : '#f0f3f6' };
}

export function onThemeChange(listener: () => void): void {
  new MutationObserver(listener).observe(document.body, { attributeFilter: ['data-vscode-theme-kind'] });
}
