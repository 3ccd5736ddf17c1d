import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { EXTENDED_PRECISION, fallbacks } from '../../src/geometry/exact/fallbacks';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { Refusal, UsageError } from '../../src/geometry/runtime/problems';
import { runJob } from '../../src/operations/run-job';
import { probeOperation } from '../support/probe-operation';
import { box } from '../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);

function run(job, changes = {}) {
  const defaults = { inputs: [{ name: 'cube', mesh: cube }], options: {} };
  return runJob({ ...probeOperation, ...changes }, { ...defaults, ...job }, singleThreadContext());
}

test('a result holds only what the job asks for', () => {
  expect(run({})).toEqual({
    report: { operation: 'probe', precision: 'float64', warnings: [], seconds: expect.any(Number) },
    rows: [{ label: 'Precision', value: 'float64' }],
  });
  expect(run({ draw: true }).scene.layers).toHaveLength(1);
});

test('what is saved can be read, placed and named as an input', () => {
  const bytes = Buffer.concat(run({ save: { name: 'a.off' } }).file);
  expect(readMesh(bytes, 'a.off').mesh).toEqual(cube);
  const inputs = [{ name: 'parts/a.off', bytes, placement: '@scale=2' }];
  const [input] = run({ inputs, data: true }, { inputs: { min: 1, max: 1, named: true } }).data.inputs;
  expect(input).toMatchObject({ name: 'a.off', alias: 'a', mesh: box([0, 0, 0], [2, 2, 2]) });
  expect(input.format).toMatch(/off/i);
});

test.each([
  [{ save: { name: 'a.stl' } }, 'float32'],
  [{ save: { name: 'a.obj' } }, 'float64'],
  [{ precision: 'float32' }, 'float32'],
])('%j is computed for %s', (job, precision) => {
  expect(run(job).report.precision).toBe(precision);
});

test('saving needs a product and a format for it', () => {
  expect(() => run({ save: { name: 'a.csv' } })).toThrow(UsageError);
  expect(() => run({ save: { name: 'a.stl' } }, { saves: undefined })).toThrow(UsageError);
  expect(() => run({ save: { name: 'a.stl' } }, { run: () => ({ report: {} }) })).toThrow(UsageError);
});

test('figures that are not finite become null, with a warning for each field', () => {
  const figures = { volume: 1 / 0, area: 2, genus: null, mass: { inertia: [[1, Number.NaN, -1 / 0]] } };
  const { report } = run({}, { run: () => ({ report: figures }) });
  expect(report).toMatchObject({ volume: null, area: 2, genus: null, mass: { inertia: [[1, null, null]] } });
  expect(report.warnings.map(({ message }) => message.match(/"(.*)"/)[1])).toEqual(['volume', 'mass.inertia']);
});

test('a refusal of an input gets its name', () => {
  const inputs = ['a', 'x/b'].map((name) => ({ name, mesh: cube }));
  const refuse = () => {
    throw new Refusal({ code: 'open', input: 1, place: 'here', reason: 'Open.', remedy: 'Close it.' });
  };
  expect(() => run({ inputs }, { run: refuse })).toThrow('x/b, here: Open. Close it.');
});

test("statistics count this job's fallbacks and stages", () => {
  fallbacks[EXTENDED_PRECISION] += 5;
  const work = (_inputs, _options, context) => {
    context.progress('Cutting', 0.5);
    fallbacks[EXTENDED_PRECISION] += 2;
    return { report: {} };
  };
  const { report } = run({ statistics: true }, { run: work });
  expect(report.fallbacks).toEqual({ extendedPrecision: 2, bigInteger: 0 });
  expect(Object.keys(report.stages)).toEqual(['Reading', 'Cutting']);
});

const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0];

test.each([
  [{ positions: corners }, UsageError, 'triangles must be a flat array'],
  [{ positions: [[0, 0, 0]], triangles: [] }, UsageError, 'positions must be a flat array'],
  [{ positions: [0, null, 0], triangles: [] }, UsageError, 'positions must be a flat array'],
  [{ positions: corners, triangles: new BigInt64Array(3) }, UsageError, 'triangles must be a flat array'],
  [{ positions: corners, triangles: [0, 1] }, UsageError, 'not a multiple of 3'],
  [{ positions: corners.with(4, Number.NaN), triangles: [] }, Refusal, 'm, vertex 1:'],
  [{ positions: corners, triangles: Uint32Array.of(0, 1, 2, 0, 1, 3) }, Refusal, 'm, triangle 1: It names vertex 3'],
  [{ positions: corners, triangles: [0, 1, 1.5] }, Refusal, 'vertex 1.5'],
  [{ positions: corners, triangles: [0, 1, 2 ** 32] }, Refusal, 'vertex 4294967296'],
  [{ positions: corners, triangles: Int32Array.of(0, 1, -1) }, Refusal, 'vertex -1'],
])('bad mesh %# is rejected', (mesh, type, message) => {
  const attempt = () => run({ inputs: [{ name: 'm', mesh }] });
  expect(attempt).toThrow(type);
  expect(attempt).toThrow(message);
});
