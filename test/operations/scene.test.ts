import { inflateSync } from 'fflate';
import { expect, test } from 'vitest';
import { emptyMesh } from '../../src/geometry/mesh/surface-mesh';
import { sceneOf } from '../../src/operations/scene';
import { box, scaled, shifted, sphere } from '../support/shapes';

const surface = (mesh, role = 'result', more = {}) => ({ kind: 'surface', name: role, role, mesh, ...more });
const cube = box([0, 0, 0], [1, 1, 1]);
const UNIT_FOCUS = [-1, -1, -1, 1, 1, 1];

function soupOf({ positions, triangles }) {
  const corners = [...triangles].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  return { positions: Float64Array.from(corners), triangles: triangles.map((_, i) => i) };
}

function cells(size, valueAt) {
  const planes = [0, 1, 2].map(() => Float64Array.from({ length: size + 1 }, (_, i) => i));
  const values = new Float64Array(size ** 3);
  for (let i = 0; i < values.length; i++)
    values[i] = valueAt(i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2));
  return { kind: 'cells', name: 'cells', role: 'result', grid: { planes }, field: { name: 'alpha', values } };
}

test.each([2 ** -340, 1, 2 ** 340])('a model of size %d, far from the origin, keeps its shape in float32', (size) => {
  const far = scaled(shifted(cube, [2 ** 40, -(2 ** 45), 0]), size);
  const { focus, frame, layers } = sceneOf([surface(far)]);
  expect(focus).toEqual(UNIT_FOCUS);
  expect(frame.unit).toBe(size / 2);
  expect(layers[0].positions).toEqual(sceneOf([surface(cube)]).layers[0].positions);
});

test('the first view holds the inputs, except those that dwarf the result', () => {
  const vast = box([-1e100, -1e100, -1e100], [1e100, 1e100, 0.5]);
  const { frame, layers } = sceneOf([surface(vast, 'input'), surface(scaled(cube, 4), 'input'), surface(cube)]);
  expect(frame).toEqual({ origin: [2, 2, 2], unit: 2 });
  expect(layers[0].positions.every(Number.isFinite)).toBe(true);
  expect(layers[0].bounds[5]).toBe(-0.75);
});

test('an empty or point-like result is framed by its inputs', () => {
  const point = { kind: 'points', name: 'point', role: 'result', positions: Float64Array.of(0.5, 0.5, 0.5) };
  for (const result of [surface(emptyMesh()), point]) {
    expect(sceneOf([surface(cube, 'input'), result]).frame).toEqual({ origin: [0.5, 0.5, 0.5], unit: 0.5 });
  }
  expect(sceneOf([surface(emptyMesh())])).toMatchObject({ focus: null, layers: [{ bounds: null }] });
});

test('only used vertices are sent, in buffers of their own', () => {
  const [layer] = sceneOf([surface({ ...cube, triangles: cube.triangles.subarray(0, 3) })]).layers;
  expect([layer.positions.buffer.byteLength, layer.triangles.buffer.byteLength]).toEqual([36, 12]);
  expect(layer.bounds).toEqual([-1, -1, 0, 1, 1, 0]);
});

test.each([
  ['a cube', cube, 12, 0],
  ['a cube without a face', { ...cube, triangles: cube.triangles.slice(6) }, 8, 4],
  ['a cube whose triangles share no vertices', soupOf(cube), 12, 0],
  ['a fine sphere', sphere([0, 0, 0], 1, 16), 0, 0],
])('the creases and rims of %s', (_, mesh, creases, rims) => {
  const [layer] = sceneOf([surface(mesh)]).layers;
  expect([layer.creases.length / 2, layer.rims.length / 2]).toEqual([creases, rims]);
});

test('a sliver in a flat surface makes no crease', () => {
  const inPlane = ([u, v]) => [u, v, 0.3 * u + 0.7 * v];
  const positions = Float64Array.from(
    [
      [0, 0],
      [1, 0.1],
      [0.4, 0.04 + 1e-9],
      [0.5, 1],
      [0.5, -1],
    ].flatMap(inPlane),
  );
  const triangles = Uint32Array.of(0, 1, 2, 0, 2, 3, 2, 1, 3, 1, 0, 4);
  expect(sceneOf([surface({ positions, triangles })]).layers[0].creases).toHaveLength(0);
});

test('triangles are sorted by class, and the border of a class is a crease', () => {
  const classes = { names: ['rest', 'unused', 'first'], ids: new Uint32Array(12).fill(2, 0, 1) };
  const [layer] = sceneOf([surface(cube, 'result', { classes })]).layers;
  expect(layer.classes.map((each) => each.triangles)).toEqual([11, 0, 1]);
  expect([...layer.triangles.slice(-3)]).toEqual([0, 1, 2]);
  expect(layer.creases.length / 2).toBe(13);
});

test('a cut cell is never drawn as empty or full', () => {
  const shares = [0, 1e-300, 0.2, 0.5, 1 - 1e-16, 1, 0, 0];
  const [layer] = sceneOf([cells(2, (i, j, k) => shares[i + 2 * j + 4 * k])]).layers;
  expect([...inflateSync(layer.levels)]).toEqual([0, 1, 51, 128, 254, 255, 0, 0]);
});

test('a ball on 256³ cells takes under a megabyte', () => {
  const share = (i, j, k) =>
    Math.min(1, Math.max(0, 120 - Math.sqrt((i - 128) ** 2 + (j - 127) ** 2 + (k - 126) ** 2)));
  expect(sceneOf([cells(256, share)]).layers[0].levels.buffer.byteLength).toBeLessThan(1e6);
});

test('a sheet with a triangle on each side, as a baffle has, is drawn like a plain one', () => {
  const creasesOf = (mesh) => sceneOf([surface(mesh)]).layers[0].creases.length / 2;
  const doubled = Uint32Array.of(...cube.triangles, ...cube.triangles.toReversed());
  expect([creasesOf(cube), creasesOf({ ...cube, triangles: doubled })]).toEqual([12, 12]);
});

test('a shallow bend is drawn where it runs from rim to rim, but not as a loose scratch', () => {
  const size = 20;
  const creasesOf = (heightAt) => {
    const points = Array.from({ length: (size + 1) ** 2 }, (_, n) => [n % (size + 1), Math.floor(n / (size + 1))]);
    const triangles = points.flatMap(([x, y], n) =>
      x < size && y < size ? [n, n + 1, n + size + 2, n, n + size + 2, n + size + 1] : [],
    );
    const positions = Float64Array.from(points.flatMap(([x, y]) => [x, y, heightAt(x, y)]));
    return sceneOf([surface({ positions, triangles: Uint32Array.from(triangles) })]).layers[0].creases.length / 2;
  };
  expect(creasesOf((x) => 0.4 * Math.abs(x - 10))).toBe(size);
  expect(creasesOf((x, y) => (x === 10 ? 0.4 * Math.max(0, 1 - Math.abs(y - 10) / 8) : 0))).toBe(0);
});
