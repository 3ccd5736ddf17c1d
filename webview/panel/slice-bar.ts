import type { Vector3 } from 'three';
import type { Slice } from '../../src/operations/scene-volume-types';
import { dropUp, iconButton } from '../controls';
import { element, fill, withAttributes } from '../dom';

const CHOICES = [
  { name: 'none', title: 'No cut' },
  { name: '0', title: 'Cut x' },
  { name: '1', title: 'Cut y' },
  { name: '2', title: 'Cut z' },
];

/** Cutting away one side, the other, then both. */
const NEXT_KEEP = new Map([
  [1, -1],
  [-1, 0],
  [0, 1],
]);

/** A grid, or a scene's cell meshes. */
export interface Sliceable {
  /** How many slices there are on each axis. */
  counts: number[];
  /** The axis to cut until the user chooses, if any. */
  firstAxis?: number;
  /** Null if there is nothing to cut. */
  middleSlice(axis: number): number | null;
  placeOf(slice: Slice): string;
}

export interface SavedSlice {
  slice?: Slice | null;
  counts?: number[];
  firstKeep: number;
}

/** The controls of the cut-away. The slice keeps its place when the cells change. */
export class SliceBar {
  readonly root = element('div', { class: 'slice-bar row' });
  /** Undefined until the first axis has had something to cut, or the user has chosen. */
  slice?: Slice | null;
  private subject?: Sliceable;
  /** Those of the subject that the slice was chosen in. */
  private counts?: number[];
  /** The side that stayed when the axis was chosen. */
  private firstKeep = 1;
  /** The user did not ask for the slice, so it ends with the first subject that does not either. */
  isUnasked = false;
  private readonly slider = element('input', { type: 'range', min: 0, 'aria-label': 'Cut' }) as HTMLInputElement;
  private readonly readout = element('output');
  private readonly side = iconButton('arrow-swap', 'Show one side, the other, or the slice alone', () => {
    if (!this.slice) return;
    const { firstKeep, slice } = this;
    this.move({ ...slice, keep: firstKeep * (NEXT_KEEP.get(firstKeep * slice.keep) ?? 0) });
  });

  constructor(
    private readonly viewDirection: () => Vector3,
    private readonly onChange: () => void,
  ) {
    this.slider.addEventListener('input', () => {
      if (this.slice) this.move({ ...this.slice, index: this.slider.valueAsNumber });
    });
  }

  get saved(): SavedSlice {
    return { slice: this.slice, counts: this.counts, firstKeep: this.firstKeep };
  }

  restore({ slice, counts, firstKeep }: SavedSlice): void {
    Object.assign(this, { slice, counts, firstKeep });
  }

  setSubject(subject: Sliceable): void {
    if (this.isUnasked && subject.firstAxis === undefined) this.slice = undefined;
    if (this.slice && this.counts) {
      const { axis, index } = this.slice;
      this.slice = {
        ...this.slice,
        index: Math.floor(((index + 0.5) / this.counts[axis]) * subject.counts[axis]),
      };
    }
    this.subject = subject;
    this.counts = subject.counts;
    if (this.slice === undefined && subject.firstAxis !== undefined) {
      this.slice = this.sliceAcross(subject, subject.firstAxis) ?? undefined;
      this.isUnasked = true;
    }
    this.showControls(subject);
  }

  /** For a change that is not the user's own. The caller draws it. */
  set(slice: Slice | null): void {
    this.isUnasked = false;
    this.slice = slice;
    if (this.subject) this.showControls(this.subject);
  }

  /** Cuts at a cell's i, j or k, across the axis that faces the camera most, and takes away the near side. */
  passThrough(cell: ArrayLike<number>): void {
    const toEye = this.viewDirection().toArray();
    const facing = toEye.map(Math.abs);
    const isSeen = this.slice && facing[this.slice.axis] > 0.4;
    const axis = this.slice && isSeen ? this.slice.axis : facing.indexOf(Math.max(...facing));
    this.firstKeep = toEye[axis] > 0 ? -1 : 1;
    this.set({ axis, index: cell[axis], keep: this.firstKeep });
    this.onChange();
  }

  private showControls(subject: Sliceable): void {
    const axisChoice = dropUp('Cut axis', CHOICES, String(this.slice?.axis ?? 'none'), (name) =>
      this.move(name === 'none' ? null : this.sliceAcross(subject, Number(name))),
    );
    fill(this.root, axisChoice, this.slider, this.side, this.readout);
    this.showPlace();
  }

  /** Through the middle, with the side that faces the camera cut away. */
  private sliceAcross(subject: Sliceable, axis: number): Slice | null {
    const index = subject.middleSlice(axis);
    this.firstKeep = this.viewDirection().getComponent(axis) > 0 ? -1 : 1;
    return index === null ? null : { axis, index, keep: this.firstKeep };
  }

  private move(slice: Slice | null): void {
    this.isUnasked = false;
    this.slice = slice;
    this.showPlace();
    this.onChange();
  }

  private showPlace(): void {
    const { slice, subject, slider } = this;
    for (const control of [slider, this.side]) control.toggleAttribute('disabled', !slice);
    this.readout.textContent = '';
    if (!slice || !subject) return;
    const last = subject.counts[slice.axis] - 1;
    const place = subject.placeOf(slice);
    withAttributes(slider, { max: last, 'aria-valuetext': place });
    slider.valueAsNumber = slice.index;
    this.readout.textContent = place;
    // A readout that changed its width would move the slider under the pointer.
    const lengths = [0, 1, last >> 1, last].map(
      (index) => subject.placeOf({ ...slice, index: Math.min(index, last) }).length,
    );
    this.readout.style.width = `${Math.max(...lengths) + 1}ch`;
  }
}
