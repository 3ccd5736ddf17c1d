/** The picture of a Boolean with cell meshes: its cells by where they come from, in ghosts of the inputs. */
import { VOLUME_FIELD } from '../geometry/cell-boolean/fields';
import { type CellMesh, type Group, NO_CELL } from '../geometry/cells/cell-mesh';
import { IntList } from '../geometry/runtime/int-list';
import type { Layer } from './layers';
import type { Input } from './operation';
import { inputLayers } from './solid-output';

const parentField = (input: number): string => `parent_${input + 1}`;

/** 1 for each cell that has a parent in a mesh, or lies in a solid's zone. */
function cellsFrom({ cellFields, cellGroups, cellCount }: CellMesh, input: number, zone?: string): Uint8Array {
  const marks = new Uint8Array(cellCount);
  const parents = cellFields.find(({ name }) => name === parentField(input))?.values;
  for (let cell = 0; parents && cell < cellCount; cell++) marks[cell] = +(parents[cell] !== NO_CELL);
  for (const cell of cellGroups.find(({ name }) => name === zone)?.members ?? []) marks[cell] = 1;
  return marks;
}

/** A group for each input, even if it is empty, so that it has its ghost's colour. The last has the shared cells. */
function originsOf(inputs: readonly Input[], zones: readonly string[], cells: CellMesh): Group[] {
  const shared = inputs.length;
  const origins = new Int32Array(cells.cellCount).fill(-1);
  for (const [k, input] of inputs.entries()) {
    const marks = cellsFrom(cells, k, input.cells ? undefined : zones[k]);
    for (let cell = 0; cell < marks.length; cell++) if (marks[cell]) origins[cell] = origins[cell] < 0 ? k : shared;
  }
  const names = [...inputs.map(({ name }) => name), inputs.length === 2 ? 'Both' : 'Several'];
  const members = names.map(() => new IntList());
  for (let cell = 0; cell < origins.length; cell++) members[origins[cell]]?.push(cell);
  return names.map((name, k) => ({ name, members: new Uint32Array(members[k].view()) }));
}

/** The patch that an input has cut takes that input's place among the colours. */
function inGhostOrder(patches: Group[], names: readonly string[]): Group[] {
  const own = names.map((name) => patches.find((patch) => patch.name === name) ?? { name, members: new Uint32Array() });
  return [...own, ...patches.filter((patch) => !own.includes(patch))];
}

/** `zones` has the name that each input's zone or patch would have. */
export function cellBooleanLayers(inputs: readonly Input[], zones: readonly string[], cells: CellMesh): Layer[] {
  const origins = originsOf(inputs, zones, cells);
  const isMixed = origins.filter(({ members }) => members.length > 0).length > 1;
  const parents = inputs.map(({ name }, k) => ({
    label: `Cell of ${name}`,
    fields: [parentField(k)],
    unless: NO_CELL,
  }));
  return [
    ...inputLayers(inputs),
    {
      kind: 'volume',
      name: 'Result',
      role: 'result',
      cells: { ...cells, faceGroups: inGhostOrder(cells.faceGroups, zones) },
      origins,
      colouredBy: isMixed ? 'origins' : cells.faceGroups.length > 0 ? 'faceGroups' : 'cells',
      card: [...parents, { label: 'Volume', fields: [VOLUME_FIELD] }],
    },
  ];
}
