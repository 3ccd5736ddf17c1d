/** The key to named parts, patches or zones. A click shows one alone. */
import { element, fill, swatch } from '../dom';

/** A longer list gets a filter. */
const MOST_UNFILTERED = 12;

/** The filter reaches the others. */
const MOST_LISTED = 200;

export interface Part {
  name: string;
  colour: string;
}

/** `onPick` gets the name of the part to show alone, or undefined for all. */
export function partList(
  label: string,
  parts: Part[],
  alone: string | undefined,
  onPick: (name: string | undefined) => void,
): HTMLElement {
  let picked = alone;
  const list = element('ul', { class: 'key', 'aria-label': label });
  const filter = element('input', {
    type: 'search',
    class: 'filter',
    placeholder: `Filter ${parts.length.toLocaleString('en-US')} names`,
    'aria-label': `Filter the ${label.toLowerCase()}`,
  }) as HTMLInputElement;

  function entry({ name, colour }: Part): HTMLElement {
    const attributes = { type: 'button', 'aria-pressed': String(name === picked), title: `Show ${name} alone` };
    const button = element('button', attributes, swatch(colour), element('span', { class: 'name' }, name));
    button.addEventListener('click', () => {
      picked = name === picked ? undefined : name;
      for (const other of list.querySelectorAll('button')) {
        other.ariaPressed = String(other === button && picked !== undefined);
      }
      onPick(picked);
    });
    return element('li', {}, button);
  }

  function showMatches(): void {
    const wanted = filter.value.toLowerCase();
    const matches = parts.filter(({ name }) => name === picked || name.toLowerCase().includes(wanted));
    const unlisted = matches.length - MOST_LISTED;
    const more = unlisted > 0 && element('li', { class: 'quiet' }, `and ${unlisted.toLocaleString('en-US')} more`);
    fill(list, ...matches.slice(0, MOST_LISTED).map(entry), more);
  }

  filter.addEventListener('input', showMatches);
  showMatches();
  return element('div', { class: 'parts' }, parts.length > MOST_UNFILTERED && filter, list);
}
