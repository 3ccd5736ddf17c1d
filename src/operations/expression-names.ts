/** The inputs that an expression names. */
import { errorAt } from '../geometry/csg/expression';
import { count } from './figures';
import type { Input, OperationContext } from './operation';

interface Named {
  text: string;
  terms: readonly ({ kind: 'name'; name: string; at: number } | { kind: 'operator' | 'unary' | 'halfSpace' })[];
}

const MOST_LISTED = 8;

function listed(items: readonly string[]): string {
  const others = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (others > 0 ? ` and ${count(others)} more` : '');
}

/** Throws a UsageError at the first name that no input has. */
export function namesUsed({ text, terms }: Named, aliases: readonly string[]): Set<string> {
  const known = new Set(aliases);
  const used = new Set<string>();
  for (const term of terms) {
    if (term.kind !== 'name') continue;
    if (!known.has(term.name)) {
      const names = aliases.length > 0 ? `The names are: ${listed(aliases)}.` : `Give it as ${term.name}=FILE.`;
      throw errorAt(text, term.at, `No input is called "${term.name}". ${names}`);
    }
    used.add(term.name);
  }
  return used;
}

/** Warns of the others. */
export function usedInputs(expression: Named, inputs: readonly Input[], context: OperationContext): Input[] {
  const used = namesUsed(
    expression,
    inputs.map(({ alias }) => alias as string),
  );
  const unused = inputs.filter(({ alias }) => !used.has(alias as string));
  const names = listed(unused.map(({ alias, name }) => (alias === name ? name : `${alias} (${name})`)));
  if (unused.length > 0) context.warn({ code: 'unused-input', message: `The expression does not use ${names}.` });
  return inputs.filter(({ alias }) => used.has(alias as string));
}
