/** Every example in the help is run as it stands, on files that are made to fit its names. */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RUN } from '../../src/cli/flags';
import { writeSurface } from '../../src/formats';
import { operations } from '../../src/operations/list';
import { runCommand } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

function writeSolid(path, shift) {
  const solid = box([shift - 1, shift - 1, shift - 1], [shift + 2, shift + 2, shift + 2]);
  writeFileSync(path, Buffer.concat(writeSurface(path, solid, {})));
}

function writeInput(folder, name, position) {
  const path = join(folder, name);
  const succeeds = (...words) => expect(runCommand(folder, ...words).status).toBe(0);
  const cellsTo = (output) => succeeds('fractions', 'sphere:0,0,0,1,0.05', '--cells', '4,4,4', '-o', output);
  mkdirSync(dirname(path), { recursive: true });
  if (name.endsWith('.mesh.json')) {
    // The job that the help itself shows.
    writeFileSync(path, runCommand(folder, 'run', '--help').stdout.match(/\{.*\}/s)[0]);
    for (const [i, file] of ['a.stl', 'b.stl'].entries()) writeSolid(join(dirname(path), file), i);
  } else if (name.endsWith('.msh')) {
    cellsTo('cells.vtu');
    succeeds('convert', 'cells.vtu', '-o', name);
  } else if (/\.(vtu|foam)$/.test(name)) {
    cellsTo(name);
    if (name.endsWith('.foam')) cellsTo(join(dirname(name), '0', 'alpha.water'));
  } else writeSolid(path, position / 4);
}

describe.each([...operations, { name: 'run', ...RUN }])('$name', ({ name, examples }) => {
  test('has examples in its help', () => {
    const { stdout } = runCommand('.', name, '--help');
    expect(stdout).toContain(`Examples:\n  exact-mesh ${name} `);
    for (const example of examples) expect(stdout).toContain(`  exact-mesh ${example}\n`);
  });

  test.each(examples)('%s', (example) => {
    const folder = scratchFolder();
    const words = example.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    const isOutput = (_, i) => ['-o', '--report'].includes(words[i - 1]);
    for (const [i, word] of words.entries()) {
      const [, file] = word.match(/^(?:\w+=)?([\w/.-]+\.(?:stl|obj|off|ply|3mf|xyz|vtu|msh|foam|json))(?:@|$)/) ?? [];
      if (file && !isOutput(word, i)) writeInput(folder, file, i);
    }
    const { status, stdout, stderr } = runCommand(folder, ...words);
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/Time|"seconds"/);
    for (const output of words.filter(isOutput)) expect(existsSync(join(folder, output))).toBe(true);
  });
});
