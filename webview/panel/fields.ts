/** A control for each kind of option. */
import type { Mistake } from '../../src/geometry/runtime/problems';
import type { OptionSpec } from '../../src/operations/operation';
import { checkbox, dropdown, placeCaret, type TextInput, textField } from '../controls';
import { type Child, element, fill } from '../dom';

export interface Field {
  root: HTMLElement;
  /** Shows, greyed, the value that applies while the field is blank. */
  suggest(value: unknown): void;
  pointAt?(mistake: Mistake | undefined): void;
}

/** Null stands for the default. */
type OnChange = (value: unknown) => void;

export function optionField(spec: OptionSpec, value: unknown, onChange: OnChange): Field {
  switch (spec.kind) {
    case 'flag': {
      const control = checkbox([spec.label], Boolean(value ?? spec.default), onChange);
      return { root: element('div', { class: 'field flag', title: spec.help }, control), suggest() {} };
    }
    case 'choice': {
      const choices = spec.choices.map((name) => ({ name, title: name }));
      const control = dropdown(spec.label, choices, String(value ?? spec.default), onChange);
      return { root: labelled(spec, control), suggest() {} };
    }
    case 'text': {
      const input = textField(spec.label, String(value ?? ''), () => {
        suggested = '';
        onChange(input.value.trim() || null);
      });
      input.classList.add('code');
      input.placeholder = spec.placeholder;
      let suggested = '';
      // Not greyed, since a text is more often edited than replaced.
      const suggest = (text: unknown): void => {
        if (typeof text !== 'string' || input.value !== suggested) return;
        input.value = text;
        suggested = text;
      };
      const marked = element('div', { class: 'mistake', hidden: '' });
      const pointAt = (mistake: Mistake | undefined): void => {
        marked.hidden = !mistake;
        if (!mistake) return;
        fill(marked, ...markedText(mistake));
        if (input.value.trim() === mistake.text) placeCaret(input, input.value.indexOf(mistake.text) + mistake.at);
      };
      return {
        root: labelled(spec, input, marked, element('p', { class: 'quiet help' }, spec.help)),
        suggest,
        pointAt,
      };
    }
    case 'number':
      return numbersField(spec, [undefined], value, (numbers) => onChange(numbers?.[0] ?? null), spec.default);
    case 'numbers':
      return numbersField(spec, spec.parts, value, onChange);
  }
}

/** The word or sign at the mistake is marked; or a blank, where the text ends too early. */
function markedText({ text, at }: Mistake): Child[] {
  const wrong = /^([\p{L}\p{N}_]+|.)/u.exec(text.slice(at))?.[0] ?? '';
  return [text.slice(0, at), element('mark', {}, wrong || '\u00a0'), text.slice(at + wrong.length)];
}

function labelled({ label, help }: OptionSpec, ...content: HTMLElement[]): HTMLElement {
  const name = element('span', { class: 'label' }, label);
  return element('div', { class: 'field labelled', title: help }, name, element('div', {}, ...content));
}

export function notANumber(text: string): string {
  return `“${text}” is not a number. Write it like 0.25 or 1e-3.`;
}

function asList(value: unknown): number[] {
  return [value].flat().filter((item) => typeof item === 'number');
}

/** Blank parts take their suggested values, so one part of a list can be changed alone. */
function numbersField(
  spec: OptionSpec,
  parts: readonly (string | undefined)[],
  value: unknown,
  onChange: (numbers: number[] | null) => void,
  fallback?: number,
): Field {
  let suggested: number[] = [];
  const complaint = element('p', { class: 'complaint', role: 'alert' });
  const inputs: TextInput[] = parts.map((part, i) =>
    textField([spec.label, part].join(' ').trim(), String(asList(value)[i] ?? ''), commit, part?.toLowerCase()),
  );

  function commit(): void {
    const texts = inputs.map((input) => input.value.trim());
    const numbers = texts.map((text, i) => (text === '' ? suggested[i] : Number(text)));
    const wrong = texts.find((text) => text !== '' && !Number.isFinite(Number(text)));
    complaint.textContent = '';
    if (texts.every((text) => text === '')) onChange(null);
    else if (wrong) complaint.textContent = notANumber(wrong);
    else if (!numbers.every(Number.isFinite)) complaint.textContent = `Fill in all ${parts.length} numbers.`;
    else onChange(numbers);
  }

  function suggest(values: unknown): void {
    const list = asList(values ?? fallback);
    suggested = list.length === parts.length ? list : [];
    for (const [i, input] of inputs.entries()) {
      input.placeholder = i < suggested.length ? String(Number(suggested[i].toPrecision(6))) : 'auto';
    }
  }

  suggest(undefined);
  const grid = element('div', { class: 'numbers' }, ...inputs);
  grid.style.setProperty('--columns', String(parts.length % 3 === 0 ? 3 : parts.length));
  return { root: labelled(spec, grid, complaint), suggest };
}
