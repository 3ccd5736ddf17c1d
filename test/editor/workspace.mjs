/** The folder that the editor tests open: the samples, and files whose right answers are known. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const QUADS = ['0 2 3 1', '4 5 7 6', '0 1 5 4', '2 6 7 3', '0 4 6 2', '1 3 7 5'];

/** OBJ text, with relative indices so that boxes can follow one another. */
function box(low, high, quads = QUADS) {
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

export function makeWorkspace(folder) {
  mkdirSync(folder, { recursive: true });
  cpSync(new URL('../../media/samples', import.meta.url), folder, { recursive: true });
  const files = {
    // 4³ and 3³, with 2³ in common.
    'large.obj': box([0, 0, 0], [4, 4, 4]),
    'small.obj': box([2, -1, 2], [5, 2, 5]),
    'open.obj': box([0, 0, 0], [4, 4, 4], QUADS.slice(1)),
    'damaged.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n',
    'cloud.obj': box([0, 0, 0], [1, 1, 1], []),
    'tangle.obj': tangle(),
    'GEAR.STL.GZ': gzipSync(readFileSync(join(folder, 'gear.stl'))),
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}
