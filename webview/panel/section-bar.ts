import type { Plane, Vector3 } from 'three';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import { exactText } from '../../src/operations/figures';
import type { Frame } from '../../src/operations/scene-types';
import { iconButton } from '../controls';
import { element, withAttributes } from '../dom';
import {
  leftSideOf,
  middleOf,
  offsetAt,
  planeInScene,
  rangeOf,
  type Section,
  type Stops,
  sectionAcross,
  stopsOf,
} from '../section';

const AXES = ['x', 'y', 'z', 'the view'];

/** In the scene's frame. */
export interface SectionSubject {
  frame: Frame;
  /** As far as the plane can slide. */
  whole: Bounds;
  /** What it passes through at first. */
  middle: Bounds;
}

export interface SavedSection {
  isOn: boolean;
  section?: Section;
}

/** The controls of the section plane. It keeps its place in the model when the scene changes. */
export class SectionBar {
  readonly root = element('div', { class: 'section-bar slice-bar row', role: 'group', 'aria-label': 'Section' });
  isOn = false;
  private section?: Section;
  private subject?: SectionSubject;
  private stops: Stops = { step: 1, first: 0, last: 0 };
  private readonly axes = AXES.map((name, axis) => {
    const label = `Section across ${name}`;
    const face = axis < 3 ? name.toUpperCase() : 'View';
    const button = element('button', { type: 'button', class: 'tool', title: label, 'aria-label': label }, face);
    button.addEventListener('click', () => this.move(this.across(axis)));
    return button;
  });
  private readonly slider = element('input', { type: 'range', min: 0, 'aria-label': 'Section' }) as HTMLInputElement;
  private readonly equation = element('span');
  private readonly offset = element('input', {
    class: 'end typed',
    'aria-label': 'Place of the section',
  }) as HTMLInputElement;
  private readonly note = element('p', { class: 'quiet note' });

  constructor(
    private readonly viewDirection: () => Vector3,
    private readonly onChange: () => void,
  ) {
    const { slider, offset } = this;
    const change = (changes: Partial<Section>): void => this.move(this.section && { ...this.section, ...changes });
    slider.addEventListener('input', () =>
      change({ offset: offsetAt(this.stops.first + slider.valueAsNumber, this.stops) }),
    );
    offset.addEventListener('change', () => {
      const typed = Number(offset.value.trim() || Number.NaN);
      change(Number.isFinite(typed) ? { offset: typed } : {});
    });
    const flip = iconButton('arrow-swap', 'Show the other side', () => change({ keep: -(this.section?.keep ?? 1) }));
    const place = element('span', { class: 'place row' }, this.equation, offset);
    this.root.append(element('span', { class: 'choices row' }, ...this.axes), slider, flip, place, this.note);
  }

  get saved(): SavedSection {
    return { isOn: this.isOn, section: this.section };
  }

  restore({ isOn, section }: SavedSection): void {
    this.isOn = isOn;
    this.section = section;
  }

  get plane(): Plane | undefined {
    const { section, subject } = this;
    return this.isOn && section && subject ? planeInScene(section, subject.frame) : undefined;
  }

  /** It starts afresh each time, to suit the view of that moment. */
  turn(isOn: boolean): void {
    this.restore({ isOn });
  }

  /** A plane that would leave nothing of the subject goes to its middle. */
  setSubject(subject: SectionSubject): void {
    const { section } = this;
    this.subject = subject;
    if (!this.isOn) return;
    if (!section) this.section = this.across(this.facingAxis(subject));
    else {
      const [low, high] = rangeOf(section.normal, subject.whole, subject.frame);
      if (section.keep > 0 ? section.offset > high : section.offset < low)
        section.offset = middleOf(section.normal, subject.middle, subject.frame);
    }
    this.showPlace();
  }

  showNote(text: string): void {
    this.note.textContent = text;
  }

  /** Of the axes along which there is something to cut. */
  private facingAxis({ middle }: SectionSubject): number {
    const toEye = this.viewDirection().toArray();
    const facing = toEye.map((x, axis) => (middle[axis] < middle[3 + axis] ? Math.abs(x) : -1));
    return facing.indexOf(Math.max(...facing));
  }

  private across(axis: number): Section | undefined {
    const { subject } = this;
    return subject && sectionAcross(axis, this.viewDirection().toArray(), subject.middle, subject.frame);
  }

  private move(section: Section | undefined): void {
    this.section = section;
    this.showPlace();
    this.onChange();
  }

  private showPlace(): void {
    const { section, subject, slider } = this;
    if (!section || !subject) return;
    this.stops = stopsOf(rangeOf(section.normal, subject.whole, subject.frame), subject.frame.unit);
    const { step, first, last } = this.stops;
    for (const [axis, button] of this.axes.entries()) button.ariaPressed = String(axis === section.axis);
    this.equation.textContent = `${leftSideOf(section)} =`;
    this.offset.value = exactText(section.offset);
    // A field that changed its width would move the slider under the pointer.
    const lengths = [first, first + 1, last - 1, last, 1].map((stop) => exactText(offsetAt(stop, this.stops)).length);
    this.offset.style.width = `${Math.max(...lengths, this.offset.value.length - 1) + 1}ch`;
    withAttributes(slider, {
      max: last - first,
      'aria-valuetext': `${this.equation.textContent} ${this.offset.value}`,
    });
    slider.valueAsNumber = Math.max(0, Math.min(last - first, Math.round(section.offset / step) - first));
  }
}
