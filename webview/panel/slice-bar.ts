import type { Vector3 } from 'three';
import { dropdown, iconButton } from '../controls';
import { element, fill, withAttributes } from '../dom';
import type { CellField, Slice } from '../drawing/cell-field';
import { RAMP } from '../drawing/colours';

const CHOICES = [
  { name: 'none', title: 'No slice' },
  { name: '0', title: 'Slice x' },
  { name: '1', title: 'Slice y' },
  { name: '2', title: 'Slice z' },
];

/** Cutting away the near side, the far side, then both. */
const NEXT_KEEP = new Map([
  [1, -1],
  [-1, 0],
  [0, 1],
]);

/** The legend of a cell field and the controls of its slice. The slice keeps its place when the grid changes. */
export class SliceBar {
  readonly root = element('div', { class: 'slice-bar', hidden: '' });
  /** Undefined until there has been a field with something in it. */
  slice?: Slice | null;
  private field?: CellField;
  private readonly slider = element('input', { type: 'range', min: 0, 'aria-label': 'Slice' }) as HTMLInputElement;
  private readonly readout = element('output');
  private readonly side = iconButton('mirror', 'Show one side, the other, or the slice alone', () => {
    if (this.slice) this.move({ ...this.slice, keep: NEXT_KEEP.get(this.slice.keep) ?? 0 });
  });

  constructor(
    private readonly viewDirection: () => Vector3,
    private readonly onChange: () => void,
  ) {
    this.slider.addEventListener('input', () => {
      if (this.slice) this.move({ ...this.slice, index: this.slider.valueAsNumber });
    });
  }

  setField(field: CellField | undefined): void {
    this.root.hidden = !field;
    if (!field) return;
    if (this.slice && this.field) {
      const { axis, index } = this.slice;
      this.slice.index = Math.floor(((index + 0.5) / this.field.counts[axis]) * field.counts[axis]);
    }
    this.field = field;
    if (this.slice === undefined) this.slice = this.sliceAcross(field, widestCut(field)) ?? undefined;
    const axisChoice = dropdown('Slice axis', CHOICES, String(this.slice?.axis ?? 'none'), (name) =>
      this.move(name === 'none' ? null : this.sliceAcross(field, Number(name))),
    );
    axisChoice.setAttribute('position', 'above');
    fill(
      this.root,
      element('div', { class: 'row' }, axisChoice, this.slider, this.side),
      element('div', { class: 'row' }, legend(field.layer.field), this.readout),
    );
    this.showPlace();
  }

  /** Through the middle of the solid, with the side that faces the camera cut away. */
  private sliceAcross(field: CellField, axis: number): Slice | null {
    const index = field.middleSlice(axis);
    return index === null ? null : { axis, index, keep: this.viewDirection().getComponent(axis) > 0 ? -1 : 1 };
  }

  private move(slice: Slice | null): void {
    this.slice = slice;
    this.showPlace();
    this.onChange();
  }

  private showPlace(): void {
    const { slice, field, slider } = this;
    for (const control of [slider, this.side]) control.toggleAttribute('disabled', !slice);
    this.readout.textContent = '';
    if (!slice || !field) return;
    const { axis, index } = slice;
    const [low, high] = field.layer.modelPlanes[axis].subarray(index, index + 2);
    const digits = Math.min(17, 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(high) / (high - low)))));
    const [from, to] = [low, high].map((x) => Number(x.toPrecision(digits)));
    const place = `${'ijk'[axis]} = ${index} · ${'xyz'[axis]} from ${from} to ${to}`;
    withAttributes(slider, { max: field.counts[axis] - 1, 'aria-valuetext': place });
    slider.valueAsNumber = index;
    this.readout.textContent = place;
  }
}

/** The axis with the fewest cells; of equals y, which faces the camera at first. */
function widestCut({ counts }: CellField): number {
  return [1, 2, 0].reduce((best, axis) => (counts[axis] < counts[best] ? axis : best));
}

function legend(name: string): HTMLElement {
  const ramp = element('span', { class: 'ramp' });
  ramp.style.background = `linear-gradient(to right, ${RAMP.join(', ')})`;
  const title = 'Empty cells are not drawn.';
  return element('div', { class: 'legend', title }, element('b', {}, name), '0', ramp, '1');
}
