/** An input as one piece of text. Unlike on the command line, its meaning never depends on which files exist. */
import { splitAlias } from '../operations/input-names';
import { looksLikeShape } from '../operations/shapes';
import { isStepName, type StepInput } from './steps';

/** Splits `[ALIAS=]SOURCE[@PLACEMENT]`, and checks none of the parts. */
export function parseInputText(word: string, named: boolean): StepInput {
  const { alias, text } = splitAlias(word, named);
  const isShape = looksLikeShape(text);
  const start = text.search(isShape ? /@/ : /@\w+=[^\\/]*$/);
  const source = start < 0 ? text : text.slice(0, start);
  return {
    ...(isShape ? { shape: source } : isStepName(source) ? { step: source } : { file: source }),
    ...(start >= 0 && { placement: text.slice(start) }),
    ...(alias !== undefined && { alias }),
  };
}

export function sourceOf(input: StepInput): [kind: 'file' | 'shape' | 'step', text: string] {
  if ('file' in input) return ['file', input.file];
  return 'shape' in input ? ['shape', input.shape] : ['step', input.step];
}

/** `[ALIAS=]SOURCE[@PLACEMENT]`. */
export function joinedInput({ alias, placement = '' }: StepInput, source: string): string {
  return `${alias === undefined ? '' : `${alias}=`}${source}${placement}`;
}

/** Undefined if the text would be taken for something else. */
export function inputText(input: StepInput, named: boolean): string | undefined {
  const [kind, source] = sourceOf(input);
  const text = joinedInput(input, source);
  const read = parseInputText(text, named);
  const [kindRead, sourceRead] = sourceOf(read);
  return kindRead === kind && sourceRead === source && read.alias === input.alias ? text : undefined;
}
