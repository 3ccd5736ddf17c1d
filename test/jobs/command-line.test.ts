import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeSurface } from '../../src/formats';
import { UsageError } from '../../src/geometry/runtime/problems';
import { commandLineOf, commandLinesOf } from '../../src/jobs/command-line';
import { jobFileText } from '../../src/jobs/job-text';
import { runCommand, withCommandOnPath } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { box } from '../support/shapes';

const NAMES = [
  'two words.off',
  `it's "so".off`,
  '‘curly’ “quotes”.off',
  '$HOME $(touch x) `touch y`.off',
  '-o.off',
  '--json',
  '@list.off',
  'a@scale=2.off',
  'a=b.off',
  '=ls',
  'sphere:0,0,0,1',
  '~',
  '*.off',
  '#a;b&c|d>e(f){g,h}!%PATH%^.off',
  'back\\slash.off',
  'line\nbreak.off',
  '1e3',
  '齿轮.off',
];

/** File k holds a box of volume k + 1, apart from the others. */
function folderOfBoxes() {
  const folder = scratchFolder();
  for (const [k, name] of NAMES.entries())
    writeFileSync(
      join(folder, name),
      Buffer.concat(writeSurface('a.off', box([2 * k, 0, 0], [2 * k + 1, 1, k + 1]), {})),
    );
  return folder;
}

const SHELLS = [
  ['posix', 'sh', ['-ec']],
  ['posix', 'bash', ['-ec']],
  ['powershell', 'pwsh', ['-NoProfile', '-Command']],
].filter(([, program, flags]) => process.platform !== 'win32' && spawnSync(program, [...flags, 'exit 0']).status === 0);

describe.each(SHELLS)('%s lines in %s', (shell, program, flags) => {
  function runLines(steps, cwd) {
    const script = commandLinesOf(steps, shell).join('\n');
    const { status, stderr } = spawnSync(program, [...flags, script], {
      cwd,
      env: withCommandOnPath(),
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
  }

  test.each(['union', 'csg'])('give %s its files whatever they are called', (operation) => {
    const folder = folderOfBoxes();
    const inputs = NAMES.map((file, k) => ({ file, placement: k % 2 ? '@move=0,-3,0' : undefined }));
    runLines([{ operation, inputs, output: "-d $x/it's.obj", report: '-r.json' }], folder);
    expect(JSON.parse(readFileSync(join(folder, '-r.json'), 'utf8')).volume).toBe(
      (NAMES.length * (NAMES.length + 1)) / 2,
    );
    expect(readdirSync(folder).sort()).toEqual([...NAMES, '-d $x', '-r.json'].sort());
    expect(existsSync(join(folder, "-d $x/it's.obj"))).toBe(true);
  });

  test('write the same files as the job file', () => {
    const cut = { shape: 'sphere:0.1,0,0,0.7,0.05', alias: 'ball' };
    const grid = { cells: [3, 3, 3], bounds: [-1, -1, -1, 1, 1, 1], faces: false, xPlanes: '-1 0.3\n1' };
    const steps = [
      {
        name: 'cut',
        operation: 'csg',
        inputs: [{ file: NAMES[0] }, cut],
        options: { expression: 'a - ball' },
        output: 'out/cut.stl',
      },
      { name: 'both', operation: 'union', inputs: [{ step: 'cut' }, { step: 'cut', placement: '@rotate=0,0,1,30' }] },
      { operation: 'fractions', inputs: [{ step: 'both' }], options: grid, output: 'out/grid.vtu', ascii: true },
      { name: 'cells', operation: 'convert', inputs: [{ file: 'out/grid.vtu' }] },
      { operation: 'level', inputs: [{ step: 'cells' }], output: 'out/level.ply' },
      { name: 'skin', operation: 'convert', inputs: [{ step: 'both', placement: '@scale=3' }] },
      { operation: 'level', inputs: [{ step: 'skin' }], options: { normal: [-1, 0, 0] }, output: 'out/half.stl' },
    ];
    const [byLines, byJob] = [folderOfBoxes(), folderOfBoxes()];
    runLines(steps, byLines);
    writeFileSync(join(byJob, 'j.mesh.json'), jobFileText(steps));
    expect(runCommand(byJob, 'run', 'j.mesh.json').status).toBe(0);
    for (const { output } of steps.filter((step) => step.output))
      expect(readFileSync(join(byLines, output)).equals(readFileSync(join(byJob, output))), output).toBe(true);
  });
});

const step = {
  operation: 'fractions',
  inputs: [{ file: "Bo's 50%.stl", placement: '@scale=2' }],
  options: { cells: [1, 2, 3], faces: false, moments: false, method: 'exact', spacing: null },
  output: 'a.vti',
};

test.each([
  ['posix', `exact-mesh fractions 'Bo'\\''s 50%.stl@scale=2' --cells 1,2,3 --no-faces -o a.vti`],
  ['powershell', `exact-mesh fractions 'Bo''s 50%.stl@scale=2' --cells '1,2,3' --no-faces -o a.vti`],
  ['cmd', `exact-mesh fractions "Bo's 50"^%".stl@scale=2" --cells "1,2,3" --no-faces -o a.vti`],
])('a line for %s leaves out the defaults', (shell, line) => {
  expect(commandLineOf(step, shell)).toBe(line);
});

test('what cannot be one line is refused', () => {
  expect(() => commandLineOf({ ...step, inputs: [{ file: 'a"&b.stl' }] }, 'cmd')).toThrow(UsageError);
  expect(() => commandLineOf({ ...step, inputs: [{ step: 'a' }] }, 'posix')).toThrow(UsageError);
});

test('a chain goes through an output that loses nothing, or else a file whose name is free', () => {
  const steps = [
    { name: 'a', operation: 'repair', inputs: [{ file: 'B.step.obj' }], output: 'a.obj' },
    { name: 'b', operation: 'repair', inputs: [{ step: 'a' }] },
    { operation: 'inspect', inputs: [{ step: 'b' }] },
  ];
  expect(commandLinesOf(steps, 'posix')).toEqual([
    'exact-mesh repair B.step.obj -o a.obj',
    'exact-mesh repair a.obj -o b.step2.obj',
    'exact-mesh inspect b.step2.obj',
  ]);
});
