import type { OptionSpec } from '../../src/operations/operation';
import { type TextInput, textField } from '../controls';
import { element } from '../dom';

const STEPS = 1000;

export type SliderSpec = OptionSpec & { kind: 'number'; atLeast: number; atMost: number };

export function isSlider(spec: OptionSpec): spec is SliderSpec {
  return spec.kind === 'number' && spec.slider === true && spec.atLeast !== undefined && spec.atMost !== undefined;
}

/** Without the last digits, which turn 0.07 · 100 into 7.000000000000001. */
function tidy(x: number): number {
  return Number(x.toPrecision(15));
}

/** An option that is dragged, or typed beside the track. One that runs from 0 to 1 is shown in per cent. */
export class Slider {
  readonly root: HTMLElement;
  private readonly track: HTMLInputElement;
  private readonly text: TextInput;
  private readonly complaint = element('p', { class: 'complaint', role: 'alert' });
  private readonly scale: number;
  /** The user's value outranks what a result that was still on its way suggests. */
  private isSet = false;

  constructor(
    private readonly spec: SliderSpec,
    private readonly onChange: (value: number | null) => void,
  ) {
    const { label, help, atLeast, atMost, integer } = spec;
    this.scale = atLeast === 0 && atMost === 1 && !integer ? 100 : 1;
    const [min, max] = [atLeast * this.scale, atMost * this.scale];
    const step = integer ? 1 : (max - min) / STEPS;
    this.track = element('input', { type: 'range', min, max, step, 'aria-label': label }) as HTMLInputElement;
    this.track.addEventListener('input', () => this.choose(this.track.valueAsNumber));
    this.text = textField(label, '', () => this.takeText(min, max));
    const name = element('span', { class: 'label' }, label);
    const line = element('div', { class: 'row' }, name, this.track, this.text, this.scale === 100 && '%');
    this.root = element('div', { class: 'field slider', title: help }, line, this.complaint);
    this.suggest(undefined);
  }

  /** `share` is from 0 to 1 along the track. */
  slideTo(share: number): void {
    const { atLeast, atMost } = this.spec;
    // The track rounds to its steps.
    this.track.valueAsNumber = this.scale * (atLeast + share * (atMost - atLeast));
    this.choose(this.track.valueAsNumber);
  }

  /** Takes the host's value. One that the slider has sent itself may be out of date by now. */
  set(value: unknown): void {
    if (typeof value === 'number' && !this.isSet) this.show(this.scale * value);
    this.isSet = typeof value === 'number';
  }

  /** Blank if the result has no such value. */
  suggest(value: unknown): void {
    const suggested = value ?? this.spec.default;
    if (this.isSet) return;
    if (typeof suggested === 'number') this.show(Number((this.scale * suggested).toPrecision(6)));
    else this.text.value = '';
    this.root.classList.toggle('idle', typeof suggested !== 'number');
  }

  /** A blank field stands for the default. */
  private takeText(min: number, max: number): void {
    const text = this.text.value.replace(/%\s*$/, '').trim();
    if (text === '') {
      this.isSet = false;
      this.onChange(null);
    } else if (Number(text) >= min && Number(text) <= max) this.choose(Number(text));
    else this.complaint.textContent = `Give a number from ${min} to ${max}.`;
  }

  private choose(shown: number): void {
    this.isSet = true;
    this.show(shown);
    this.onChange(tidy(shown / this.scale));
  }

  private show(shown: number): void {
    this.track.valueAsNumber = shown;
    this.root.classList.remove('idle');
    this.text.value = String(tidy(shown));
    this.complaint.textContent = '';
  }
}
