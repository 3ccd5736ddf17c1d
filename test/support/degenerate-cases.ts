/** Seeded small Booleans that are as degenerate as can be, and the identities that they must keep. */
import { run } from './run-in-process';
import { box, insideOut, joined, mapped, meshOf, sphere, tetrahedron } from './shapes';
import { faultOf, isClosed, perimeterOf, signedVolume, windingNumber } from './solid-checks';

export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const real = () => {
    state = (state + 0x6d2b79f5) | 0;
    let x = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return ((x ^ (x >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (n) => Math.floor(real() * n);
  return { real, below, pick: (list) => list[below(list.length)] };
}

export function turned(mesh, axis, angle, centre = [0, 0, 0]) {
  const n = axis.map((x) => x / Math.hypot(...axis));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return mapped(mesh, (...point) => {
    const p = point.map((x, k) => x - centre[k]);
    const along = (n[0] * p[0] + n[1] * p[1] + n[2] * p[2]) * (1 - cos);
    const across = (k) => n[(k + 1) % 3] * p[(k + 2) % 3] - n[(k + 2) % 3] * p[(k + 1) % 3];
    return p.map((x, k) => centre[k] + x * cos + across(k) * sin + n[k] * along);
  });
}

export function latticeCorners(random, size) {
  const low = [0, 1, 2].map(() => random.below(size));
  return [low, low.map((x) => x + 1 + random.below(size - x))];
}

/** Splits each triangle in four. */
export function subdivided({ positions, triangles }) {
  const points = [];
  const faces = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [0, 1, 2].map((k) => [...positions.subarray(3 * triangles[at + k], 3 * triangles[at + k] + 3)]);
    const middles = corners.map((p, k) => p.map((x, axis) => (x + corners[(k + 1) % 3][axis]) / 2));
    const n = points.push(...corners, ...middles) - 6;
    faces.push([n, n + 3, n + 5], [n + 3, n + 1, n + 4], [n + 5, n + 4, n + 2], [n + 3, n + 4, n + 5]);
  }
  return meshOf(points, faces);
}

function latticeShell(random, size) {
  const point = () => [0, 1, 2].map(() => random.below(size + 1));
  const makers = [
    () => box(...latticeCorners(random, size)),
    () => box(...latticeCorners(random, size)),
    () => subdivided(box(...latticeCorners(random, size))),
    () => tetrahedron(point(), point(), point(), point()),
    () => tetrahedron(point(), point(), point(), point()),
    () => subdivided(tetrahedron(point(), point(), point(), point())),
    // Any lattice points make a closed surface of an octahedron's triangles, folded and flat as it may be.
    () => mapped(sphere([0, 0, 0], 1, 2), point),
  ];
  return random.pick(makers)();
}

function operand(random, size) {
  const shells = Array.from({ length: random.pick([1, 1, 1, 2, 3]) }, () => latticeShell(random, size));
  return joined(...shells.map((shell) => (random.below(8) === 0 ? insideOut(shell) : shell)));
}

/** Maps that keep a case exactly degenerate, or leave it a rounding error away from that. */
function placement(random) {
  const axis = [random.real() - 0.5, random.real() - 0.5, random.real() - 0.5];
  const angle = 6 * random.real();
  const scale = random.pick([1e-100, 1e-30, 0.1, 1e30, 1e99]);
  const tiny = 10 ** -(3 + random.below(14));
  return random.pick([
    (mesh) => mesh,
    (mesh) => mesh,
    (mesh) => mapped(mesh, (x, y, z) => [x + 2 * y - z, y + 3 * z, x + y + 2 * z]),
    (mesh) => turned(mesh, axis, angle),
    (mesh) => turned(mesh, [0, 0, 1], angle),
    (mesh) => mapped(mesh, (x, y, z) => [x * scale, y * scale, z * scale]),
    (mesh) => mapped(mesh, (x, y, z) => [x / 10 + 1e6, y / 10 - 3e5, z / 10]),
    (mesh, k) => turned(mesh, axis, k * tiny),
  ]);
}

const RULES = {
  union: (inside) => inside.some(Boolean),
  intersect: (inside) => inside.every(Boolean),
  subtract: ([first, ...rest]) => first && !rest.some(Boolean),
  xor: (inside) => inside.filter(Boolean).length % 2 === 1,
};

function must(condition, message) {
  if (!condition) throw new Error(message);
}

function checkVolumes([first, ...others]) {
  const volume = (operation, meshes) => run(operation, meshes).report.volume;
  const own = run('inspect', [first]).report.volume;
  const rest = others.length > 1 ? volume('union', others) : run('inspect', others).report.volume;
  const union = volume('union', [...others, first]);
  const difference = volume('subtract', [first, ...others]);
  const near = (a, b) => Math.abs(a - b) <= 3e-13 * union;
  // A sliver of a solid 1e-100 across has a volume that no double holds.
  if ([own, rest, union, difference].includes(null)) return;
  must(near(difference + rest, union), `A − B is ${difference}, B is ${rest}, but A ∪ B is ${union}`);
  const common = others.length === 1 ? volume('intersect', [first, ...others]) : null;
  if (common !== null)
    must(near(union + common, own + rest), `A ∪ B and A ∩ B add up to ${union + common}, not ${own + rest}`);
}

function checkResult(random, meshes) {
  const all = joined(...meshes).positions;
  const range = [0, 1, 2]
    .map((axis) => all.filter((_, i) => i % 3 === axis))
    .map((xs) => [Math.min(...xs), Math.max(...xs)]);
  const reach = Math.max(...range.flat().map(Math.abs));
  const precision = reach > 1e-20 && reach < 1e20 && random.below(2) ? 'float32' : 'float64';
  const operation = random.pick(Object.keys(RULES));
  const { report, mesh } = run(operation, meshes, { precision });
  const what = `${operation} in ${precision}`;
  must(report.rounding.valid, `${what} could not be mended`);
  const fault = mesh.triangles.length < 900 ? faultOf(mesh) : !isClosed(mesh) && 'it is open';
  must(!fault, `${what}: ${fault}`);
  if (precision === 'float32')
    must(
      mesh.positions.every((x) => Math.fround(x) === x),
      `${what} is not rounded`,
    );
  const { maxShift } = report.rounding;
  // Steiner's formula for what lies within that distance of the faces. A needle has only the second term.
  const reached = 2 * maxShift * report.area + (Math.PI / 2) * maxShift ** 2 * perimeterOf(mesh);
  const allowed = 1e-13 * report.volume + reached + 1e-307;
  must(Math.abs(signedVolume(mesh) - report.volume) <= allowed, `${what} moved further than it says`);
  const size = Math.max(...range.map(([low, high]) => high - low));
  if (maxShift > 1e-11 * size || size === 0) return;
  const normalised = (surface) => mapped(surface, (...p) => p.map((x, axis) => (x - range[axis][0]) / size));
  const [result, ...inputs] = [mesh, ...meshes].map(normalised);
  for (let probe = 0; probe < 6; probe++) {
    const point = [random.real(), random.real(), random.real()];
    const inside = RULES[operation](inputs.map((input) => windingNumber(input, point) !== 0));
    must(windingNumber(result, point) === Number(inside), `${what} is wrong at a probe`);
  }
}

export function caseOf(random) {
  const size = random.pick([1, 2, 2, 3, 4]);
  const place = placement(random);
  const meshes = Array.from({ length: random.pick([2, 2, 2, 3, 4]) }, () => operand(random, size));
  if (random.below(12) === 0) meshes[1] = meshes[0];
  return meshes.map(place);
}

/** The failures among the cases with these seeds. */
export function failuresAmong(firstSeed, count) {
  const failures = [];
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const random = randomSource(seed);
    try {
      const meshes = caseOf(random);
      checkResult(random, meshes);
      checkVolumes(meshes);
    } catch (error) {
      failures.push(`seed ${seed}: ${error.message}`);
    }
  }
  return failures;
}
