/** The geometry that breaks Boolean tools, kind by kind. */
import { describe, expect, test } from 'vitest';
import { facesOf, meshFrom } from '../support/damage';
import { subdivided, turned } from '../support/degenerate-cases';
import { discArea, moebiusStrip, revolved } from '../support/round-shapes';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, shifted, sphere, tetrahedron } from '../support/shapes';
import { faultOf, signedVolume } from '../support/solid-checks';

const cube = box([0, 0, 0], [1, 1, 1]);
const cutter = box([0.5, 0.5, 0.5], [2, 2, 2]);
const [first, ...rest] = facesOf(cube);
const [a, b, c] = first;
const middle = a.map((x, axis) => (x + b[axis]) / 2);

/** Runs a Boolean, and checks the stored mesh independently. */
function solid(operation, meshes, options = {}) {
  const result = run(operation, meshes, options);
  expect(faultOf(result.mesh)).toBeNull();
  expect(result.report.rounding.valid).toBe(true);
  expect(signedVolume(result.mesh)).toBeCloseTo(result.report.volume, options.precision ? 5 : 12);
  return result;
}

function refusalOf(meshes) {
  try {
    run('union', meshes);
  } catch (error) {
    return error.details;
  }
}

describe('closed solids', () => {
  // biome-ignore format: a table
  test.each([
    ['a shared face', 'union', shifted(cube, [1, 0, 0]), 2, 10],
    ['a partly shared face', 'union', shifted(cube, [1, 0.5, 0.5]), 2, 11.5],
    ['a flush cut', 'subtract', box([0.5, 0, 0], [1, 1, 1]), 0.5, 4],
    ['the same solid twice', 'union', cube, 1, 6],
    ['a solid less itself', 'subtract', subdivided(cube), 0, 0],
    ['one inside the other', 'subtract', box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]), 0.875, 7.5],
    ['one round the other', 'intersect', box([-1, -1, -1], [2, 2, 2]), 1, 6],
    ['far apart', 'union', shifted(cube, [1e6, 0, 0]), 2, 12],
    ['far apart', 'intersect', shifted(cube, [1e6, 0, 0]), 0, 0],
  ])('%s: %s', (_, operation, other, volume, area) => {
    expect(solid(operation, [cube, other]).report).toMatchObject({ volume, area, manifold: true, warnings: [] });
  });

  test.each([
    ['along an edge', shifted(cube, [1, 1, 0])],
    ['along part of an edge', shifted(cube, [1, 1, 0.5])],
    ['at a corner', shifted(cube, [1, 1, 1])],
    ['of a vertex on a face', tetrahedron([0, 0, 3], [0, 3, 3], [1, 0, 3], [0.25, 0.5, 1])],
  ])('contact %s', (_, other) => {
    const { report, mesh } = solid('union', [cube, other]);
    expect(report).toMatchObject({ volume: 2, manifold: false });
    expect(solid('intersect', [cube, other]).report).toMatchObject({ volume: 0, triangles: 0 });
    expect(solid('subtract', [mesh, other]).report).toMatchObject({ volume: 1, manifold: true, warnings: [] });
  });

  test('equal tubes that cross', () => {
    const rod = revolved(
      [
        [0, -2],
        [1, -2],
        [1, 2],
        [0, 2],
      ],
      4,
    );
    const { report } = solid('intersect', [rod, mapped(rod, (x, y, z) => [x, z, -y])]);
    // At x, both are 2 (1 − |x|) wide.
    expect(report.volume).toBeCloseTo(8 / 3, 13);
    const round = revolved(
      [
        [0, -2],
        [1, -2],
        [1, 2],
        [0, 2],
      ],
      16,
    );
    const pair = [round, mapped(round, (x, y, z) => [x, z, -y])];
    const total = solid('union', pair).report.volume + solid('intersect', pair).report.volume;
    expect(total).toBeCloseTo(8 * discArea(1, 16), 12);
  });

  test('many planes through a point', () => {
    const wedges = [
      [0, 0, 1],
      [0, 1, 0],
      [1, 0, 0],
      [1, 1, 0],
      [1, 2, 3],
    ].map((axis) => turned(cube, axis, 0.3));
    expect(solid('intersect', wedges).report.volume).toBeGreaterThan(0);
  });

  test('faces a rounding error apart keep their sliver, which is pointed out', () => {
    const { report, codes } = solid('subtract', [box([0, 0, 0], [1, 1, 0.1 + 0.2]), box([-1, -1, -1], [2, 2, 0.3])]);
    expect(report.volume).toBe(0.1 + 0.2 - 0.3);
    expect(codes).toContain('nearly-flush');
  });

  test('a sliver that float32 cannot hold is mended on saving, with a warning', () => {
    const inputs = [box([0, 0, 0], [1, 1, 1 + 1e-9]), box([0.5, -1, -1], [2, 2, 1])];
    expect(solid('subtract', inputs, { precision: 'float32' }).codes).toContain('rounding-mended');
  });

  test('results serve as operands', () => {
    const ball = sphere([0.9, 0.8, 0.7], 0.5, 4);
    const [less, common] = ['subtract', 'intersect'].map((operation) => solid(operation, [cube, ball]).mesh);
    expect(solid('union', [less, common]).report.volume).toBeCloseTo(1, 14);
  });
});

describe('dirty operands', () => {
  const inner = box([0.125, 0.125, 0.125], [0.375, 0.375, 0.375]);
  // biome-ignore format: a table
  test.each([
    ['a T-junction', meshFrom([[a, middle, c], [middle, b, c], ...rest]), 0.875, []],
    ['a seam sealed without area', meshFrom([[a, middle, c], [middle, b, c], [a, b, middle], ...rest]), 0.875, []],
    ['inside out', insideOut(cube), 0.875, ['inside-out']],
    ['a reversed face', meshFrom([first.toReversed(), ...rest]), 0.875, ['reversed-faces']],
    ['half the faces reversed', meshFrom(facesOf(cube).map((face, i) => (i % 2 ? face : face.toReversed()))), 0.875, ['reversed-faces']],
    ['a cavity', joined(cube, insideOut(inner)), 0.875 - 1 / 64, []],
    ['a buried shell', joined(cube, inner), 0.875, ['self-overlap']],
    ['overlapping shells', joined(cube, shifted(cube, [-0.5, 0, 0])), 1.375, ['self-overlap']],
    ['a repeated face', meshFrom([first, first, ...rest]), 0.875, ['repeated-faces']],
    ['a flap', meshFrom([first, ...rest, [a, b, [-1, 0, -1]]]), 0.875, ['loose-faces']],
    ['a stray face', meshFrom([first, ...rest, [[3, 0, 0], [4, 0, 0], [3, 1, 0]]]), 0.875, ['loose-faces']],
    ['faces back to back', joined(cube, insideOut(cube)), 0, ['no-volume']],
  ])('%s', (_, mesh, volume, codes) => {
    for (const assumeClean of codes.includes('self-overlap') || volume === 0 ? [false] : [false, true]) {
      const result = solid('subtract', [mesh, cutter], { assumeClean });
      expect(result.report.volume).toBe(volume);
      expect(result.codes).toEqual(codes);
      for (const { message } of result.report.warnings) expect(message).toMatch(/^input 1: /);
    }
  });

  test('holes are refused with operand, count, place and a way forward', () => {
    const open = shifted(meshFrom(facesOf(cube).slice(4)), [10, 0, 0]);
    expect(refusalOf([cube, open])).toMatchObject({
      code: 'open-mesh',
      file: 'input 2',
      place: expect.stringMatching(/^near \(1[01], [01], [01]\)$/),
      reason: expect.stringContaining('2 holes or cracks, with 8 open edges'),
      retryWith: { options: { closeHoles: true } },
    });
    const { report, codes } = solid('union', [cube, open], { closeHoles: true });
    expect(report.volume).toBe(2);
    expect(codes).toEqual(['filled-holes', 'large-holes']);
  });

  test.each([
    ['a crack of one rounding error', meshFrom([[[1e-17, 0, 0], b, c], ...rest]), 'open-mesh'],
    ['a flat sheet', meshFrom([first]), 'open-mesh'],
    ['a Möbius strip', moebiusStrip(8), 'open-mesh'],
    ['points', meshOf(first, []), 'no-faces'],
  ])('%s is refused', (_, mesh, code) => {
    expect(refusalOf([mesh, cube])).toMatchObject({ code, file: 'input 1' });
  });
});
