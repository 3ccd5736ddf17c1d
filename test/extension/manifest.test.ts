import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { COMMAND_PREFIX, TABLE_VIEWER, VIEWER } from '../../src/extension/ids';
import { MESH_EXTENSIONS } from '../../src/formats/names';
import { operations } from '../../src/operations/list';

const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
const byCommand = (a, b) => a.command.localeCompare(b.command);
const endingIn = (extensions) => `resourceFilename =~ /\\.(${extensions.join('|')})(\\.gz)?$/i`;

test('there is a command and a menu entry for each operation, and no other', () => {
  const expected = operations.map(({ name, title }) => ({
    command: COMMAND_PREFIX + name,
    title,
    category: 'Exact Mesh',
  }));
  expect(contributes.commands.toSorted(byCommand)).toEqual(expected.sort(byCommand));
  const entries = contributes.menus['exactMesh.menu'].toSorted(byCommand);
  expect(entries.map((entry) => entry.command)).toEqual(expected.map((entry) => entry.command));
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
  const offered = contributes.menus['exactMesh.menu'].filter(({ when }) => when !== `!(${endingIn(['csv'])})`);
  expect(offered.map((entry) => entry.command)).toEqual(['exactMesh.inspect', 'exactMesh.convert']);
});

test('activation loads no geometry', async () => {
  const { metafile } = await build({
    entryPoints: ['src/extension/activate.ts'],
    bundle: true,
    platform: 'node',
    external: ['vscode'],
    write: false,
    metafile: true,
  });
  const loaded = new Set(['src/extension/activate.ts']);
  for (const file of loaded) {
    for (const { path, kind, external } of metafile.inputs[file].imports) {
      if (kind !== 'dynamic-import' && !external) loaded.add(path);
    }
  }
  expect([...loaded]).toEqual(['src/extension/activate.ts', 'src/extension/ids.ts']);
});
