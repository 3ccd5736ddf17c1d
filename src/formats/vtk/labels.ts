/**
 * Part and group names in a VTK file. A cell field such as "part" has a number for each cell, or −1, and field data
 * such as "part:wing" has the number of each name. Arrays of text would be plainer, but meshio cannot read them.
 */
import type { Field, Group } from '../../geometry/cells/cell-mesh';
import { IntList } from '../../geometry/runtime/int-list';

export type LabelKind = 'part' | 'group';

const UNLABELLED = -1;
const KEY = /^((part|group)\d*):(.*)$/s;

export interface Labels {
  fields: { name: string; values: Int32Array }[];
  constants: { name: string; value: number }[];
}

export function isLabelKey(name: string): boolean {
  return KEY.test(name);
}

/** Groups that overlap go into further fields, "group2" and so on. No field gets a name that is `taken`. */
export function labelsOf(kind: LabelKind, groups: Group[], cellCount: number, taken: string[] = []): Labels {
  const fields: Labels['fields'] = [];
  let serial = 0;
  const newField = (): Labels['fields'][number] => {
    const name = ++serial === 1 ? kind : `${kind}${serial}`;
    if (taken.includes(name)) return newField();
    return fields[fields.push({ name, values: new Int32Array(cellCount).fill(UNLABELLED) }) - 1];
  };
  const constants = groups.map(({ name, members }, value) => {
    const field = fields.find(({ values }) => members.every((cell) => values[cell] === UNLABELLED)) ?? newField();
    for (const cell of members) field.values[cell] = value;
    return { name: `${field.name}:${name}`, value };
  });
  return { fields, constants };
}

/** The groups that the fields spell out, and the other fields. */
export function readLabels(
  kind: LabelKind,
  cellFields: Field[],
  constants: Map<string, number>,
): { groups: Group[]; otherFields: Field[] } {
  const scalars = new Map(cellFields.filter(({ components }) => components === 1).map((field) => [field.name, field]));
  const membersByField = new Map<Field, Map<number, IntList>>();
  const named: { name: string; members: IntList }[] = [];
  for (const [key, value] of constants) {
    const [, fieldName, keyKind, name] = KEY.exec(key) ?? [];
    const field = keyKind === kind && scalars.get(fieldName);
    if (!field) continue;
    const members = new IntList();
    membersByField.set(field, (membersByField.get(field) ?? new Map()).set(value, members));
    named.push({ name, members });
  }
  for (const [{ values }, lists] of membersByField)
    for (let cell = 0; cell < values.length; cell++) lists.get(values[cell])?.push(cell);
  return {
    groups: named.map(({ name, members }) => ({ name, members: new Uint32Array(members.view()) })),
    otherFields: cellFields.filter((field) => !membersByField.has(field)),
  };
}
