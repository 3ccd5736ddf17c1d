import { expect, test } from 'vitest';
import { facesOf, meshFrom } from '../support/damage';
import { randomSource, turned } from '../support/degenerate-cases';
import { run } from '../support/run-in-process';
import { box, insideOut, joined, mapped, meshOf, scaled, shifted } from '../support/shapes';

const rectangle = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const sheet = (outline) =>
  meshOf(
    outline.map(([x, y]) => [x, y, 7]),
    [[...outline.keys()]],
  );

/** Each segment has ends of its own. */
function lines(...outlines) {
  const ends = outlines.flatMap((outline) => outline.flatMap((point, i) => [point, outline[(i + 1) % outline.length]]));
  return {
    ...meshOf(
      ends.map(([x, y]) => [x, y, 7]),
      [],
    ),
    segments: [...ends.keys()],
  };
}

const moved = (shape, move) => ({ ...shape, positions: move(shape).positions });
const levelOf = (shape, options) => run('level', [shape], options);
const areaOf = (mesh) => run('inspect', [mesh]).report.area;
const frame = lines(rectangle(0, 0, 4, 4), rectangle(1, 1, 3, 2));

test('a flat mesh that faces along z is filled along y', () => {
  const { report, mesh } = levelOf(sheet(rectangle(0, 0, 2, 4)));
  expect(report).toMatchObject({
    subject: 'polygon',
    normal: [0, 1, 0],
    offset: 2,
    area: 4,
    totalArea: 8,
    capLength: 2,
    centroid: [1, 1, 7],
    warnings: [],
  });
  expect(areaOf(mesh)).toBe(4);
});

test.each([
  ['a hole, listed in the same direction', frame, 14, 5, 1.5, 2],
  ['an island in a hole', lines(rectangle(0, 0, 5, 5), rectangle(1, 1, 4, 4), rectangle(2, 2, 3, 3)), 17, 8.5, 2.5, 3],
  ['outlines with a common side', lines(rectangle(0, 0, 1, 1), rectangle(1, 0, 2, 1)), 2, 1, 0.5, 2],
  [
    'a bow tie',
    lines([
      [0, 0],
      [2, 2],
      [0, 2],
      [2, 0],
    ]),
    2,
    0.75,
    0.5,
    1,
  ],
  [
    'overlapping sheets that face both ways',
    joined(sheet(rectangle(0, 0, 2, 2)), insideOut(sheet(rectangle(1, 1, 3, 3)))),
    7,
    3.5,
    1.5,
    3,
  ],
  ['a double-sided sheet', joined(sheet(rectangle(0, 0, 2, 2)), insideOut(sheet(rectangle(0, 0, 2, 2)))), 4, 1, 0.5, 2],
])('%s', (_, shape, totalArea, area, offset, capLength) => {
  const { report, mesh } = levelOf(shape, { volume: area });
  expect(report).toMatchObject({ totalArea, area, offset, capLength });
  expect(areaOf(mesh)).toBeCloseTo(area, 14);
});

test('random hexagons, concave ones too, have the asked share of their area under the line', () => {
  const doubledArea = (loop) =>
    loop.reduce((sum, [x, y], i) => sum + x * loop.at(i - loop.length + 1)[1] - y * loop.at(i - loop.length + 1)[0], 0);
  for (let seed = 0; seed < 100; seed++) {
    const { real } = randomSource(seed);
    const hexagon = [0, 1, 2, 3, 4, 5]
      .map((i) => [0.2 + real(), i + real()])
      .map(([r, a]) => [r * Math.cos(a), r * Math.sin(a)]);
    const [normal, fraction] = [[Math.cos(seed), Math.sin(seed), real()], real()];
    const { offset } = levelOf(lines(hexagon), { normal, fraction }).report;
    const heightOf = ([x, y]) => normal[0] * x + normal[1] * y + normal[2] * 7 - offset;
    const kept = hexagon.flatMap((p, i) => {
      const q = hexagon[(i + 1) % 6];
      const share = heightOf(p) / (heightOf(p) - heightOf(q));
      const crossing = heightOf(p) * heightOf(q) < 0 ? [p.map((x, k) => x + share * (q[k] - x))] : [];
      return heightOf(p) <= 0 ? [p, ...crossing] : crossing;
    });
    expect(doubledArea(kept) / doubledArea(hexagon)).toBeCloseTo(fraction, 13);
  }
});

test('a turned polygon has the turned result', () => {
  const turn = (shape) => turned(shape, [1, 2, 3], 1.1);
  const turnPoint = (point) => [...turn(meshOf([point], [])).positions];
  const plain = levelOf(frame, { normal: [1, 2, 0.5], fraction: 0.4 }).report;
  const { report, mesh } = levelOf(moved(frame, turn), { normal: turnPoint([1, 2, 0.5]), fraction: 0.4 });
  for (const key of ['offset', 'depth', 'area', 'totalArea', 'capLength'])
    expect(report[key]).toBeCloseTo(plain[key], 12);
  expect(report.centroid).toEqual(turnPoint(plain.centroid).map((x) => expect.closeTo(x, 12)));
  expect(report.warnings).toEqual([]);
  expect(areaOf(mesh)).toBeCloseTo(plain.area, 12);
});

test('scale and place do not matter', () => {
  for (const scale of [2 ** -330, 2 ** 330]) {
    const { report } = levelOf(
      moved(frame, (shape) => scaled(shape, scale)),
      { volume: 5 * scale ** 2 },
    );
    expect(report).toMatchObject({ offset: 1.5 * scale, capLength: 2 * scale, totalArea: 14 * scale ** 2 });
  }
  expect(
    levelOf(
      moved(frame, (shape) => shifted(shape, [1e12, 1e12, 1e30])),
      { volume: 5 },
    ).report.offset,
  ).toBe(1e12 + 1.5);
});

test('a slanted sheet in float32 is a polygon, and a closed plate as thin is a solid', () => {
  const rounded = (shape) => mapped(turned(shape, [1, 2, 3], 1.1), (...point) => point.map(Math.fround));
  const { report, codes } = levelOf(rounded(sheet(rectangle(0, 0, 2, 4))));
  expect(report.totalArea).toBeCloseTo(8, 5);
  expect(codes).toEqual(['nearly-flat']);
  expect(levelOf(box([0, 0, 0], [1, 1, 1e-20])).report).toMatchObject({ subject: 'solid', offset: 5e-21 });
});

test.each([
  ['an open line', { ...frame, segments: frame.segments.slice(2) }, {}, 'near (0, 0, 7): A line ends'],
  ['a loop in space', moved(frame, (shape) => mapped(shape, (x, y) => [x, y, x * y])), {}, 'span no plane'],
  ['an outline listed twice', lines(rectangle(0, 0, 1, 1), rectangle(0, 0, 1, 1)), {}, 'encloses no area'],
  ['a normal across the polygon', frame, { normal: [0, 0, -1] }, 'all of it lies at one level'],
  ['a bent sheet', meshFrom(facesOf(box([0, 0, 0], [1, 1, 1])).slice(3, 7)), {}, 'The surface is open'],
])('%s is refused', (_, shape, options, words) => {
  expect(() => levelOf(shape, options)).toThrow(words);
});
