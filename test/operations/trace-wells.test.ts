import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { runJob } from '../../src/operations/run-job';
import { trace } from '../../src/operations/trace';
import { blockOfCubes } from '../support/cell-meshes';
import { run } from '../support/run-in-process';

const cells = blockOfCubes([3, 2, 1]);
const [A0, A1, B0, B1] = ['-1,0.5,0.5', '2.5,0.5,0.5', '0.5,1.5,2', '0.5,1.5,0.25'];

function traced(text, extras = {}) {
  const inputs = [
    { name: 'rock', mesh: cells },
    { name: 'wells.csv', bytes: Buffer.from(text) },
  ];
  const result = runJob(
    trace,
    { operation: 'trace', inputs, options: extras.options ?? {}, ...extras },
    singleThreadContext(),
  );
  return { ...result, codes: result.report.warnings.map(({ code }) => code) };
}

test.each([
  ['a column of names', `well,x,y,z\nA,${A0}\nA,${A1}\nAB,${B0}\nAB,${B1}`, ['A', 'AB'], []],
  ['numbers', `x,y,z,Well ID\n${A0},7\n${A1},7\n${B0},3\n${B1},3`, ['7', '3'], []],
  ['mixed rows', `WELL_NAME,x,y,z\nA,${A0}\nB,${B0}\n\nA,${A1}\nB,${B1}`, ['A', 'B'], []],
  ['names that look alike', `well,x,y,z\né 1,${A0}\ne\u0301\u00a01\0,${A1}\nB,${B0}\nB,${B1}`, ['é 1', 'B'], []],
  ['merged cells', `well,x,y,z\nA,${A0}\n,${A1}\nB,${B0}\n,${B1}`, ['A', 'B'], []],
  ['an id that repeats', `id,x,y,z\n1,${A0}\n1,${A1}\n2,${B0}\n2,${B1}`, ['1', '2'], []],
  ['names without a header', `A,${A0}\nA,${A1}\nB,${B0}\nB,${B1}`, ['A', 'B'], []],
  ['blank rows', `${A0}\n${A1}\n\n\n# next\n${B0}\n${B1}\n\n`, ['1', '2'], ['wells-divided']],
  [
    "a spreadsheet's blank row",
    `x,y,z\r\n\r\n${A0}\r\n${A1}\r\n,,\r\n${B0}\r\n${B1}\r\n`,
    ['1', '2'],
    ['wells-divided'],
  ],
])('wells are told apart by %s', (_, text, [first, second], warnings) => {
  const { report, codes } = traced(text);
  expect(report.wells).toEqual([
    { name: first, length: 2.5, totalLength: 3.5, tracedCells: 3 },
    { name: second, length: 0.75, totalLength: 1.75, tracedCells: 1 },
  ]);
  expect([report.length, codes]).toEqual([3.25, warnings]);
});

test.each([
  ['ids of points', `id,x,y,z\n1,${A0}\n2,${A1}\n3,${B0}\n4,${B1}`],
  ['empty names', `well,x,y,z\n,${A0}\n,${A1}\n,${B0}\n,${B1}`],
  ['rock types', `x,y,z,rock\n${A0},sand\n${A1},sand\n${B0},clay\n${B1},clay`],
  ['wide spacing', [A0, A1, B0, B1].join('\r\r\n')],
])('%s do not divide a well', (_, text) => {
  const { report, codes } = traced(text);
  expect([report.wells, codes]).toEqual([undefined, ['points-joined']]);
  expect(report.totalLength).toBeCloseTo(3.5 + Math.hypot(2, 1, 1.5) + 1.75, 14);
});

test('a well of one point is named, and refused if there is no other', () => {
  expect(traced(`well,x,y,z\nA,${A0}\nA,${A1}\nB,${B0}`).report.warnings[0].message).toContain('no length: "B"');
  expect(() => traced(`well,x,y,z\nA,${A0}\nB,${B0}`)).toThrow('Each of its wells has a single point');
});

test('a sidetrack has its own distances, and its name stays text in the table', () => {
  const text = `well,x,y,z\nA,${A0}\nA,${A1}\n"=B,1",${A1}\n"=B,1",2.5,1,0.5`;
  const { file } = traced(text, { options: { pieces: true }, save: { name: 'pieces.csv' } });
  const rows = Buffer.concat(file).toString().trim().split('\n');
  expect(rows[0]).toMatch(/,well$/);
  expect(rows.at(-1)).toMatch(/,"'=B,1"$/);
  expect(rows.at(-1).split(',')[rows[0].split(',').indexOf('distance')]).toBe('0.5');
});

test('a program passes the runs on, and wrong ones are refused', () => {
  const { mesh, runs } = readMesh(Buffer.from(`A,${A0}\nA,${A1}\nB,${B0}\nB,${B1}`), 'wells.csv');
  expect(run('trace', [cells, { ...mesh, runs }]).report.length).toBe(3.25);
  expect(() => run('trace', [cells, { ...mesh, runs: [runs[0], { name: 'B', firstPoint: 4 }] }])).toThrow(/runs\[1\]/);
});
