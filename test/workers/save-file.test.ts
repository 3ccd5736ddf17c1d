import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { saveFile } from '../../src/workers/save-file';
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
