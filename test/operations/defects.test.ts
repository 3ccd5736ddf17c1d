import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeSurface } from '../../src/formats';
import { singleThreadContext } from '../../src/geometry/runtime/context';
import { findOperation } from '../../src/operations/list';
import { runJob } from '../../src/operations/run-job';
import { DAMAGE, facesOf, meshFrom } from '../support/damage';
import { caseOf, randomSource, turned } from '../support/degenerate-cases';
import { torus } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, meshOf, scaled, shifted, sphere } from '../support/shapes';
import { crossesItself } from '../support/solid-checks';

const context = singleThreadContext();
const cube = box([0, 0, 0], [1, 1, 1]);
const room = box([-2, -2, -2], [3, 3, 3]);
const faces = facesOf(cube);
const [first, ...rest] = faces;
const opened = (mesh) => meshFrom(facesOf(mesh).slice(1));

function drawn(operation, inputs) {
  const job = { operation, inputs, options: {}, draw: true };
  return context.arena.scope(() => runJob(findOperation(operation), job, context));
}
const checked = (mesh) => drawn('check', [{ name: 'part', mesh }]);
const listedIn = (mesh) => checked(mesh).defects.flatMap(({ listed }) => listed);
const groupOf = (mesh, kind) => checked(mesh).defects.find((group) => group.kind === kind);

function lengthOf({ outline }) {
  let sum = 0;
  for (let at = 0; at < outline.length; at += 6)
    sum += Math.hypot(...[0, 1, 2].map((k) => outline[at + 3 + k] - outline[at + k]));
  return sum;
}

/** The cube with its first face split at the middle of an edge, which the neighbour does not know of. */
const middle = first[0].map((x, axis) => (x + first[1][axis]) / 2);
const seamed = [[first[0], middle, first[2]], [middle, first[1], first[2]], ...rest];

// biome-ignore format: a table
const CASES = [
  ['a cube', cube, []],
  ['a torus', torus(2, 1, 8), []],
  ['unwelded triangles', joined(...faces.map((face) => meshFrom([face]))), []],
  ['a cavity', joined(room, insideOut(cube)), []],
  ['an island in a cavity', joined(scaled(room, 2), insideOut(room), cube), []],
  ['a shared corner', joined(cube, shifted(cube, [1, 1, 1])), []],
  ['a missing face', meshFrom(rest), ['Hole with 3 edges']],
  ['two missing sides', meshFrom(faces.slice(4)), ['Hole with 4 edges', 'Hole with 4 edges']],
  ['a stray sheet', joined(cube, meshFrom([[[5, 0, 0], [6, 0, 0], [5, 1, 0]]])), ['Hole with 3 edges']],
  ['a cavity in an open solid', joined(opened(room), insideOut(cube)), ['Hole with 3 edges']],
  ['a solid in a tunnel that faces inwards', joined(meshFrom(facesOf(insideOut(room)).slice(4)), cube), ['Hole with 4 edges', 'Hole with 4 edges']],
  ['a T-junction', meshFrom(seamed), [/^Contact of \d faces/]],
  ['a T-junction with a line for a face', meshFrom([...seamed, [first[0], first[1], middle]]), [/^Contact/, '1 face without an area']],
  ['a collapsed face', meshFrom([...faces, [first[0], first[0], first[1]]]), ['1 face without an area']],
  ['a shared edge', joined(cube, shifted(cube, [1, 1, 0])), ['1 edge with more than two faces']],
  ['a flap', meshFrom([...faces, [[0, 0, 0], [1, 0, 0], [0, -1, -1]]]), ['1 edge with more than two faces']],
  ['a repeated face', meshFrom([...faces, first]), ['3 edges with more than two faces', 'Overlap of 2 faces']],
  ['a reversed face', meshFrom([first.toReversed(), ...rest]), ['1 reversed face']],
  ['two reversed sides', meshFrom(faces.map((face, t) => (t < 4 ? face.toReversed() : face))), ['2 reversed faces', '2 reversed faces']],
  ['all faces reversed but one', insideOut(meshFrom([first.toReversed(), ...rest])), ['11 reversed faces']],
  ['inside out', insideOut(cube), ['Inside-out shell of 12 faces']],
  ['inside out, with a cavity', insideOut(joined(room, insideOut(cube))), ['Inside-out shell of 12 faces', 'Inside-out shell of 12 faces']],
  ['inside out, with a small hole', opened(insideOut(sphere([0, 0, 0], 1, 4))), ['Hole with 3 edges', 'Inside-out shell of 47 faces']],
  ['a corner in another solid', joined(cube, shifted(cube, [0.5, 0.4, 0.3])), [/^Crossing of/]],
  ['a corner in an inside-out solid', joined(cube, insideOut(shifted(cube, [0.5, 0.4, 0.3]))), [/^Crossing of/, 'Inside-out shell of 12 faces']],
  ['a tip on a face', joined(cube, sphere([0.5, 0.25, 2], 1, 2)), ['Contact of 5 faces along edges or at points']],
  ['a notch made of a cavity', joined(room, insideOut(box([2, 0, 1], [3, 1, 2]))), [/^Overlap of/]],
];

test.each(CASES)('%s', (_, mesh, messages) => {
  const expected = messages.map((message) => (message instanceof RegExp ? expect.stringMatching(message) : message));
  for (const factor of [1, 2 ** -300, 2 ** 300])
    expect(listedIn(scaled(mesh, factor)).map(({ message }) => message)).toEqual(expected);
  const inspected = drawn('inspect', [{ name: 'part', mesh }]);
  expect(inspected.defects).toEqual(checked(mesh).defects);
  expect(inspected.report.defects).toEqual(checked(mesh).report.defects[0]);
});

describe('places', () => {
  test('a hole has its rim for an outline, and a triangle on that rim', () => {
    const mesh = shifted(meshFrom(faces.slice(2)), [100, 0, 0]);
    const [hole] = listedIn(mesh);
    expect(lengthOf(hole)).toBe(4);
    expect(hole.outline.filter((_, i) => i % 3 === 2)).toEqual(new Float64Array(8));
    expect(facesOf(mesh)[hole.triangle]).toContainEqual(hole.near);
  });

  test('two pins through one triangle make four crossings, each as long as its girth', () => {
    const plate = box([0, 0, 0], [20, 20, 1]);
    const pins = [box([10, 1, -1], [11, 2, 2]), box([14, 1, -1], [16, 3, 2])];
    expect(listedIn(joined(plate, ...pins)).map((defect) => +lengthOf(defect).toFixed(12))).toEqual([8, 8, 4, 4]);
  });

  test('two blocks on one triangle make two overlaps', () => {
    const blocks = [box([10, 1, 1], [11, 2, 2]), box([14, 1, 1], [16, 3, 2])];
    const listed = listedIn(joined(box([0, 0, 0], [20, 20, 1]), ...blocks));
    const xs = ({ outline }) => [...new Set(outline.filter((_, i) => i % 3 === 0))].sort();
    expect(listed.flatMap(xs)).toEqual([14, 16, 10, 11]);
  });

  test('two triangles that overlap as a star have a hexagon in common', () => {
    // biome-ignore format: two triangles
    const [overlap] = groupOf(meshFrom([[[0, 0, 0], [6, 0, 0], [0, 6, 0]], [[4, 4, 0], [-2, 4, 0], [4, -2, 0]]]), 'self-intersection').listed;
    expect(overlap.outline).toHaveLength(36);
    expect(lengthOf(overlap)).toBeCloseTo(8 + 4 * Math.SQRT2, 13);
  });

  test('triangles are counted in the order of the input, with those that have no area', () => {
    const line = [first[0], first[0], first[1]];
    const mesh = meshFrom([line, ...faces.map((face, t) => (t === 7 ? face.toReversed() : face))]);
    expect(listedIn(mesh).map(({ triangle }) => triangle)).toEqual([8, 0]);
  });

  test('the list is bounded and the count is not', () => {
    const sheets = Array.from({ length: 130 }, (_, k) => shifted(scaled(meshFrom([first]), k + 1), [0, 0, k]));
    const { defects, report } = checked(joined(...sheets));
    expect(defects.map(({ count, listed }) => [count, listed.length])).toEqual([[130, 100]]);
    expect(defects[0].listed.map(({ triangle }) => triangle)).toEqual(Array.from({ length: 100 }, (_, k) => 129 - k));
    expect(report.defects[0].holes).toMatchObject({ count: 130, complete: true, places: { length: 10 } });
  });

  test('a closed surface with one side has no hole', () => {
    // The projective plane, on six vertices.
    const random = randomSource(1);
    const points = Array.from({ length: 6 }, () => [random.real(), random.real(), random.real()]);
    const loops = [0, 1, 2, 3, 4].flatMap((k) => [
      [5, k, (k + 1) % 5],
      [k, (k + 1) % 5, (k + 3) % 5],
    ]);
    const listed = listedIn(meshOf(points, loops)).map(({ message }) => message);
    expect(listed.filter((message) => /^(Hole|One-sided)/.test(message))).toEqual([
      expect.stringMatching(/^One-sided/),
    ]);
  });
});

describe('on seeded damage', () => {
  const ball = facesOf(turned(sphere([0, 0, 0], 1, 7), [1, 2, 3], 1));
  const membersOf = (group) => (group?.listed ?? []).reduce((sum, { message }) => sum + +/\d+/.exec(message)[0], 0);

  test('the holes have just the edges with one face, and the patches just the flipped faces', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = randomSource(seed);
      const holed = DAMAGE.remove(ball, random, 0.03);
      const damaged = DAMAGE.flip(holed, random, 0.1);
      const edges = new Set(holed.flatMap((face) => face.map((point, k) => `${point} ${face[(k + 1) % 3]}`)));
      const open = [...edges].filter((edge) => !edges.has(edge.split(' ').reverse().join(' ')));
      const mesh = meshFrom(damaged);
      expect(membersOf(groupOf(mesh, 'hole')), `seed ${seed}`).toBe(open.length);
      const reversed = groupOf(mesh, 'reversed-faces');
      expect(membersOf(reversed), `seed ${seed}`).toBe(damaged.filter((face, t) => face !== holed[t]).length);
      for (const { triangle } of reversed.listed) expect(damaged[triangle]).not.toBe(holed[triangle]);
    }
  });

  test('degenerate solids have no hole, and the crossings and reversals that others find', () => {
    for (let seed = 0; seed < 80; seed++) {
      const mesh = joined(...caseOf(randomSource(seed)).slice(0, 1 + (seed % 2)));
      const { holes, selfIntersections, reversedFaces, zeroAreaFaces } = checked(mesh).report.defects[0];
      expect(holes.count, `seed ${seed}`).toBe(0);
      if (zeroAreaFaces.count === 0)
        expect(selfIntersections.count > 0, `seed ${seed}`).toBe(crossesItself(meshFrom(facesOf(mesh))));
      if (reversedFaces.count > 0) expect(run('inspect', [mesh]).codes, `seed ${seed}`).toContain('inside-out');
    }
  });
});

describe('lines', () => {
  const damaged = meshFrom(faces.map((face, t) => (t === 7 ? face.toReversed() : face)));
  const written = (name, ascii = true) => Buffer.concat(writeSurface(name, damaged, { ascii }));
  const defectIn = (name, bytes, placement = '') => drawn('check', [{ name, bytes, placement }]).defects[0].listed[0];
  const corners = (base) => Array.from(damaged.triangles.subarray(21, 24), (vertex) => vertex + base).join(' ');

  test.each([
    ['a.obj', (lines) => lines.indexOf(`f ${corners(1)}`)],
    ['a.off', (lines) => lines.indexOf(`3 ${corners(0)}`)],
    ['a.ply', (lines) => lines.indexOf(`3 ${corners(0)}`)],
    ['a.stl', (lines) => lines.flatMap((line, i) => (line.startsWith('facet') ? i : []))[7]],
  ])('of %s, with any line ends and encoding', (name, indexIn) => {
    const lines = written(name).toString().split('\n');
    const variants = [
      ...['\n', '\r\n', '\r'].map((end) => Buffer.from(lines.join(end))),
      Buffer.from(`\ufeff${lines.join('\r\n')}`),
      Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le'),
    ];
    for (const bytes of variants)
      expect(defectIn(name, bytes)).toMatchObject({ triangle: 7, line: indexIn(lines) + 1 });
    expect(defectIn(name, variants[0], '@scale=-2').line).toBe(indexIn(lines) + 1);
  });

  test('of polygons, among comments and faces that are skipped', () => {
    const text = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n# a\nf 1 2\n\nf 1 1 \\\n2\nf 1 2\nv 5 5 5\nf 5 5 5 5';
    const { defects } = drawn('check', [{ name: 'a.obj', bytes: Buffer.from(text) }]);
    expect(defects.flatMap(({ listed }) => listed.map(({ line }) => line))).toEqual([5, 9, 13]);
  });

  test.each([
    ['a.stl', written('a.stl', false)],
    ['a.ply', written('a.ply', false)],
    ['a.obj.gz', gzipSync(written('a.obj'))],
  ])('are not given for the binary %s', (name, bytes) => {
    expect(Object.keys(defectIn(name, bytes))).toEqual(['message', 'near', 'triangle', 'outline']);
  });
});

describe('check', () => {
  test('tells its inputs apart, draws nothing, and passes over what has no faces', () => {
    const lines = { ...meshOf(first, []), segments: [0, 1] };
    const cells = Buffer.from(
      '# vtk DataFile Version 2.0\na\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n',
    );
    const meshes = [cube, meshOf(first, []), meshFrom(rest), lines, insideOut(cube)];
    const inputs = [...meshes.map((mesh, k) => ({ name: `${k}`, mesh })), { name: 'a.vtk', bytes: cells }];
    const { defects, scene, report } = drawn('check', inputs);
    expect(defects.map(({ kind, input }) => `${kind} ${input}`)).toEqual(['hole 2', 'reversed-faces 4']);
    expect(report.defects.map(Boolean)).toEqual([true, false, true, false, true, false]);
    expect([scene.layers, report.complete, report.warnings]).toEqual([[], true, []]);
  });

  test.each([
    [
      'a soup of large triangles',
      (random) => Array.from({ length: 3 }, () => [0, 1, 2].map(random.real)),
      true,
      /^12,000 places;/,
    ],
    ['a book of very many pages', (random) => [...first.slice(0, 2), [random.real(), 0, 1]], false, /^not known$/],
  ])('stops early on %s, and says so', (_, faceOf, crosses, holes) => {
    const random = randomSource(0);
    const { report, rows } = checked(meshFrom(Array.from({ length: 12_000 }, () => faceOf(random))));
    expect(report.warnings.map(({ code }) => code)).toEqual(['defects-incomplete']);
    expect(report.complete).toBe(false);
    expect(report.defects[0].selfIntersections.count > 0).toBe(crosses);
    expect(rows).toContainEqual({ label: 'Holes', value: expect.stringMatching(holes) });
  });
});
