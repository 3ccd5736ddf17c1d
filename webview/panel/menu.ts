import { type Child, element, fill, icon } from '../dom';

export interface MenuEntry {
  title: string;
  /** The key that does the same. */
  key?: string;
  picture?: HTMLElement;
  /** Undefined for a command, which has no state. */
  isChosen?: boolean;
  choose(): void;
}

/** The least room that is kept between a menu and the page's edge. */
const EDGE_PIXELS = 6;

function itemOf({ title, key, picture, isChosen, choose }: MenuEntry, close: () => void): HTMLElement {
  const role = isChosen === undefined ? 'menuitem' : 'menuitemradio';
  const item = element(
    'button',
    { type: 'button', role, tabindex: -1, 'aria-checked': isChosen?.toString(), 'aria-keyshortcuts': key },
    icon(isChosen ? 'check' : 'blank'),
    element('span', { class: 'name' }, title),
    picture,
    key && element('span', { class: 'shortcut', 'aria-hidden': 'true' }, key),
  );
  item.addEventListener('click', () => {
    close();
    choose();
  });
  item.addEventListener('pointermove', () => item.focus());
  return item;
}

/** Below the button or above it, whichever has more room. */
function place(menu: HTMLElement, button: HTMLElement): void {
  const { left, top, bottom } = button.getBoundingClientRect();
  const isBelow = innerHeight - bottom > top;
  menu.style.maxHeight = `${(isBelow ? innerHeight - bottom : top) - EDGE_PIXELS}px`;
  menu.style.top = `${isBelow ? bottom : top - menu.offsetHeight}px`;
  menu.style.left = `${Math.max(0, Math.min(left, innerWidth - menu.offsetWidth - EDGE_PIXELS))}px`;
}

/** A button that opens a menu. The groups of entries are made each time, so they show the state of that moment. */
export function menuButton(label: string, face: Child, groups: () => MenuEntry[][]): HTMLElement {
  const attributes = { type: 'button', class: 'tool', title: label, 'aria-label': label, 'aria-haspopup': 'menu' };
  const button = element('button', { ...attributes, 'aria-expanded': 'false' }, face, icon('chevron-down'));
  const menu = element('div', { class: 'menu', role: 'menu', popover: 'auto', 'aria-label': label });
  (button as HTMLButtonElement).popoverTargetElement = menu;
  const items = (): HTMLElement[] => [...menu.querySelectorAll('button')];
  const close = (): void => {
    menu.hidePopover();
    button.focus();
  };

  button.addEventListener('click', (event) => {
    event.preventDefault();
    if (!menu.togglePopover()) return;
    const lists = groups().map((group) => group.map((entry) => itemOf(entry, close)));
    fill(menu, ...lists.map((list) => element('div', { role: 'group' }, ...list)));
    place(menu, button);
    items()[0].focus();
  });
  menu.addEventListener('beforetoggle', ({ newState }) => {
    button.ariaExpanded = String(newState === 'open');
  });
  menu.addEventListener('keydown', (event) => {
    const at = items().indexOf(document.activeElement as HTMLElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined)
      items()
        .at(next % items().length)
        ?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    if (event.key !== 'Tab') event.preventDefault();
  });
  // A click outside the page does not reach it.
  menu.addEventListener('focusout', () => document.hasFocus() || menu.hidePopover());
  return element('div', { class: 'menu-button' }, button, menu);
}
