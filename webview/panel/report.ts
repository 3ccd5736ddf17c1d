import type { Notice, Report } from '../../src/extension/protocol';
import { button } from '../controls';
import { type Child, element, icon } from '../dom';
import { send } from '../host';

/** The headline figures, the warnings, then the other rows. */
export function reportParts({ rows, warnings, seconds }: Report): Child[] {
  const headlines = rows
    .filter((row) => row.headline)
    .map(({ label, value }) =>
      element('div', { class: 'headline' }, element('h2', {}, label), element('p', {}, value)),
    );
  const time = { label: 'Time', value: seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(1)} s` };
  const details = [...rows.filter((row) => !row.headline), time].flatMap(({ label, value }) => [
    element('dt', {}, label),
    element('dd', {}, value),
  ]);
  return [
    ...headlines,
    ...warnings.map(({ message }) => element('div', { class: 'warning' }, icon('warning'), element('p', {}, message))),
    element('dl', {}, ...details),
  ];
}

export function noticeCard({ tone, title, message, actions }: Notice): HTMLElement {
  const buttons = actions.map(({ label, request }, i) =>
    button(label, i === 0 ? 'primary' : 'secondary', () => send(request)),
  );
  return element(
    'div',
    { class: `notice ${tone}`, role: tone === 'error' ? 'alert' : 'status' },
    element('h3', {}, icon(tone), element('span', {}, title)),
    message !== '' && element('p', {}, message),
    buttons.length > 0 && element('div', { class: 'buttons' }, ...buttons),
  );
}
