/** Generated files, and ways to look at what was read from them. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { readMesh } from '../../src/formats';
import { LIMITS } from '../../src/formats/limits';
import { Arena } from '../../src/geometry/runtime/arena';
import { Refusal } from '../../src/geometry/runtime/problems';
import { tetrahedron } from '../support/shapes';

export const TETRAHEDRON = tetrahedron([0, 0, 0], [1.5, 0, 0], [0, 2, 0], [0, 0, -0.25]);

export const triples = (values) =>
  Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.subarray(3 * i, 3 * i + 3)));

/** The coordinates of each corner of each triangle: the surface, however its vertices are numbered. */
export const soup = ({ positions, triangles }) =>
  Array.from(triangles, (v: number) => Array.from(positions.subarray(3 * v, 3 * v + 3)));

const points = triples(TETRAHEDRON.positions).map((point) => point.join(' '));
const faces = triples(TETRAHEDRON.triangles);
const lines = (list) => list.map((line) => `${line}\n`).join('');
const countedBody = lines([...points, ...faces.map((face) => `3 ${face.join(' ')}`)]);

export const FACETS = lines(
  faces.flatMap((face) => [
    'facet normal 0 0 0',
    'outer loop',
    ...face.map((v: number) => `vertex ${points[v]}`),
    'endloop',
    'endfacet',
  ]),
);

/** The tetrahedron in each text format. */
export const TEXTS = {
  stl: `solid part\n${FACETS}endsolid part\n`,
  obj: lines([...points.map((p) => `v ${p}`), ...faces.map((face) => `f ${face.map((v: number) => v + 1).join(' ')}`)]),
  off: `OFF\n4 4 6\n${countedBody}`,
  ply: `ply
format ascii 1.0
element vertex 4
property float x
property float y
property float z
element face 4
property list uchar int vertex_indices
end_header
${countedBody}`,
};

export const bytesOf = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));

const arena = new Arena();

export const read = (content, name, folder?) => readMesh(Buffer.from(content), name, arena, folder);

export const warningCodes = (file) => file.warnings.map((warning) => warning.code);

/** What was read, or the details of the refusal. Any other error goes on. */
export function outcomeOf(content, name, folder?) {
  try {
    return read(content, name, folder);
  } catch (error) {
    if (error instanceof Refusal) return error.details;
    throw error;
  }
}

export function refusalOf(content, name, folder?) {
  const outcome = outcomeOf(content, name, folder);
  if ('mesh' in outcome) throw new Error(`${name} was not refused.`);
  return outcome;
}

export function withLimits(lowered, work) {
  const usual = { ...LIMITS };
  Object.assign(LIMITS, lowered);
  try {
    return work();
  } finally {
    Object.assign(LIMITS, usual);
  }
}

export function expectSoundOrRefused(content, name) {
  const outcome = outcomeOf(content, name);
  if (!('mesh' in outcome)) return expect(outcome.file).toBe(name);
  const { positions, triangles } = outcome.mesh;
  expect(positions.every(Number.isFinite)).toBe(true);
  expect([...triangles, ...(outcome.segments ?? [])].every((vertex) => 3 * vertex < positions.length)).toBe(true);
  expect(outcome.parts.every((part) => 3 * (part.firstTriangle + part.triangleCount) <= triangles.length)).toBe(true);
}

/** The bytes with a few stretches replaced by one of the words, or by noise. */
export function mutations(original, words) {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.oneof(fc.constantFrom(...words), fc.uint8Array({ maxLength: 3 })));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((bytes, [place, removed, inserted]) => {
      const at = place % (bytes.length || 1);
      return bytesOf(bytes.subarray(0, at), inserted, bytes.subarray(at + removed));
    }, Buffer.from(original)),
  );
}
