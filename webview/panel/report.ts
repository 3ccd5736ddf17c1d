import type { Action, Notice, Report } from '../../src/extension/protocol';
import { button } from '../controls';
import { type Child, element, icon } from '../dom';
import { send } from '../host';

/** A longer value gets a line of its own, below its label. */
const LONGEST_BESIDE_LABEL = 52;

/** The headline figures and the warnings. */
export function reportSummary({ rows, warnings, followUp }: Report): Child[] {
  const headlines = rows.filter((row) => row.headline);
  return [
    ...headlines.map(({ label, value }) =>
      element('div', { class: 'headline' }, element('h2', {}, label), element('p', {}, value)),
    ),
    ...warnings.map(({ message }) => element('div', { class: 'caution' }, icon('warning'), element('p', {}, message))),
    followUp && element('div', { class: 'follow-up' }, actionButton(followUp, 'primary')),
  ];
}

/** The other rows, as the terms and values of a description list. */
export function reportDetails({ rows }: Report): HTMLElement[] {
  return rows.flatMap(({ label, value, headline }) =>
    headline
      ? []
      : [element('dt', {}, label), element('dd', { class: isLong(value) ? 'long' : undefined }, ...unbroken(value))],
  );
}

function isLong(value: string): boolean {
  return value.length > LONGEST_BESIDE_LABEL;
}

/** A browser would break a line after the minus sign of an exponent. */
function unbroken(text: string): Child[] {
  return text.split(/(\S*\de-\d\S*)/).map((part, i) => (i % 2 ? element('span', { class: 'figure' }, part) : part));
}

export function actionButton({ label, request }: Action, appearance: 'primary' | 'secondary'): HTMLElement {
  return button(label, appearance, () => send(request));
}

export function actionLink({ label, request }: Action): HTMLElement {
  const link = element('button', { type: 'button' }, label);
  link.addEventListener('click', () => send(request));
  return link;
}

export function noticeCard({ tone, title, message, actions }: Notice): HTMLElement {
  const buttons = actions.map((action, i) => actionButton(action, i === 0 ? 'primary' : 'secondary'));
  return element(
    'div',
    { class: `notice ${tone}`, role: tone === 'error' ? 'alert' : 'status' },
    element('h3', {}, icon(tone), element('span', {}, title)),
    message !== '' && element('p', {}, message),
    buttons.length > 0 && element('div', { class: 'buttons' }, ...buttons),
  );
}
