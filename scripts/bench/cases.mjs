/** Each case is a list of solids with float32 coordinates: the first, less the others, is timed. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '../../dist/index.js';
import { blob, box, cylinder, shifted, wheel } from './shapes.mjs';

export const corpus =
  process.env.EXACT_MESH_CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
export const hasCorpus = existsSync(join(corpus, 'expected.json'));

const withCopy = (mesh, shift) => [mesh, shifted(mesh, shift)];

/** A name for the corpus's pair, and a generated pair of the same kind and size. */
const PAIRS = [
  ['small organic', () => [blob(6000), shifted(blob(3000, 3), [0.7, 0.2, 0.1])]],
  ['small CAD, coplanar', () => [wheel(1500, 12), shifted(wheel(1700, 9), [3, 1, 0])]],
  ['medium organic', () => [blob(25000), shifted(blob(25000, 7), [0.9, 0.3, 0.2])]],
  ['medium CAD, coplanar', () => [wheel(34000, 20, 16), shifted(wheel(26000, 14, 12), [7, 2, 0])]],
  ['CAD, slid copy', () => withCopy(wheel(8000, 30, 4), [1, 0, 0])],
  ['near copy', () => withCopy(blob(20000, 9), [2 ** -10, 2 ** -11, 2 ** -12])],
  ['large organic', () => withCopy(blob(269000), [0.25, 0.125, 0.0625])],
  ['large near copy', () => withCopy(blob(199000, 21), [2 ** -10, 2 ** -11, 2 ** -12])],
  ['large slid copy', () => withCopy(wheel(116000, 6, 60), [0.5, 0, 0])],
];

/** The peer needs shared vertices, and gets them here, outside the timed part. */
function welded({ positions, triangles }) {
  const ids = new Map();
  const kept = [];
  const idOf = (vertex) => {
    const point = [...positions.subarray(3 * vertex, 3 * vertex + 3)];
    const key = point.join();
    if (!ids.has(key)) ids.set(key, kept.push(...point) / 3 - 1);
    return ids.get(key);
  };
  const corners = triangles.map(idOf);
  return { triangles: corners, positions: Float32Array.from(kept) };
}

async function corpusPair(index) {
  const { a, b, translateB } = JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8')).booleans[index];
  const read = async (file, shift) => shifted(welded(await readMesh(join(corpus, file))), shift);
  return [await read(a, [0, 0, 0]), await read(b, translateB)];
}

function drilledPlate() {
  const drill = (i) => cylinder(5 + 10 * (i % 10), 5 + 10 * Math.floor(i / 10), 3, -1, 5, 32);
  return [box([100, 100, 4]), ...Array.from({ length: 100 }, (_, i) => drill(i))];
}

export const cases = [
  ...PAIRS.map(([name, generate], index) => ({ name, load: hasCorpus ? () => corpusPair(index) : generate })),
  { name: 'plate, 100 holes', load: drilledPlate },
];

export const scaleCases = [100_000, 1_000_000].map((size) => ({
  name: `2 × ${size.toLocaleString('en-US')}`,
  load: () => [blob(size), shifted(blob(size, 7), [0.6, 0.3, 0.2])],
}));
