import { describe, expect, test } from 'vitest';
import { integerRoot } from '../../../src/geometry/exact/fixed-point';
import { clipByParaboloid } from '../../../src/geometry/paraboloid/clip';
import { frameOf } from '../../../src/geometry/paraboloid/paraboloid';
import { integrate } from '../../../src/geometry/paraboloid/quadrature';
import { randomSource, subdivided, turned } from '../../support/degenerate-cases';
import { bruteForceClip } from '../../support/paraboloid-oracle';
import { torus } from '../../support/round-shapes';
import { box, insideOut, mapped, meshOf, scaled, shifted, tetrahedron } from '../../support/shapes';
import { signedVolume } from '../../support/solid-checks';

const { PI, sqrt, abs, asinh } = Math;
const ULP = 2 ** -52;
const cube = box([-1, -1, -1], [1, 1, 1]);

function clip(mesh, alpha, beta, { origin = [0, 0, 0], axis = [0, 0, 1], towardsX = [1, 0, 0] } = {}) {
  return clipByParaboloid(mesh, { ...frameOf(axis, towardsX), alpha, beta, origin });
}

const figuresOf = ({ volume, firstMoments, surfaceArea }) => [volume, ...firstMoments, surfaceArea];

function expectWithin(got, want, tolerance, label = '') {
  if (!(abs(got - want) <= tolerance)) expect.fail(`${label}: ${got} is not within ${tolerance} of ${want}`);
}

/** The expected value is a formula in doubles, with roundings of its own. */
const expectDigits = (got, want, ulps = 4) => expectWithin(got, want, ulps * ULP * abs(want));

function expectLikeOracle(mesh, alpha, beta, tolerance, label) {
  const want = bruteForceClip(mesh, alpha, beta);
  for (const [k, got] of figuresOf(clip(mesh, alpha, beta)).entries())
    expectWithin(got, want[k], tolerance, `${label}, figure ${k}`);
}

const outward = (mesh) => (signedVolume(mesh) > 0 ? mesh : insideOut(mesh));

function randomTetrahedron(coordinate) {
  for (;;) {
    const mesh = tetrahedron(...[0, 1, 2, 3].map(() => [coordinate(), coordinate(), coordinate()]));
    if (signedVolume(mesh) !== 0) return outward(mesh);
  }
}

/** The area of z = −a(x² + y²) down to a depth. */
const capArea = (a, depth) => (PI / (6 * a * a)) * Math.expm1(1.5 * Math.log1p(4 * a * depth));

describe("Evrard's results", () => {
  const cubeAt = (k) => box([0, 0, -k], [1, 1, 1 - k]);

  /** The volume over the unit square between z = −k and the surface. */
  function volumeAbove(k) {
    if (k <= 1) return (PI * Math.max(k, 0) ** 2) / 8;
    if (k >= 2) return k - 2 / 3;
    const reach = sqrt(k - 1);
    return (k * k * (PI / 4 - Math.atan(reach))) / 2 + (reach * (5 * k - 2)) / 6;
  }

  test('the translating cube has its volume at every step', () => {
    for (let k = 0; k <= 3; k += 1 / 128)
      expectWithin(clip(cubeAt(k), 1, 1).volume, volumeAbove(k) - volumeAbove(k - 1), 4 * ULP, `k = ${k}`);
  });

  test('the translating cube has its moments and area', () => {
    for (let k = 1 / 16; k <= 1; k += 1 / 16) {
      const { firstMoments, surfaceArea } = clip(cubeAt(k), 1, 1);
      expectDigits(firstMoments[0], (2 * k ** 2.5) / 15);
      expectDigits(firstMoments[1], (2 * k ** 2.5) / 15);
      expectDigits(firstMoments[2], (-PI * k ** 3) / 12);
      expectDigits(surfaceArea, capArea(1, k) / 4, 8);
    }
    expectDigits(clip(cubeAt(1), 1, 1).surfaceArea, (PI * (5 * sqrt(5) - 1)) / 24);
    for (let k = 1.125; k <= 3; k += 0.125) expectLikeOracle(cubeAt(k), 1, 1, 1e-14, `k = ${k}`);
  });

  test('the three ambiguous topologies', () => {
    const cell = box([-0.5, -0.5, -1], [0.5, 0.5, 0]);
    expect(clip(cell, 4, 4).volume).toBe(PI / 8);
    expect(clip(cell, 1, 0).volume).toBe(11 / 12);
    expect(clip(cell, 1, -1).volume).toBe(23 / 24);
  });

  test('the random sweep, on convex and other shapes', () => {
    const shapes = [box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]), torus(0.5, 0.3, 4)];
    for (let seed = 0; seed < 40; seed++) {
      const { real } = randomSource(seed);
      const centred = () => real() - 0.5;
      const vector = () => [centred(), centred(), centred()];
      const mesh = shifted(turned(shapes[seed % 2], vector(), 2 * PI * real()), vector());
      expectLikeOracle(mesh, 10 * centred(), 10 * centred(), 1e-11, `seed ${seed}`);
    }
  });

  test('the graded sweep', () => {
    for (let seed = 0; seed < 200; seed++) {
      const { below } = randomSource(seed);
      const shift = [0, 1, 2].map(() => (below(5) - 2) / 4);
      const mesh = shifted(box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]), shift);
      expectLikeOracle(mesh, below(11) - 5, below(11) - 5, 1e-12, `seed ${seed}`);
    }
  });
});

describe('degenerate cases', () => {
  test('tetrahedra on small lattices', () => {
    const coefficients = [0, 0, 1, -1, 1, -1, 2, -2, 0.5, 4, -4, -0.25];
    for (let seed = 0; seed < 600; seed++) {
      const { below, pick } = randomSource(seed);
      const reach = pick([1, 2]);
      const mesh = randomTetrahedron(() => (below(2 * reach + 1) - reach) / pick([1, 1, 2]));
      expectLikeOracle(mesh, pick(coefficients), pick(coefficients), 1e-10, `seed ${seed}`);
    }
  });

  test('a touch keeps exactly nothing, or everything', () => {
    const above = box([-1, -1, 0], [1, 1, 1]);
    for (const [alpha, beta] of [
      [1, 2],
      [1, 0],
      [0, 0],
    ]) {
      expect(figuresOf(clip(above, alpha, beta))).toEqual([0, 0, 0, 0, 0]);
    }
    expect(figuresOf(clip(shifted(above, [0, 0, -1]), -1, -2))).toEqual([4, 0, 0, -2, 0]);
  });

  test('edges that are rulings of a saddle', () => {
    expectLikeOracle(outward(tetrahedron([0, 0, 0], [1, 1, 0], [1, -1, 0], [0.5, 0.125, -1])), 1, -1, 1e-14);
    // All four edges of this skew quadrilateral lie in z = y² − x², which halves the tetrahedron.
    const skew = outward(tetrahedron([1, 0, -1], [-1, 0, -1], [0, -1, 1], [0, 1, 1]));
    expect(clip(skew, 1, -1).volume).toBe(signedVolume(skew) / 2);
  });

  test('a face in the plane is patch only if the solid is on the kept side of it', () => {
    const corner = tetrahedron([0, 0, 0], [6, 0, 0], [0, 3, 0], [0, 0, 2]);
    const plane = { origin: [6, 0, 0], axis: [1, 2, 3] };
    expect(clip(corner, 0, 0, plane).volume).toBe(6);
    expectDigits(clip(corner, 0, 0, plane).surfaceArea, 3 * sqrt(14));
    expect(figuresOf(clip(corner, 0, 0, { ...plane, axis: [-1, -2, -3] }))).toEqual([0, 0, 0, 0, 0]);
  });

  test.each([1, 1e-5, 1e-17, 1e-60])('a whole ellipse in one face, %d deep', (depth) => {
    const plate = box([-9, -20, -depth], [30, 9, 1]);
    const { volume, centroid } = clip(plate, 2, 8);
    expectDigits(volume, (PI * depth * depth) / 8);
    expect(centroid.slice(0, 2)).toEqual([0, 0]);
    expectDigits(centroid[2], (-2 * depth) / 3);
    expectDigits(clip(plate, 2, 2).surfaceArea, capArea(2, depth), 16);
  });

  test('nearly vertical faces change the figures by no more than their tilt', () => {
    const upright = figuresOf(clip(cube, 0.75, -0.5));
    for (const tilt of [1e-5, 1e-9, 1e-15]) {
      const leaning = mapped(cube, (x, y, z) => [x + tilt * z, y - tilt * z, z]);
      for (const [k, got] of figuresOf(clip(leaning, 0.75, -0.5)).entries()) expectWithin(got, upright[k], 16 * tilt);
    }
  });
});

describe('extremes', () => {
  test.each([1, 1e4, 1e12, 1e40, 1e150])('a curvature of %d', (a) => {
    const needle = clip(cube, a, a);
    expectDigits(needle.volume, PI / (2 * a));
    expectDigits(needle.surfaceArea, (PI / (6 * a)) * ((4 + 1 / a) * sqrt(1 + 4 * a) - 1 / a), 16);
    const blade = clip(cube, a, 0);
    expectDigits(blade.volume, 8 / (3 * sqrt(a)));
    expectDigits(blade.surfaceArea, 2 * sqrt(4 + 1 / a) + asinh(2 * sqrt(a)) / a, 16);
    expect(clip(cube, a, -a).volume).toBe(4);
  });

  test('the steepest saddle is two planes', () => expectDigits(clip(cube, 1e60, -1e60).surfaceArea, 8 * sqrt(2), 32));

  test.each([1e-3, 1e-20, 1e-200])('a curvature of %d leaves a film', (a) => {
    const { volume, centroid } = clip(box([-1, -1, 0], [1, 1, 1]), -a, -2 * a);
    expectDigits(volume, 4 * a);
    expectDigits(centroid[2], (13 / 18) * a);
  });

  test.each([2 ** 10, 2 ** 25])('a solid %d from the axis', (far) => {
    // With s = x − far, the surface is z = −2·far·s − s² in the cube's own coordinates.
    const { volume, surfaceArea } = clip(cube, 1, 0, { origin: [-far, 0, far * far] });
    expectDigits(volume, 4 - 1 / (6 * far ** 3) - 1 / (32 * far ** 7));
    expectWithin(surfaceArea, 4 + 1 / (2 * far * far), 16 * ULP + 1 / far ** 4);
  });

  test('a gentle surface, far from its vertex', () => {
    const { volume, surfaceArea } = clip(cube, 2 ** -200, 2 ** -200, { origin: [2 ** 197, 0, 2 ** 194] });
    expect(volume).toBe(4);
    expectDigits(surfaceArea, sqrt(17), 8);
  });

  test('a sliver too thin for double-doubles', () => {
    const sliver = tetrahedron([0, 0, 0], [1, 1, 1], [1, 1 + ULP, 1], [1, 1, 1 + ULP]);
    expect(clip(sliver, 1, 1, { origin: [1, 0, 9] }).volume).toBe((ULP * ULP) / 6);
  });
});

describe('identities', () => {
  /** Lattice points, some a few last places off, under surfaces from flat to needle-sharp. */
  function hardCase(seed) {
    const { below, pick } = randomSource(seed);
    const mesh = randomTetrahedron(() => below(5) - 2 + pick([0, 0, 1, -1]) * 2 ** -pick([3, 20, 48]));
    const size = 2 ** pick([-60, -8, 0, 0, 0, 8, 40, 130]);
    const coefficient = () => pick([0, 1, -1, 1, -1, 2, -3]) * pick([size, size, 1]);
    const frame = pick([{ axis: [0, 0, 1] }, { axis: [1, 1, 0] }, { axis: [0.3, -0.7, 0.2] }]);
    return { mesh, alpha: coefficient(), beta: coefficient() || size, frame };
  }

  test('the two sides add up, and share their patch', () => {
    for (let seed = 0; seed < 200; seed++) {
      const { mesh, alpha, beta, frame } = hardCase(seed);
      const [one, other] = [
        clip(mesh, alpha, beta, frame),
        clip(mesh, -alpha, -beta, { axis: frame.axis.map((x) => -x) }),
      ];
      const whole = signedVolume(mesh);
      expectWithin(one.volume + other.volume, whole, 2 * ULP * whole, `seed ${seed}`);
      for (let k = 0; k < 3; k++) {
        const middle = [0, 3, 6, 9].reduce((sum, at) => sum + mesh.positions[at + k], 0) / 4;
        expectWithin(one.firstMoments[k] + other.firstMoments[k], middle * whole, 8 * ULP * whole, `seed ${seed}`);
      }
      const allowed = one.surfaceAreaError + other.surfaceAreaError;
      expectWithin(one.surfaceArea, other.surfaceArea, allowed, `seed ${seed}`);
      expect(allowed).toBeLessThan(1e-12);
    }
  });

  test('subdividing the faces changes no more than a last place', () => {
    for (let seed = 200; seed < 350; seed++) {
      const { mesh, alpha, beta, frame } = hardCase(seed);
      const [coarse, fine] = [mesh, subdivided(mesh)].map((each) => clip(each, alpha, beta, frame));
      expectWithin(fine.volume, coarse.volume, ULP * coarse.volume, `seed ${seed}`);
      for (let k = 0; coarse.centroid && k < 3; k++)
        expectWithin(fine.centroid[k], coarse.centroid[k], 2 * ULP, `seed ${seed}`);
      expectWithin(
        fine.surfaceArea,
        coarse.surfaceArea,
        fine.surfaceAreaError + coarse.surfaceAreaError,
        `seed ${seed}`,
      );
    }
  });

  test('the cells of a grid add up to the block', () => {
    const place = { origin: [0.1, -0.2, 0.3], axis: [1, 2, 5] };
    const sums = [0, 0, 0, 0, 0];
    for (let cell = 0; cell < 64; cell++) {
      const low = [cell & 3, (cell >> 2) & 3, cell >> 4].map((i) => i / 2 - 1);
      const part = clip(
        box(
          low,
          low.map((x) => x + 0.5),
        ),
        1.5,
        -0.75,
        place,
      );
      for (const [k, x] of figuresOf(part).entries()) sums[k] += x;
    }
    for (const [k, x] of figuresOf(clip(cube, 1.5, -0.75, place)).entries()) expectWithin(sums[k], x, 1e-14);
  });

  test('a rigid motion of solid and surface moves the centroid with them', () => {
    const solid = shifted(torus(1, 0.4, 6), [0.2, 0.1, 0.3]);
    const turn = (mesh) => turned(mesh, [1, -2, 0.5], 1.1);
    const turnPoint = (point) => [...turn(meshOf([point], [])).positions];
    const origin = [3, -2, 7];
    const before = clip(solid, -0.3, 0.8);
    const after = clip(shifted(turn(solid), origin), -0.3, 0.8, {
      origin,
      axis: turnPoint([0, 0, 5]),
      towardsX: turnPoint([2, 0, 1]),
    });
    expectDigits(after.volume, before.volume, 32);
    expectDigits(after.surfaceArea, before.surfaceArea, 32);
    for (const [k, x] of turnPoint(before.centroid).entries()) expectWithin(after.centroid[k], x + origin[k], 1e-14);
  });

  test.each([2 ** -333, 2 ** -40, 2 ** 333])('a scale of %d changes no digit', (factor) => {
    const solid = shifted(cube, [0.25, 0.5, 0.125]);
    const [plain, other] = [clip(solid, 2, -3), clip(scaled(solid, factor), 2 / factor, -3 / factor)];
    expect(other.volume).toBe(plain.volume * factor ** 3);
    expect(other.surfaceArea).toBe(plain.surfaceArea * factor ** 2);
    expect(other.centroid).toEqual(plain.centroid.map((x) => x * factor));
  });
});

describe('numerical tools', () => {
  test('integer roots are rounded down at every size', () => {
    for (let root = 1n; root < 1n << 1500n; root = root * 37n + 5n) {
      expect([root * root - 1n, root * root, root * (root + 2n)].map(integerRoot)).toEqual([root - 1n, root, root]);
    }
  });

  test.each([0.3, 0.999, 1 - 1e-6])('quadrature finds a kink at %d', (kink) => {
    expectWithin(integrate((t) => abs(t - kink), 8 * ULP).value, 1 + kink * kink, 4 * ULP);
  });
});
