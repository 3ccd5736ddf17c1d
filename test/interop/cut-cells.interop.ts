/** VTK reads cut cells, and so does OpenFOAM itself where it is installed. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { saveFiles } from '../../src/workers/save-file';
import { runCommand } from '../support/command';
import { hollowCube, octahedron, turnedStairs } from '../support/cut-cases';
import { torus } from '../support/round-shapes';
import { runAndSave } from '../support/run-in-process';
import { box } from '../support/shapes';
import { findProgram } from '../support/system-packages.mjs';
import { runPython } from './python.mjs';

const folder = mkdtempSync(join(tmpdir(), 'exact-mesh-cut-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const stairs = turnedStairs();
const CASES = {
  convex: [[octahedron()], { cells: [7, 6, 5], plane: [1, 2, 3, 0.1] }],
  holes: [[torus(2, 0.7, 12)], { cells: [1, 1, 4] }],
  voids: [[hollowCube()], { cells: [2, 2, 2] }],
  both: [[hollowCube()], { cells: [2, 2, 2], keep: 'both' }],
  merged: [[torus(2, 0.7, 12)], { cells: [9, 9, 4], bounds: [-3, -3, -1, 3, 3, 1], keep: 'outside', mergeBelow: 0.2 }],
  touching: [
    [box([0, 0, 0], [1, 1, 1]), box([1, 1, 0], [2, 2, 1])],
    { cells: [1, 1, 3], bounds: [-1, -1, -1, 3, 3, 2], keep: 'outside' },
  ],
  mended: [stairs.meshes, { cells: [3, 3, 3], plane: stairs.plane }],
};
const NAMES = Object.keys(CASES);
const sum = (values) => values.reduce((a, b) => a + b, 0);

async function saved(name, file, ascii = false) {
  const { report, bytes, companions } = runAndSave('cut', ...CASES[name], file, ascii);
  await saveFiles(join(folder, file), [bytes], companions);
  expect(report.rounding.valid).toBe(true);
  return report;
}

describe('VTK', () => {
  const reports = {};
  let described: object[];

  beforeAll(async () => {
    for (const [i, name] of NAMES.entries()) reports[name] = await saved(name, `${name}.vtu`, i % 2 === 1);
    const input = NAMES.map((name) => join(folder, `${name}.vtu`));
    described = runPython([resolve('test/interop/cut-cells.py')], { input });
  });

  test.each(NAMES)('has the same cells and volumes: %s', (name) => {
    const { field, byFaces, bySurface } = described[NAMES.indexOf(name)];
    const { cells, lostCells, volume } = reports[name];
    expect(byFaces.length).toBe(cells - lostCells);
    expect(byFaces).toEqual(field.map((exact) => expect.closeTo(exact, 11)));
    expect(sum(byFaces)).toBeCloseTo(volume, 10);
    expect(bySurface).toBeCloseTo(volume, 10);
  });

  test('measures convex cells itself', () => {
    const { field, byCellSize } = described[NAMES.indexOf('convex')];
    expect(byCellSize).toEqual(field.map((exact) => expect.closeTo(exact, 9)));
  });
});

describe.skipIf(!findProgram(['checkMesh']))('OpenFOAM', () => {
  const env = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env };
  function foam(program, name, ...words) {
    const { status, stdout, stderr } = spawnSync(program, ['-case', join(folder, name), ...words], {
      env,
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  test.each(NAMES)('checkMesh finds the topology valid: %s', async (name) => {
    const { cells, lostCells, volume } = await saved(name, `${name}/a.foam`, NAMES.indexOf(name) % 2 === 1);
    const [counts, topology, geometry] = foam('checkMesh', name, '-allTopology').split(
      /Checking (?:topology|geometry)\.\.\./,
    );
    expect(counts).toMatch(new RegExp(`cells: +${cells - lostCells}\n`));
    expect(topology).toContain('Topological cell zip-up check OK');
    expect(topology).not.toMatch(/\*\*\*|defaultFaces/);
    expect(geometry).toMatch(/Max cell openness = \S+ OK/);
    if (name !== 'mended') expect(Number(/Total volume = (\S+)\. /.exec(geometry)[1]) / volume).toBeCloseTo(1, 4);
  });

  const header = (name, type = 'dictionary') =>
    `FoamFile { version 2.0; format ascii; class ${type}; object ${name}; }\n`;
  const BLOCK = `vertices ((0 0 0) (1 0 0) (1.2 0.9 0) (0 0.8 0) (0 0 0.6) (1 0 0.6) (1.2 0.9 0.7) (0 0.8 0.6));
blocks (hex (0 1 2 3 4 5 6 7) (12 11 9) simpleGrading (2 1 1));
boundary (top { type patch; faces ((4 5 6 7)); } floor { type symmetryPlane; faces ((0 3 2 1)); });
defaultPatch { name walls; type wall; }`;
  const FIELD = `dimensions [0 0 0 0 0 0 0]; internalField uniform 0;
boundaryField { top { type inletOutlet; inletValue $internalField; value $internalField; }
floor { type symmetryPlane; } "wall.*" { type zeroGradient; } }`;
  const control = (
    format,
  ) => `startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT 1; writeControl timeStep;
writeInterval 1; writeFormat ${format}; writePrecision 17;
functions { total { type volFieldValue; libs ("libfieldFunctionObjects.so"); writeFields false; regionType all;
operation volIntegrate; fields (alpha.water); } }`;

  test.each(['ascii', 'binary'].flatMap((format) => [false, true].map((exists) => [format, exists])))(
    'integrates the field of fractions --on in a case in %s, where it existed: %s',
    async (format, exists) => {
      const name = `tank-${format}-${exists}`;
      const write = (path, text) => writeFileSync(join(folder, name, path), text);
      for (const part of ['0', 'system']) mkdirSync(join(folder, name, part), { recursive: true });
      const { companions } = runAndSave('cut', ...CASES.voids, 'a.foam');
      for (const { path, pieces } of companions) if (path.startsWith('system/fv')) write(path, Buffer.concat(pieces));
      write('system/controlDict', header('controlDict') + control(format));
      write('system/blockMeshDict', header('blockMeshDict') + BLOCK);
      foam('blockMesh', name);
      if (exists) {
        write('0/alpha.water', header('alpha.water', 'volScalarField') + FIELD);
        if (format === 'binary') foam('foamFormatConvert', name, '-time', '0');
      }
      const field = join(name, '0', 'alpha.water');
      const { status, stderr } = runCommand(
        folder,
        'fractions',
        'box:0.1,0.1,0.1,0.6,0.5,0.4',
        '--on',
        name,
        '-o',
        field,
      );
      expect(status, stderr).toBe(0);
      expect(readFileSync(join(folder, field), 'latin1').includes('inletOutlet')).toBe(exists);
      const log = foam('postProcess', name, '-time', '0', '-fields', '(alpha.water)');
      // OpenFOAM's volume of a cell with warped faces differs a little from the trilinear one.
      expect(Number(/of alpha\.water = (\S+)/.exec(log)[1])).toBeCloseTo(0.5 * 0.4 * 0.3, 6);
    },
  );
});
