import type { Findings } from '../../src/extension/protocol';
import type { Defect } from '../../src/operations/defect-types';
import { type Child, element, fill, icon } from '../dom';
import { actionButton } from './report';

type Group = Findings['groups'][number];

const STEPS: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1 };

const count = (value: number): string => value.toLocaleString('en-US');

function note(iconName: string, text: string): HTMLElement {
  return element('p', { class: 'finding quiet', role: 'status' }, icon(iconName), element('span', {}, text));
}

/** What is wrong with the inputs. Choosing an entry goes to its place in the picture. */
export class DefectList {
  readonly root = element('section', { class: 'defects', 'aria-label': 'Defects' });
  private entries: HTMLElement[][] = [];
  private chosen?: HTMLElement;

  constructor(private readonly pointOut: (defect: Defect | undefined) => void) {
    window.addEventListener('keydown', ({ key }) => key === 'Escape' && this.letGo());
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  show(findings: Findings | undefined): void {
    this.letGo();
    // While a changed file is searched again its old list stays, so that the picture keeps its size.
    this.root.inert = Boolean(findings?.searching) && !this.isEmpty;
    if (this.root.inert) return;
    const { groups = [], notes = [], searching } = findings ?? {};
    this.entries = groups.map(({ listed }) => listed.map((defect, i) => this.entry(defect, i === 0)));
    const isClean = findings && !searching && groups.length + notes.length === 0;
    fill(
      this.root,
      searching && note('search', 'Looking for defects…'),
      isClean && note('pass', 'No defects found'),
      ...groups.flatMap((group, i) => [groups[i - 1]?.input !== group.input && heading(group), this.list(group, i)]),
      ...notes.map((text) => note('warning', text)),
    );
  }

  choose(group: number, index: number): void {
    const entry = this.entries[group]?.[index];
    entry?.closest('details')?.setAttribute('open', '');
    entry?.scrollIntoView({ block: 'nearest' });
    entry?.click();
  }

  private letGo(): void {
    if (!this.chosen) return;
    this.chosen.removeAttribute('aria-current');
    this.chosen = undefined;
    this.pointOut(undefined);
  }

  /** Tab reaches the first entry of a list, and the arrow keys the others. */
  private entry(defect: Defect, isFirst: boolean): HTMLElement {
    const place = defect.line === undefined ? `face ${defect.triangle}` : `line ${defect.line}`;
    const title = `${defect.message}, near (${defect.near.map((x) => Number(x.toPrecision(7))).join(', ')})`;
    const entry = element(
      'button',
      { type: 'button', title, tabindex: isFirst ? 0 : -1 },
      element('span', { class: 'name' }, defect.message),
      element('span', { class: 'quiet' }, place),
    );
    entry.addEventListener('click', () => {
      this.chosen?.removeAttribute('aria-current');
      this.chosen = entry;
      entry.ariaCurrent = 'true';
      this.pointOut(defect);
    });
    return entry;
  }

  private list({ title, count: total, listed }: Group, group: number): HTMLElement {
    const entries = this.entries[group];
    const rows: Child[] = entries.map((entry) => element('li', {}, entry));
    if (total > listed.length) rows.push(element('li', { class: 'quiet' }, `and ${count(total - listed.length)} more`));
    const list = element('ul', { 'aria-label': title }, ...rows);
    list.addEventListener('keydown', (event) => {
      const step = STEPS[event.key];
      const next = step && entries[entries.indexOf(event.target as HTMLElement) + step];
      if (!next) return;
      event.preventDefault();
      next.focus();
      next.click();
    });
    const summary = element('summary', {}, title, element('span', { class: 'badge' }, count(total)));
    return element('details', { open: '' }, summary, list);
  }
}

function heading({ file, repair }: Group): HTMLElement {
  const title = element('h3', { class: 'name' }, file ? `Defects of ${file}` : 'Defects');
  return element('div', { class: 'row' }, icon('warning'), title, actionButton(repair, 'secondary'));
}
