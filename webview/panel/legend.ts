/** The key to a scale of colours. */
import { type Child, element, fill, swatch } from '../dom';
import { COLOUR_MAPS, chooseMap, currentMap, gradientOf, STOPS } from '../drawing/colour-maps';
import { NO_GROUP_COLOUR } from '../drawing/colours';
import { menuButton } from './menu';

export interface Scale {
  /** Null if no value is finite. */
  ends: [low: number, high: number] | null;
  notFinite: number;
  gapsAreUncovered?: boolean;
}

/** Lets the user type the ends. Undefined stands for the field's own. */
export interface EndsEditor {
  typed: (number | undefined)[];
  onChange(end: number, value: number | undefined): void;
}

/** A key as data, for a saved picture. */
export type KeyItem = { name: string; colour?: string } | { name: string; ends: string[] };

/** With enough digits to tell the two apart, such as 101324.999 and 101325.001. */
export function endsAsText(low: number, high: number): string[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const shared = low === high ? 8 : Math.max(0, Math.floor(Math.log10(size / Math.abs(high - low))));
  const digits = Math.min(17, 4 + shared);
  return [low, high].map((x) => {
    const rounded = Number(x.toPrecision(digits));
    const isExtreme = rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 10 ** (digits + 1));
    return isExtreme ? rounded.toExponential().replace('+', '') : String(rounded);
  });
}

function endField(text: string, end: number, { typed, onChange }: EndsEditor): HTMLElement {
  const name = end === 0 ? 'Low end of the scale' : 'High end of the scale';
  const input = element('input', {
    value: text,
    class: typed[end] === undefined ? 'end' : 'end typed',
    'aria-label': name,
    title: `${name}. Type another, or clear it for the field's own.`,
  }) as HTMLInputElement;
  input.addEventListener('change', () => {
    const value = Number(input.value);
    if (Number.isFinite(value)) onChange(end, input.value.trim() === '' ? undefined : value);
    else input.value = text;
  });
  return input;
}

/** The ramp is also the button that offers the other maps. */
function rampButton(): HTMLElement {
  const ramp = element('span', { class: 'ramp' });
  ramp.style.background = gradientOf(currentMap());
  const entries = (diverging: boolean) =>
    COLOUR_MAPS.filter((map) => map.diverging === diverging).map((map) => ({
      title: map.title,
      picture: swatch(gradientOf(map), 'map'),
      isChosen: map === currentMap(),
      choose: () => chooseMap(map.title),
    }));
  const button = menuButton('Colour map', ramp, () => [entries(false), entries(true)]);
  button.classList.add('maps');
  return button;
}

function rampWithEnds([low, high]: number[], editor?: EndsEditor): Child[] {
  const texts = endsAsText(low, high);
  const isTyped = editor?.typed.some((value) => value !== undefined);
  if (low === high && !isTyped) return [swatch(currentMap().stops[STOPS >> 1]), `${texts[0]} throughout`];
  const [first, last] = texts.map((text, end) => (editor ? endField(text, end, editor) : text));
  return [first, rampButton(), last];
}

function gapKey(gapsAreUncovered?: boolean): { name: string; colour: string } {
  return gapsAreUncovered
    ? { name: 'Uncovered', colour: NO_GROUP_COLOUR }
    : { name: 'Not finite', colour: currentMap().unknown };
}

export function scaleLegend({ ends, notFinite, gapsAreUncovered }: Scale, editor?: EndsEditor): HTMLElement {
  const { name, colour } = gapKey(gapsAreUncovered);
  const marked = element(
    'span',
    { class: 'not-finite row', title: 'Values that are NaN or infinite' },
    swatch(colour),
    `${notFinite.toLocaleString('en-US')} ${name.toLowerCase()}`,
  );
  const scale = ends && element('span', { class: 'scale row' }, ...rampWithEnds(ends, editor));
  return element(
    'div',
    { class: 'legend', role: 'group', 'aria-label': 'Legend' },
    scale ?? false,
    notFinite > 0 && marked,
  );
}

/** The focus stays on the same control, or else a user of the keyboard would lose their place. */
export function replaceLegend(holder: HTMLElement, legend: HTMLElement): void {
  const controls = (): HTMLElement[] => [...holder.querySelectorAll<HTMLElement>('.end, .maps > button')];
  const focused = controls().indexOf(document.activeElement as HTMLElement);
  fill(holder, legend);
  controls()[focused]?.focus();
}

export function scaleKey(name: string, { ends, notFinite, gapsAreUncovered }: Scale): KeyItem[] {
  const { stops } = currentMap();
  const texts = ends && endsAsText(...ends);
  const isConstant = texts && texts[0] === texts[1];
  return [
    ...(texts
      ? [isConstant ? { name: `${name}: ${texts[0]}`, colour: stops[STOPS >> 1] } : { name, ends: texts }]
      : []),
    ...(notFinite > 0 ? [gapKey(gapsAreUncovered)] : []),
  ];
}
