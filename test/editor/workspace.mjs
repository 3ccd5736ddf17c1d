/** The folder that the editor tests open: the samples, and files whose right answers are known. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const QUADS = ['0 2 3 1', '4 5 7 6', '0 1 5 4', '2 6 7 3', '0 4 6 2', '1 3 7 5'];

/** OBJ text, with relative indices so that boxes can follow one another. */
export function box(low, high, quads = QUADS) {
  const corner = (i) => [0, 1, 2].map((axis) => ((i >> axis) & 1 ? high : low)[axis]);
  const vertices = Array.from({ length: 8 }, (_, i) => `v ${corner(i).join(' ')}\n`);
  return [...vertices, ...quads.map((quad) => `f ${quad.replace(/\d/g, (i) => i - 8)}\n`)].join('');
}

/** Plates that all cross: their union has tens of millions of corners, so it runs until it is cancelled. */
function tangle() {
  const plates = 200;
  return [0, 1, 2]
    .flatMap((axis) =>
      Array.from({ length: plates }, (_, i) =>
        box([-1, -1, -1].with(axis, 2 * i), [2 * plates, 2 * plates, 2 * plates].with(axis, 2 * i + 1)),
      ),
    )
    .join('');
}

/** Markup that would load a picture, were it not kept as text. */
export const HOSTILE_NAME = '<img src=x>$(zap)';

/** 3³ cells. `core` is 1 in the middle cell alone, `flow` turns and slows there, and the third field's top layer is NaN. */
function block() {
  const each = (value) => Array.from({ length: 27 }, (_, cell) => value(cell)).join('\n');
  return `# vtk DataFile Version 3.0
block
ASCII
DATASET STRUCTURED_POINTS
DIMENSIONS 4 4 4
ORIGIN 0 0 0
SPACING 1 1 1
CELL_DATA 27
SCALARS core double
LOOKUP_TABLE default
${each((cell) => Number(cell === 13))}
VECTORS flow double
${each((cell) => (cell === 13 ? '0 1e-30 0' : '2e-30 0 0'))}
SCALARS ${HOSTILE_NAME.replace(' ', '%20')} double
LOOKUP_TABLE default
${each((cell) => (cell < 18 ? 101325 : 'nan'))}
`;
}

/** A row of 300 boxes, each a named part. */
function parts() {
  const names = Array.from({ length: 300 }, (_, i) => (i === 0 ? HOSTILE_NAME : `box-${i}`));
  const corner = (i, size) => [2 * (i % 20) + size, 2 * Math.floor(i / 20) + size, size];
  return names.map((name, i) => `o ${name}\n${box(corner(i, 0), corner(i, 1.5))}`).join('');
}

/** Parts that share a face, an edge, a corner and a volume. */
export function assembly(firstName = 'base') {
  const boxes = [
    [firstName, [0, 0, 0], [8, 6, 1]],
    ['post', [1, 1, 1], [3, 3, 4]],
    ['rail', [8, 1, 1], [9, 5, 2]],
    ['knob', [3, 3, 4], [4.5, 4.5, 5.5]],
    ['pin', [5, 2, -1], [6, 3, 3]],
  ];
  return boxes.map(([name, low, high]) => `o ${name}\n${box(low, high)}`).join('');
}

export function makeWorkspace(folder) {
  mkdirSync(folder, { recursive: true });
  cpSync(new URL('../../media/samples', import.meta.url), folder, { recursive: true });
  const files = {
    // 4³ and 3³, with 2³ in common.
    'large.obj': box([0, 0, 0], [4, 4, 4]),
    'built.obj': box([0, 0, 0], [4, 4, 4]),
    'small.obj': box([2, -1, 2], [5, 2, 5]),
    'open.obj': box([0, 0, 0], [4, 4, 4], QUADS.slice(1)),
    'damaged.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n',
    'cloud.obj': box([0, 0, 0], [1, 1, 1], []),
    'block.vtk': block(),
    'parts.obj': parts(),
    'points.csv': 'x,y,z\n0,0,0\n1,0,0\n0,2,0\n0,0,3\n',
    'tangle.obj': tangle(),
    'GEAR.STL.GZ': gzipSync(readFileSync(join(folder, 'gear.stl'))),
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}
