import type { Notice, Report } from '../../src/extension/protocol';
import { button } from '../controls';
import { element, icon } from '../dom';
import { send } from '../host';

/** The headline figures and the warnings. */
export function reportSummary({ rows, warnings }: Report): HTMLElement[] {
  const headlines = rows.filter((row) => row.headline);
  return [
    ...headlines.map(({ label, value }) =>
      element('div', { class: 'headline' }, element('h2', {}, label), element('p', {}, value)),
    ),
    ...warnings.map(({ message }) => element('div', { class: 'warning' }, icon('warning'), element('p', {}, message))),
  ];
}

/** The other rows, as the terms and values of a description list. */
export function reportDetails({ rows }: Report): HTMLElement[] {
  return rows.flatMap(({ label, value, headline }) =>
    headline ? [] : [element('dt', {}, label), element('dd', {}, value)],
  );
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
