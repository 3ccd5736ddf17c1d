import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND_PREFIX, TABLE_VIEWER, VIEWER } from '../../src/extension/ids';
import { MESH_EXTENSIONS } from '../../src/formats/names';
import { operations } from '../../src/operations/list';

const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
const byCommand = (a, b) => a.command.localeCompare(b.command);
const endingIn = (extensions) => `resourceFilename =~ /\\.(${extensions.join('|')})(\\.gz)?$/i`;

const operationIds = operations.map(({ name }) => COMMAND_PREFIX + name);
const ofOperations = (entries) => entries.filter(({ command }) => operationIds.includes(command));

test('there is a command and a menu entry for each operation', () => {
  const expected = operations.map(({ name, title }) => ({
    command: COMMAND_PREFIX + name,
    title,
    category: 'Exact Mesh',
  }));
  expect(ofOperations(contributes.commands).toSorted(byCommand)).toEqual(expected.sort(byCommand));
  const entries = ofOperations(contributes.menus['exactMesh.menu']).toSorted(byCommand);
  expect(entries.map((entry) => entry.command)).toEqual(expected.map((entry) => entry.command));
});

test('the menus name only commands that are declared', () => {
  const declared = contributes.commands.map(({ command }) => command);
  const named = Object.values(contributes.menus).flatMap((entries) => entries.flatMap(({ command }) => command ?? []));
  expect(declared).toEqual(expect.arrayContaining(named));
});

test('the menus and the viewer take the files that can be read', () => {
  expect(contributes.menus['explorer/context'][0].when).toContain(endingIn([...MESH_EXTENSIONS, 'csv']));
  expect(contributes.menus['editor/title'][0].when).toBe(endingIn(MESH_EXTENSIONS));
  const [{ viewType, selector }] = contributes.customEditors;
  expect(viewType).toBe(VIEWER);
  expect(selector.map((entry) => entry.filenamePattern)).toEqual([
    `*.{${MESH_EXTENSIONS}}`,
    `*.{${MESH_EXTENSIONS}}.gz`,
  ]);
});

test('a CSV file stays with the text editor, and is offered only what suits points', () => {
  const takers = contributes.customEditors.filter(({ selector }) => JSON.stringify(selector).includes('csv'));
  expect(takers.map(({ viewType, priority }) => [viewType, priority])).toEqual([[TABLE_VIEWER, 'option']]);
  const offered = contributes.menus['exactMesh.menu'].filter(({ when }) => !when?.includes(`!(${endingIn(['csv'])})`));
  expect(offered.map((entry) => entry.command)).toEqual([
    'exactMesh.inspect',
    'exactMesh.probe',
    'exactMesh.trace',
    'exactMesh.convert',
    'exactMesh.view',
  ]);
});

test('activation loads no geometry', () => {
  const entry = readFileSync('dist/extension.js', 'utf8');
  const sources = new Set([...entry.matchAll(/^\/\/ (\S+\.[jt]s)$/gm)].map(([, file]) => file));
  expect(sources).toEqual(new Set(['src/extension/activate.ts', 'src/extension/ids.ts']));
});
