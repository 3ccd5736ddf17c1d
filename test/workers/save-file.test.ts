import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesInTheWay, saveFile, saveFiles } from '../../src/workers/save-file';
import { scratchFolder } from '../support/scratch';

const pieces = [Buffer.from('new '), Buffer.from('text')];

test('a failed save leaves the old file and nothing else', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.stl');
  writeFileSync(path, 'old');
  await expect(saveFile(path, [pieces[0], null])).rejects.toThrow();
  await expect(saveFile(path, pieces, AbortSignal.abort())).rejects.toThrow();
  expect(readdirSync(folder)).toEqual(['a.stl']);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test.skipIf(process.platform === 'win32')('saving follows a link and keeps the permissions', async () => {
  const folder = scratchFolder();
  const [file, link] = [join(folder, 'a.stl'), join(folder, 'link.stl')];
  writeFileSync(file, 'old', { mode: 0o600 });
  symlinkSync(file, link);
  await saveFile(link, pieces);
  expect(readFileSync(file, 'utf8')).toBe('new text');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

const tree = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => {
      const path = join(folder, name);
      return [name.replaceAll('\\', '/'), statSync(path).isFile() ? readFileSync(path, 'utf8') : null];
    }),
  );

function oldCase() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'mesh/sets'), { recursive: true });
  for (const name of ['mesh/points', 'mesh/points.gz', 'mesh/sets/a', 'settings'])
    writeFileSync(join(folder, name), 'old');
  return folder;
}

const companions = [
  { path: 'mesh/points', pieces, supersedes: ['mesh/points.gz', 'mesh/sets', 'mesh/zones'] },
  { path: 'settings', pieces, onlyIfMissing: true },
  { path: 'new/deep/settings', pieces, onlyIfMissing: true },
];

test('companions replace, remove and keep what they say', async () => {
  const folder = oldCase();
  const path = join(folder, 'a.foam');
  expect(await filesInTheWay(path, companions)).toEqual(['mesh/points', 'mesh/points.gz', 'mesh/sets']);
  await saveFiles(path, [], companions);
  expect(tree(folder)).toEqual({
    'a.foam': '',
    mesh: null,
    'mesh/points': 'new text',
    settings: 'old',
    new: null,
    'new/deep': null,
    'new/deep/settings': 'new text',
  });
});

test('a failure among several files leaves everything as it was', async () => {
  const folder = oldCase();
  const before = tree(folder);
  const path = join(folder, 'a.foam');
  await expect(saveFiles(path, [], [...companions, { path: 'settings/file', pieces }])).rejects.toThrow();
  await expect(saveFiles(path, [], companions, AbortSignal.abort())).rejects.toThrow();
  // This one fails only when the others are in place, since its folder has been superseded.
  await expect(saveFiles(path, [], [...companions, { path: 'mesh/sets/b', pieces }])).rejects.toThrow();
  expect(tree(folder)).toEqual(before);
});
