/** The frame of a small chart. Its marks are an SVG that stretches; its labels are the page's own text. */
import { element, svg } from '../dom';
import { endsAsText } from './legend';

export interface Axis {
  label: string;
  low: number;
  high: number;
}

/** From 0 to 100 along an axis. */
export function percentOf({ low, high }: Axis, value: number): number {
  return high > low ? (100 * (value / 2 - low / 2)) / (high / 2 - low / 2) : 50;
}

/** Coordinates in it run from 0 to 100, with y downwards. */
export function plotArea(attributes: Record<string, string>, ...marks: SVGElement[]): SVGElement {
  return svg('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none', ...attributes }, ...marks);
}

function axisLabels(name: string, { label, low, high }: Axis): HTMLElement {
  const [first, last] = endsAsText(low, high);
  const texts = [first, label, last].map((text) => element('span', {}, text));
  return element('div', { class: name, 'aria-hidden': 'true' }, ...texts);
}

export function plot(x: Axis, y: Axis, area: SVGElement): HTMLElement {
  return element('div', { class: 'plot' }, axisLabels('y-axis', y), area, axisLabels('x-axis', x));
}
