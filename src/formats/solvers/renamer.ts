import type { Warning } from '../../geometry/runtime/problems';
import { listed } from './listed';

type Spelling = (name: string) => string;

const unchanged: Spelling = (name) => name;

/** Gives names that a format allows, and keeps track of those that had to change. */
export class Renamer {
  private readonly changes: string[] = [];

  /** `allowed` turns any text into a valid name, and leaves a valid one as it is. */
  constructor(private readonly allowed: Spelling = unchanged) {}

  /** Copies with names whose `key`s are distinct. One that is valid as it stands is not taken by another. */
  renamed<Named extends { name: string }>(list: Named[], allowed = this.allowed, key: Spelling = unchanged): Named[] {
    const reserved = new Set(list.flatMap(({ name }) => (allowed(name) === name ? key(name) : [])));
    const given = new Set<string>();
    const lastNumbers = new Map<string, number>();
    return list.map((item) => {
      const stem = allowed(item.name);
      let name = stem;
      let number = lastNumbers.get(key(stem)) ?? 1;
      while (given.has(key(name)) || (name !== item.name && reserved.has(key(name)))) name = `${stem}_${++number}`;
      lastNumbers.set(key(stem), number);
      given.add(key(name));
      if (name !== item.name) this.changes.push(`"${item.name}" is now "${name}"`);
      return { ...item, name };
    });
  }

  warnings(format: string): Warning[] {
    if (this.changes.length === 0) return [];
    return [{ code: 'names-changed', message: `To suit ${format}, ${listed(this.changes)}.` }];
  }
}
