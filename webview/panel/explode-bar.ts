import { element } from '../dom';

const FIRST_PERCENT = 80;

export interface SavedExplosion {
  isOn: boolean;
  percent: number;
}

/** How far the parts of an exploded view are moved. */
export class ExplodeBar {
  isOn = false;
  private readonly slider = element('input', {
    type: 'range',
    max: 200,
    step: 5,
    value: FIRST_PERCENT,
  }) as HTMLInputElement;
  readonly root = element('label', { class: 'slice-bar row' }, 'Spread', this.slider);

  constructor(onChange: () => void) {
    this.slider.addEventListener('input', onChange);
  }

  /** By which a part's distance from the middle grows. */
  get share(): number {
    return this.slider.valueAsNumber / 100;
  }

  get saved(): SavedExplosion {
    return { isOn: this.isOn, percent: this.slider.valueAsNumber };
  }

  restore({ isOn, percent }: SavedExplosion): void {
    this.isOn = isOn;
    this.slider.valueAsNumber = percent;
  }
}
