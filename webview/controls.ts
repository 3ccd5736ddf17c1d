/** The only module that knows the toolkit, which is no longer maintained and may have to be replaced. */
import {
  type Checkbox,
  type Dropdown,
  provideVSCodeDesignSystem,
  type TextField,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { type Child, element, icon, withAttributes } from './dom';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

export function button(label: string, appearance: 'primary' | 'secondary', onClick: () => void): HTMLElement {
  const control = element('vscode-button', { appearance }, label);
  control.addEventListener('click', onClick);
  return control;
}

export function iconButton(iconName: string, label: string, onClick: () => void): HTMLElement {
  const control = element('vscode-button', { appearance: 'icon', title: label, 'aria-label': label }, icon(iconName));
  control.addEventListener('click', onClick);
  return control;
}

export function checkbox(label: Child[], checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const control = element('vscode-checkbox', { checked: checked ? '' : undefined }, ...label) as Checkbox;
  // The toolkit also announces the initial state as a change.
  let last = checked;
  control.addEventListener('change', () => {
    if (control.checked === last) return;
    last = control.checked;
    onChange(last);
  });
  return control;
}

export function dropdown(
  label: string,
  choices: { name: string; title: string }[],
  chosen: string,
  onChange: (name: string) => void,
): HTMLElement {
  const options = choices.map(({ name, title }) =>
    element('vscode-option', { value: name, selected: name === chosen ? '' : undefined }, title),
  );
  const control = element('vscode-dropdown', { 'aria-label': label }, ...options) as Dropdown;
  control.addEventListener('change', () => onChange(control.value));
  return control;
}

/** For the foot of the picture, where there is no room below. */
export function dropUp(...settings: Parameters<typeof dropdown>): HTMLElement {
  return withAttributes(dropdown(...settings), { position: 'above' });
}

export type TextInput = HTMLElement & { value: string; placeholder: string };

/** `onChange` is called on Enter and on leaving the field, if its text has changed. */
export function textField(label: string, value: string, onChange: () => void, prefix?: string): TextInput {
  const start = prefix !== undefined && element('span', { slot: 'start', class: 'prefix', 'data-text': prefix });
  const control = element('vscode-text-field', { value }, start) as TextField;
  // The toolkit names the inner input from all the text inside, so the prefix is left to the style sheet.
  control.append(element('span', { class: 'unseen' }, label));
  control.addEventListener('change', onChange);
  return control;
}

export function placeCaret(input: TextInput, at: number): void {
  (input as TextField).control.setSelectionRange(at, at);
}
