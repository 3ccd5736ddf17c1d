import type { TableChart } from '../../src/operations/charts';
import { element } from '../dom';

/** Choosing a row points it out in the picture, and choosing it again ends that. */
export function table({ title, columns, rows }: TableChart, pointOut: (outline?: number[]) => void): HTMLElement {
  const lines = rows.map(({ cells, outline }) => {
    const line = element('tr', { tabindex: 0 }, ...cells.map((cell) => element('td', {}, cell)));
    const toggle = (): void => {
      const wasChosen = line.ariaSelected === 'true';
      for (const other of lines) other.ariaSelected = String(other === line && !wasChosen);
      pointOut(wasChosen ? undefined : outline);
    };
    line.addEventListener('click', toggle);
    line.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      toggle();
    });
    return line;
  });
  const head = element('tr', {}, ...columns.map((column) => element('th', { scope: 'col' }, column)));
  const body = [element('thead', {}, head), element('tbody', {}, ...lines)];
  return element('div', { class: 'table' }, element('table', { role: 'grid', 'aria-label': title }, ...body));
}
