import type { CellValues } from '../../src/operations/scene-grid-types';
import { iconButton } from '../controls';
import { element } from '../dom';

export function cellHint(): HTMLElement {
  return element('p', { class: 'quiet' }, 'Click a cell for its values and its piece.');
}

/** The values of what was chosen. */
export function cellCard({ title, rows }: CellValues, onClose: () => void, noun = 'cell'): HTMLElement[] {
  const lines = rows.flatMap(({ label, values }) => {
    const figures = values.flatMap((value, i) => [
      element('span', { class: 'figure' }, i + 1 < values.length ? `${value},` : value),
      ' ',
    ]);
    return [element('dt', {}, label), element('dd', {}, ...figures.slice(0, -1))];
  });
  const close = iconButton('close', `Close the ${noun} (Escape)`, onClose);
  return [
    element('div', { class: 'row' }, element('h3', { class: 'name' }, title), close),
    element('dl', {}, ...lines),
  ];
}
