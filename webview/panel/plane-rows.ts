import { button, iconButton, type TextInput, textField } from '../controls';
import { element, section } from '../dom';
import type { Coefficients } from '../plane-geometry';
import type { Planes } from '../planes';
import { notANumber } from './fields';

const PARTS = ['A', 'B', 'C', 'D'];

interface Row {
  root: HTMLElement;
  inputs: TextInput[];
  complaint: HTMLElement;
  /** While this is its plane, whatever is being typed stays. */
  shown?: Coefficients;
}

/** A row of numbers for each plane. The rows outlast a change, so that they keep the focus. */
export class PlaneRows {
  private readonly rows: Row[] = [];
  private readonly list = element('div', { class: 'plane-list' });
  private readonly adder = button('Add Plane', 'secondary', () => this.planes.add());
  private readonly help = element('span', { class: 'quiet' }, 'Ax + By + Cz + D = 0');
  readonly root = section('Planes', this.list, element('div', { class: 'row add-plane' }, this.adder, this.help));

  constructor(private readonly planes: Planes) {
    this.root.classList.add('planes');
    this.show();
    planes.onChange(() => this.show());
  }

  private show(): void {
    const { planes, rows } = this;
    this.root.hidden = !planes.option;
    for (const row of rows.splice(planes.list.length)) row.root.remove();
    for (const [index, plane] of planes.list.entries()) {
      rows[index] ??= this.newRow(index);
      const row = rows[index];
      const isNewChoice = index === planes.chosen && !row.root.matches('.chosen');
      row.root.classList.toggle('chosen', index === planes.chosen);
      // The controls take their size in the next frame.
      if (isNewChoice) requestAnimationFrame(() => row.root.scrollIntoView({ block: 'nearest' }));
      if (row.shown === plane) continue;
      row.shown = plane;
      row.complaint.textContent = '';
      for (const [i, input] of row.inputs.entries()) input.value = String(plane[i]);
    }
  }

  private newRow(index: number): Row {
    const name = `plane ${index + 1}`;
    const inputs = PARTS.map((part) => textField(`${part} of ${name}`, '', () => this.commit(index)));
    for (const [i, input] of inputs.entries()) input.title = PARTS[i];
    const numbers = element('div', { class: 'numbers' }, ...inputs);
    numbers.addEventListener('focusin', () => this.planes.choose(index));
    const remove = iconButton('close', `Remove ${name}`, () => {
      this.adder.focus();
      this.planes.remove(index);
    });
    const complaint = element('p', { class: 'complaint', role: 'alert' });
    const line = element(
      'div',
      { class: 'row' },
      element('span', { class: 'badge' }, String(index + 1)),
      numbers,
      remove,
    );
    const root = element('div', { class: 'field plane' }, line, complaint);
    this.list.append(root);
    return { root, inputs, complaint };
  }

  /** A blank is 0. */
  private commit(index: number): void {
    const row = this.rows[index];
    if (!row) return;
    const texts = row.inputs.map((input) => input.value.trim());
    const plane = texts.map(Number) as Coefficients;
    const wrong = texts.find((_, i) => !Number.isFinite(plane[i]));
    row.complaint.textContent = '';
    if (wrong) row.complaint.textContent = notANumber(wrong);
    else if (plane.slice(0, 3).every((x) => x === 0)) row.complaint.textContent = 'A, B and C cannot all be 0.';
    else this.planes.set(index, plane, { live: false });
    if (row.complaint.textContent) row.root.scrollIntoView({ block: 'nearest' });
  }
}
