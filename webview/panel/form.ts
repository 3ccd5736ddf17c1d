import type { OperandSetup, Placement, Setup } from '../../src/extension/protocol';
import type { Mistake } from '../../src/geometry/runtime/problems';
import type { OptionSpec } from '../../src/operations/operation';
import { button, iconButton } from '../controls';
import { element, fill, section } from '../dom';
import { send } from '../host';
import type { Planes } from '../planes';
import { type Field, optionField } from './fields';
import { PlaneRows } from './plane-rows';
import { isSlider, Slider } from './slider';

/** Of a longer list of options only the first few stay in sight. An operation declares its common ones first. */
const MOST_UNFOLDED = 6;
const COMMON_OPTIONS = 4;

/** In the order in which they are applied. */
const PLACEMENT_FIELDS: { name: keyof Placement; spec: OptionSpec; neutral: number | number[] }[] = [
  {
    name: 'scale',
    spec: { kind: 'number', label: 'Scale', help: 'A factor about the origin, applied first.', placeholder: 'S' },
    neutral: 1,
  },
  {
    name: 'rotate',
    spec: {
      kind: 'numbers',
      label: 'Turn',
      help: 'An axis through the origin, then an angle in degrees.',
      parts: ['x', 'y', 'z', '∠°'],
    },
    neutral: [0, 0, 1, 0],
  },
  {
    name: 'move',
    spec: { kind: 'numbers', label: 'Move', help: 'A shift, applied last.', parts: ['x', 'y', 'z'] },
    neutral: [0, 0, 0],
  },
];

/** The operands and options, made from the operation's declaration. */
export class Form {
  readonly root = element('div', { class: 'form' });
  /** The leading option, with the names that it may use. */
  readonly lead = element('section', { class: 'lead' });
  /** Always in sight. They are made once, so that a new setup does not end a drag. */
  readonly sliderRoot = element('section', { class: 'sliders' });
  readonly sliders = new Map<string, Slider>();
  private fields = new Map<string, Field>();
  private leading?: Field;
  private readonly fold = element('details', { class: 'more' }) as HTMLDetailsElement;
  /** Always in sight too, since they go with the handles in the picture. */
  readonly planeRoot: HTMLElement;

  constructor(private readonly planes: Planes) {
    this.planeRoot = new PlaneRows(planes).root;
  }

  show({ specs, options, operands, operandCount, leadingOption }: Setup): void {
    this.showSliders(specs, options);
    this.planes.take({ specs, options });
    this.fields = new Map(
      Object.entries(specs)
        .filter(([name]) => !this.sliders.has(name) && name !== this.planes.option)
        .map(([name, spec]) => [
          name,
          optionField(spec, options[name], (value) => send({ type: 'setOption', name, value })),
        ]),
    );
    const leading = this.fields.get(leadingOption ?? '');
    this.leading = leading;
    fill(this.lead, leading?.root, leading && aliasKey(operands));
    const others = [...this.fields].filter(([name]) => name !== leadingOption);
    const rows = operands.map((operand, index) =>
      operandRow(operand, index, operands, operands.length > operandCount.least),
    );
    const add =
      operands.length !== operandCount.most && button('Add Operand…', 'secondary', () => send({ type: 'addOperand' }));
    const sections = [
      others.length > 0 && section('Options', ...this.folded(others, options)),
      (rows.length > 0 || leading) && section(rows.length !== 1 ? 'Operands' : 'Input', ...rows, add),
    ];
    // Values such as a grid's size are what users come to change; mere flags can wait below the operands.
    const onlyFlags = others.every(([name]) => specs[name].kind === 'flag');
    fill(this.root, ...(onlyFlags ? sections.reverse() : sections));
  }

  /** Marks the place at which the leading option went wrong. */
  pointAt(mistake: Mistake | undefined): void {
    this.leading?.pointAt?.(mistake);
  }

  suggest(chosen: Record<string, unknown>): void {
    for (const [name, field] of [...this.fields, ...this.sliders]) field.suggest(chosen[name]);
  }

  private showSliders(specs: Setup['specs'], options: Setup['options']): void {
    for (const [name, spec] of Object.entries(specs)) {
      if (!isSlider(spec)) continue;
      const slider = this.sliders.get(name) ?? new Slider(spec, (value) => send({ type: 'slide', name, value }));
      if (!this.sliders.has(name)) this.sliderRoot.append(slider.root);
      this.sliders.set(name, slider);
      slider.set(options[name]);
    }
  }

  private folded(fields: [string, Field][], options: Setup['options']): HTMLElement[] {
    const roots = fields.map(([, field]) => field.root);
    if (roots.length <= MOST_UNFOLDED) return roots;
    if (fields.slice(COMMON_OPTIONS).some(([name]) => options[name] != null)) this.fold.open = true;
    fill(this.fold, element('summary', {}, 'More options'), ...roots.slice(COMMON_OPTIONS));
    return [...roots.slice(0, COMMON_OPTIONS), this.fold];
  }
}

function aliasKey(operands: OperandSetup[]): HTMLElement {
  const entries = operands.map(({ alias, name, path }) =>
    element(
      'li',
      { title: path },
      element('span', { class: 'badge' }, alias),
      element('span', { class: 'name' }, name),
    ),
  );
  return element('ul', { class: 'key', 'aria-label': 'Names of the operands' }, ...entries);
}

function operandRow(
  { name, path, isShape, alias, placement }: OperandSetup,
  index: number,
  all: OperandSetup[],
  removable: boolean,
): HTMLElement {
  const fields = element('div', { class: 'placement', hidden: '' });
  const toggle = iconButton('move', `Scale, turn or move ${name}`, () => {
    expand(Boolean(fields.hidden));
    // The controls take their size in the next frame.
    requestAnimationFrame(() => fields.scrollIntoView({ block: 'nearest' }));
  });
  const markPlaced = (): boolean => toggle.classList.toggle('active', Object.keys(placement).length > 0);

  function placementField({ name: step, spec, neutral }: (typeof PLACEMENT_FIELDS)[number]): HTMLElement {
    const field = optionField(spec, placement[step], (value) => {
      if (value === null) delete placement[step];
      else Object.assign(placement, { [step]: value });
      markPlaced();
      send({ type: 'place', operand: index, placement });
    });
    field.suggest(neutral);
    return field.root;
  }

  // The fields are made on demand, since an expression may have hundreds of operands.
  function expand(open: boolean): void {
    if (open && !fields.hasChildNodes()) fill(fields, ...PLACEMENT_FIELDS.map(placementField));
    fields.hidden = !open;
    toggle.setAttribute('aria-expanded', String(open));
  }

  expand(markPlaced());
  const next = all.at(index + 1);
  const heading = element(
    'div',
    { class: 'row' },
    (alias !== undefined || all.length > 1) && element('span', { class: 'badge' }, alias ?? String(index + 1)),
    element('span', { class: 'name', title: path }, name),
    next && iconButton('arrow-swap', `Swap with ${next.name}`, () => send({ type: 'swap', operand: index })),
    isShape && iconButton('edit', `Change ${name}`, () => send({ type: 'editShape', operand: index })),
    toggle,
    removable && iconButton('close', `Remove ${name}`, () => send({ type: 'removeOperand', operand: index })),
  );
  return element('div', { class: 'operand' }, heading, fields);
}
