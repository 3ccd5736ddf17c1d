/** Generated files, and ways to look at what was read from them. */
import { readMesh } from '../../src/formats';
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

export const read = (content, name) => readMesh(Buffer.from(content), name, arena);

export const warningCodes = (file) => file.warnings.map((warning) => warning.code);

export function refusalOf(content, name) {
  try {
    read(content, name);
  } catch (error) {
    if (error instanceof Refusal) return error.details;
    throw error;
  }
  throw new Error(`${name} was not refused.`);
}
