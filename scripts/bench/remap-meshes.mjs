/** A curved pipe with a slit, of the size of Kuprat and Mosso's, as tetrahedra and as hexahedra. */
import { cellMesh } from '../../dist/index.js';

/** As bits of x, y and z. A hexahedron has VTK's order, and its tetrahedra share its diagonal. */
const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];
const TETRAHEDRA = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** Through the wall, round the pipe and along its bend, each from 0 to 1. Its quads are flat. */
function place(wall, round, along) {
  const radius = 3 + 2 * wall;
  const turn = (0.02 + 1.96 * round) * Math.PI;
  const reach = 7 + radius * Math.cos(turn);
  const bend = (-along * Math.PI) / 2;
  return [reach * Math.cos(bend), reach * Math.sin(bend), radius * Math.sin(turn)];
}

/** `shake` moves the inner points by up to that share of a cell. The field is the paper's, 1 + sin z. */
function pipe(shape, sizes, scale, shake) {
  const [nx, ny, nz] = sizes.map((size) => Math.round(size * Math.cbrt(scale)));
  const pattern = shape === 'hexahedron' ? HEXAHEDRON : TETRAHEDRA;
  const positions = new Float64Array(3 * (nx + 1) * (ny + 1) * (nz + 1));
  const corners = new Uint32Array(pattern.length * nx * ny * nz);
  const shaken = (i, n, seed) => (i + (i > 0 && i < n ? shake * Math.sin(seed * seed) : 0)) / n;
  for (let k = 0, point = 0, at = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++, point++) {
        const seed = 3 * point;
        positions.set(place(shaken(i, nx, seed), shaken(j, ny, seed + 1), shaken(k, nz, seed + 2)), seed);
        if (i === nx || j === ny || k === nz) continue;
        for (const bits of pattern)
          corners[at++] = point + (bits & 1) + (nx + 1) * (((bits >> 1) & 1) + (ny + 1) * (bits >> 2));
      }
    }
  }
  const size = shape === 'hexahedron' ? 8 : 4;
  const values = new Float64Array(corners.length / size);
  for (let cell = 0; cell < values.length; cell++) values[cell] = 1 + Math.sin(positions[3 * corners[size * cell] + 2]);
  const cellFields = size === 4 ? [{ name: 'f', components: 1, values }] : [];
  return { ...cellMesh({ positions, blocks: [{ shape, corners }], cellFields }), corners };
}

/** The source and the target, each with its `cells` and their `corners`. */
export function pipes(scale, warped) {
  return [pipe('tetrahedron', [7, 88, 38], scale, 0.15), pipe('hexahedron', [8, 108, 49], scale, warped ? 0.1 : 0)];
}
