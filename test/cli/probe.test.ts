import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command';
import { scratchFolder } from '../support/scratch';

const CUBE = 'box:0,0,0,1,1,1';

function folderWithPoints() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'points.csv'), 'x,y,z\n0.5,0.5,0.5\n1,1,0.5\n');
  return folder;
}

test('the table of a probe reaches the disk, plain or compressed', () => {
  const folder = folderWithPoints();
  for (const name of ['out.csv', 'out.csv.gz']) runCommand(folder, 'probe', CUBE, 'points.csv', '-o', name);
  const table = 'x,y,z,location,belongs\n0.5,0.5,0.5,inside,1\n1,1,0.5,edge,1\n';
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(table);
  expect(gunzipSync(readFileSync(join(folder, 'out.csv.gz'))).toString()).toBe(table);
});

test("a job's step probes the set of an earlier one", () => {
  const folder = folderWithPoints();
  const steps = [
    { name: 'open', operation: 'set', inputs: [CUBE], options: { expression: 'interior(a)' } },
    { operation: 'probe', inputs: ['open', 'points.csv'], output: 'out.csv' },
  ];
  writeFileSync(join(folder, 'j.mesh.json'), JSON.stringify({ version: 1, steps }));
  runCommand(folder, 'run', 'j.mesh.json');
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toContain('\n1,1,0.5,edge,0\n');
});
