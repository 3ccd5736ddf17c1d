import { isName } from '../geometry/csg/expression';
import { UsageError } from '../geometry/runtime/problems';
import type { JobInput } from './job';

function ending(path: string, parts: number): string {
  return path.split(/[\\/]/).slice(-parts).join('/');
}

/** The positions that share a name, for each name that occurs more than once. */
function clashes(names: string[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [i, name] of names.entries()) {
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(i);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Base names. Where they clash, the fewest folders that differ are added, then the placement, then a number. */
export function distinctNames(inputs: Pick<JobInput, 'name' | 'placement'>[]): string[] {
  const names = inputs.map(({ name }) => ending(name, 1));
  for (const group of clashes(names)) {
    const endings = (parts: number): Set<string> => new Set(group.map((i) => ending(inputs[i].name, parts)));
    const paths = endings(Infinity).size;
    let parts = 1;
    while (endings(parts).size < paths) parts++;
    for (const i of group) names[i] = ending(inputs[i].name, parts);
  }
  for (const i of clashes(names).flat()) names[i] += inputs[i].placement ?? '';
  // A numbered name may itself be some input's name.
  for (let groups = clashes(names); groups.length > 0; groups = clashes(names)) {
    for (const group of groups) for (let k = 1; k < group.length; k++) names[group[k]] += ` (${k + 1})`;
  }
  return names;
}

/** Splits `[ALIAS=]TEXT`. Only an operation whose inputs are `named` has aliases. */
export function splitAlias(word: string, named: boolean): { alias?: string; text: string } {
  const prefix = word.slice(0, Math.max(0, word.indexOf('=')));
  return named && isName(prefix) ? { alias: prefix, text: word.slice(prefix.length + 1) } : { text: word };
}

/** a to z, then aa, ab and so on. */
function letters(position: number): string {
  const last = String.fromCharCode(97 + (position % 26));
  return position < 26 ? last : letters(Math.floor(position / 26) - 1) + last;
}

/** An input without an alias gets the letters of its position. */
export function aliasesOf(inputs: Pick<JobInput, 'alias'>[]): string[] {
  const aliases = inputs.map(({ alias }, position) => alias ?? letters(position));
  const [clash] = clashes(aliases);
  if (clash) {
    const [first, second] = clash;
    throw new UsageError(`Inputs ${first + 1} and ${second + 1} are both called "${aliases[first]}". Rename one.`);
  }
  return aliases;
}
