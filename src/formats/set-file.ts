/** A point set as JSON, without loss. See docs/formats/sets.md. */

import { FaceList } from '../geometry/complex/flat-faces';
import type { ExactPoint } from '../geometry/exact/integers';
import { nearestPoint } from '../geometry/exact/rationals';
import { emptyMesh } from '../geometry/mesh/surface-mesh';
import { firstFarVertex, type MarkedItems, type NefSet, NO_VOLUME } from '../geometry/nef/nef-set';
import { checksumOf } from './checksum';
import type { Reader } from './format';
import { PieceWriter } from './piece-writer';
import { hashOfSet } from './set-hash';
import { cutOff, malformed, type Source } from './source';

const FORMAT = 'exact-mesh-set';
const VERSION = 1;
const SAVE_AGAIN = 'Restore the file, or make the set again with set -o NAME.nefset.';

interface Marked {
  mark: number;
  volume?: number;
}

/** Integers are written as text, since JSON's readers round long ones. */
interface Stored {
  format: string;
  version: number;
  hash: string;
  checksum: string;
  unit?: string;
  labels: string[];
  planes: string[][];
  volumes: number[];
  vertices: (Marked & { at?: number[]; exact?: string[]; base?: string[]; drift?: string[] })[];
  edges: (Marked & { ends: number[] })[];
  facets: { mark: number; back: number; front: number; cycles: number[][] }[];
}

function checksumOfSet(hash: string, { frame }: NefSet): string {
  return checksumOf([hash, (frame?.planes ?? []).join(';')]);
}

function markedAt({ marks, hosts }: MarkedItems, item: number): Marked {
  return { mark: marks[item], ...(hosts[item] !== NO_VOLUME && { volume: hosts[item] }) };
}

function storedVertex(set: NefSet, vertex: number): Stored['vertices'][number] {
  const marked = markedAt(set.vertices, vertex);
  const far = set.frame?.points[vertex - firstFarVertex(set)];
  if (far) return { base: far.base.map(String), drift: far.drift.map(String), ...marked };
  const exact = set.points.exact?.[vertex];
  return exact
    ? { exact: exact.map(String), ...marked }
    : { at: [...set.points.positions.subarray(3 * vertex, 3 * vertex + 3)], ...marked };
}

/** Closed walks that use each of a facet's edges once. */
function cyclesOf({ starts, tails, heads }: NefSet['facets'], facet: number): number[][] {
  const onward = new Map<number, number[]>();
  for (let at = starts[facet]; at < starts[facet + 1]; at++)
    onward.set(tails[at], [heads[at], ...(onward.get(tails[at]) ?? [])]);
  const cycles: number[][] = [];
  for (const [start, ways] of onward) {
    while (ways.length > 0) {
      const cycle = [start];
      for (let at = ways.pop() as number; at !== start; at = onward.get(at)?.pop() as number) cycle.push(at);
      cycles.push(cycle);
    }
  }
  return cycles;
}

export function writeSet(set: NefSet, unit?: string): Uint8Array[] {
  const { labels, frame, vertices, edges, facets, volumes } = set;
  const hash = hashOfSet(set);
  const planes = (frame?.planes ?? []).map((plane) => plane.map(String));
  const head = {
    format: FORMAT,
    version: VERSION,
    hash,
    checksum: checksumOfSet(hash, set),
    unit,
    labels,
    planes,
    volumes: [...volumes],
  };
  const lines = Object.entries(head).flatMap(([key, value]) =>
    value === undefined ? [] : `"${key}": ${JSON.stringify(value)}`,
  );
  const writer = new PieceWriter().utf8(`{\n${lines.join(',\n')}`);
  const list = (key: string, count: number, itemAt: (index: number) => object): void => {
    writer.ascii(`,\n"${key}": [`);
    for (let index = 0; index < count; index++)
      writer.ascii(`${index > 0 ? ',' : ''}\n${JSON.stringify(itemAt(index))}`);
    writer.ascii('\n]');
  };
  list('vertices', vertices.marks.length, (vertex) => storedVertex(set, vertex));
  list('edges', edges.marks.length, (k) => ({
    ends: [edges.ends[2 * k], edges.ends[2 * k + 1]],
    ...markedAt(edges, k),
  }));
  list('facets', facets.marks.length, (k) => {
    return {
      cycles: cyclesOf(facets, k),
      mark: facets.marks[k],
      back: facets.sides[2 * k],
      front: facets.sides[2 * k + 1],
    };
  });
  return writer.ascii('\n}\n').finish();
}

function integersOf(texts: readonly string[] = []): ExactPoint {
  return [BigInt(texts[0]), BigInt(texts[1]), BigInt(texts[2]), BigInt(texts[3])];
}

function markedItemsOf(items: readonly Marked[]): MarkedItems {
  return {
    marks: Int32Array.from(items, ({ mark }) => mark),
    hosts: Int32Array.from(items, ({ volume }) => volume ?? NO_VOLUME),
  };
}

function facetsOf(stored: Stored['facets']): NefSet['facets'] {
  const list = new FaceList();
  for (const { cycles, mark } of stored) {
    const edges = cycles.flatMap((cycle) => cycle.map((tail, k) => [tail, cycle[(k + 1) % cycle.length]]));
    for (const [tail, head] of edges.sort((a, b) => a[0] - b[0] || a[1] - b[1])) list.addEdge(tail, head);
    list.endFace(0, mark);
  }
  const { starts, tails, heads, labels } = list.view();
  return {
    starts,
    tails,
    heads,
    marks: labels,
    sides: Int32Array.from(stored.flatMap(({ back, front }) => [back, front])),
  };
}

/** Throws if a part is missing or of the wrong kind. The checksum finds all else. */
function setOf({ labels, planes, volumes, vertices, edges, facets }: Stored): NefSet {
  const near = vertices.filter(({ drift }) => !drift);
  const exact = near.map((vertex) => vertex.exact && integersOf(vertex.exact));
  const positions = Float64Array.from(
    near.flatMap(({ at }, vertex) => at ?? nearestPoint(exact[vertex] as ExactPoint)),
  );
  const far = vertices
    .slice(near.length)
    .map(({ base, drift }) => ({ base: integersOf(base), drift: integersOf(drift) }));
  return {
    labels,
    points: exact.some(Boolean) ? { positions, exact } : { positions },
    ...(far.length > 0 && { frame: { points: far, planes: planes.map(integersOf) } }),
    vertices: markedItemsOf(vertices),
    edges: { ends: Int32Array.from(edges.flatMap(({ ends }) => ends)), ...markedItemsOf(edges) },
    facets: facetsOf(facets),
    volumes: Int32Array.from(volumes),
  };
}

function parsed(source: Source): Stored {
  let text = '';
  try {
    text = new TextDecoder().decode(source.text);
    return JSON.parse(text);
  } catch (error) {
    if (text === '')
      source.refuse({
        code: 'file-too-large',
        reason: 'A set of more than 512 MB cannot be read.',
        remedy: 'Save it in parts.',
      });
    const offset = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length);
    const place = `line ${text.slice(0, offset).split('\n').length}`;
    const isWhole = /\]\s*\}\s*$/.test(text);
    source.refuse(isWhole ? malformed('It is not valid JSON.', SAVE_AGAIN) : cutOff('The set ends too early.'), place);
  }
}

function checkedSet(stored: Stored): NefSet | undefined {
  try {
    const set = setOf(stored);
    return checksumOfSet(hashOfSet(set), set) === stored.checksum ? set : undefined;
  } catch {
    return undefined;
  }
}

export const setReader: Reader = {
  recognise: ({ head }) =>
    /^\s*\{/.test(head) && new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(head) ? 'certain' : 'no',
  read(source) {
    const stored = parsed(source);
    if (stored.version !== VERSION) {
      const reason = `It is a set of version ${JSON.stringify(stored.version)}, and this release reads version ${VERSION}.`;
      source.refuse({ code: 'unsupported-version', reason, remedy: 'Update Exact Mesh.' }, '"version"');
    }
    const changed = malformed(
      'The set does not fit its checksum, so it was changed or damaged after it was saved.',
      SAVE_AGAIN,
    );
    const set = checkedSet(stored) ?? source.refuse(changed, '"checksum"');
    const unit = typeof stored.unit === 'string' ? { unit: stored.unit } : {};
    return { mesh: emptyMesh(), set, ...unit, parts: [], warnings: [], dropped: [] };
  },
};
