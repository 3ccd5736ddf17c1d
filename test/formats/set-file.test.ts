import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readMesh } from '../../src/formats';
import { hashOfSet } from '../../src/formats/set-hash';
import { run } from '../support/run-in-process';
import { box } from '../support/shapes';

const cube = box([0, 0, 0], [1, 1, 1]);

/** Users keep such files and hashes, so neither may be made again to pass. */
const VERSION_1 = [
  {
    name: 'labelled-v1.nefset',
    expression: 'steel: rotate(a,0,0,1,30); rubber: move(a,1/3,0,0) - move(a,1,0.5,0.5)',
    hash: '37438482d24ba7e755d23b42d174c6396fb52fa99499597adbe982e521813e93',
    figures: {
      bounded: true,
      closed: false,
      labels: [{ name: 'rubber' }, { name: 'steel', volume: expect.closeTo(1, 14) }],
    },
  },
  {
    name: 'unbounded-v1.nefset',
    expression:
      'a - halfspace(1,1,1,-1/3) | halfspace(0,0,1,1) | boundary(halfspace(1,0,0,-2)) & boundary(halfspace(0,1,0,0))',
    hash: '2306c9a3a537bc6f104caa6510668b72ec0a66ad6f4b96313a55e82f58e860d3',
    figures: { bounded: false, facets: 8, wires: 1, wireLength: null, excluded: { facets: 1, edges: 3, vertices: 3 } },
  },
];

test.each(VERSION_1)('$name opens, and is still the set of its expression', ({ name, expression, hash, figures }) => {
  const { set } = readMesh(readFileSync(new URL(`fixtures/${name}`, import.meta.url)), name);
  expect(hashOfSet(set)).toBe(hash);
  expect(run('set', [{ set }]).report).toMatchObject({ hash, ...figures });
  expect(run('set', [cube], { expression, angleTolerance: 0.1 }).report.hash).toBe(hash);
});
