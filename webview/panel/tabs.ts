import { element } from '../dom';

export interface Tabs {
  root: HTMLElement;
  choose(index: number): void;
}

/** Shows one page at a time. Where there is room, the style sheet hides the tabs and shows every page. */
export function tabs(pages: { title: string; content: HTMLElement }[]): Tabs {
  const panels = pages.map(({ title, content }) => element('div', { role: 'tabpanel', 'aria-label': title }, content));
  const buttons = pages.map(({ title }, index) => {
    const tab = element('button', { type: 'button', role: 'tab' }, title);
    tab.addEventListener('click', () => choose(index));
    return tab;
  });

  function choose(index: number): void {
    for (const [i, tab] of buttons.entries()) {
      tab.ariaSelected = String(i === index);
      panels[i].classList.toggle('behind', i !== index);
    }
  }

  choose(0);
  return { root: element('div', {}, element('div', { role: 'tablist' }, ...buttons), ...panels), choose };
}
