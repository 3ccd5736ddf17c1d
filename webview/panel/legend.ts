/** The key to a scale of colours. */
import { type Child, element, swatch } from '../dom';
import { NOT_FINITE_COLOUR, RAMP, RAMP_GRADIENT } from '../drawing/colours';

export interface Scale {
  /** Null if no value is finite. */
  ends: [low: number, high: number] | null;
  notFinite: number;
}

/** Lets the user type the ends. Undefined stands for the field's own. */
export interface EndsEditor {
  typed: (number | undefined)[];
  onChange(end: number, value: number | undefined): void;
}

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

function rampWithEnds([low, high]: number[], editor?: EndsEditor): Child[] {
  const texts = endsAsText(low, high);
  const isTyped = editor?.typed.some((value) => value !== undefined);
  if (low === high && !isTyped) return [swatch(RAMP[RAMP.length >> 1]), `${texts[0]} throughout`];
  const [first, last] = texts.map((text, end) => (editor ? endField(text, end, editor) : text));
  const ramp = element('span', { class: 'ramp' });
  ramp.style.background = RAMP_GRADIENT;
  return [first, ramp, last];
}

export function scaleLegend({ ends, notFinite }: Scale, editor?: EndsEditor): HTMLElement {
  const marked = element(
    'span',
    { class: 'not-finite row', title: 'Values that are NaN or infinite' },
    swatch(NOT_FINITE_COLOUR),
    `${notFinite.toLocaleString('en-US')} not finite`,
  );
  const scale = ends && element('span', { class: 'scale row' }, ...rampWithEnds(ends, editor));
  return element(
    'div',
    { class: 'legend', role: 'group', 'aria-label': 'Legend' },
    scale ?? false,
    notFinite > 0 && marked,
  );
}
