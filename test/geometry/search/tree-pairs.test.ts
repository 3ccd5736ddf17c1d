import { describe, expect, it, vi } from 'vitest';
import { searchOperands } from '../../../src/geometry/arrangement/arrangement';
import { APART, contactOf } from '../../../src/geometry/arrangement/contact';
import { CONTACT_SIZE } from '../../../src/geometry/arrangement/find-contacts';
import { soupOf } from '../../../src/geometry/arrangement/soup';
import { filteredSides } from '../../../src/geometry/exact/triangle-sides';
import { singleThreadContext } from '../../../src/geometry/runtime/context';
import { itemsBelow } from '../../../src/geometry/search/box-tree';
import { SlantedBoxes } from '../../../src/geometry/search/slanted-boxes';
import { PairWalker, refinePairs, rootPairs } from '../../../src/geometry/search/tree-pairs';
import { randomSource, turned } from '../../support/degenerate-cases';
import { revolved } from '../../support/round-shapes';
import { box, joined, mapped, sphere } from '../../support/shapes';

const rod = (sides) =>
  revolved(
    [
      [0, 0],
      [1, 0],
      [1, 64],
      [0, 64],
    ],
    sides,
  );

const key = (t, u) => `${Math.min(t, u)} ${Math.max(t, u)}`;

function searched(meshes) {
  const context = singleThreadContext();
  const soup = soupOf(meshes, context.arena);
  const withItself = meshes.map(() => true);
  return { soup, withItself, ...searchOperands(soup, withItself, context) };
}

function expectEveryContact({ soup, contacts }) {
  const all = [];
  for (let t = 0; t < soup.facings.length; t++) {
    for (let u = 0; u < t; u++) {
      if (contactOf(soup, t, u, filteredSides(soup.positions, soup.triangles, t, u, 0)) !== APART) all.push(key(t, u));
    }
  }
  const found = [];
  for (let at = 0; at < contacts.length; at += CONTACT_SIZE) found.push(key(contacts[at], contacts[at + 1]));
  expect(all.length).toBeGreaterThan(0);
  expect(found.sort()).toEqual(all.sort());
}

describe('the search for contacts finds what a test of all pairs finds', () => {
  it.each([0, 1, 2, 3, 4, 5])('on slanted rods that cross, touch and nearly coincide, seed %i', (seed) => {
    const { real, pick } = randomSource(seed);
    const tube = rod(60);
    const rods = [
      tube,
      turned(tube, [0, 0, 1], pick([1e-15, 1e-9, 0.01])),
      mapped(tube, (x, y, z) => [x + 2, y, z]),
      turned(tube, [1, 0, 0], real(), [0, 0, 32]),
    ];
    const [scale, shift] = [pick([1e-100, 1, 1e100]), pick([0, 1e9])];
    const axis = [real(), real(), real()];
    const placed = rods.map((mesh) => mapped(turned(mesh, axis, 1), (...p) => p.map((x) => (x + shift) * scale)));
    expectEveryContact(searched(placed));
  });

  it('on small parts that lie very far apart', () => {
    const ball = sphere([0, 0, 0], 1, 4);
    const pair = (x0) => joined(...[0, 0.5].map((step) => mapped(ball, (x, y, z) => [x + x0 + step, y, z])));
    const search = searched([pair(0), pair(2 ** 40)]);
    expect(search.forest.ruler.marks).toBeDefined();
    expectEveryContact(search);
  });
});

it('visits a bounded number of pairs for each triangle of a slanted rod with fans for ends', () => {
  const { soup, forest, withItself } = searched([turned(rod(2000), [1, 2, 3], 0.7)]);
  let pairs = 0;
  const visit = (_pairs, count) => {
    pairs += count;
  };
  new PairWalker(soup, forest, { visit }).walkAll(rootPairs(forest, withItself), 1);
  // Upright boxes alone give over a thousand.
  expect(pairs / soup.facings.length).toBeLessThan(60);
});

it('visits pairs in proportion to the shells of a turned nest of cubes', () => {
  const pairsAmong = (count) => {
    const cubes = Array.from({ length: count }, (_, i) => box([-i - 1, -i - 1, -i - 1], [i + 1, i + 1, i + 1]));
    const { soup, forest, withItself } = searched([turned(joined(...cubes), [1, 2, 3], 0.7)]);
    let pairs = 0;
    const visit = (_pairs, found) => {
      pairs += found;
    };
    new PairWalker(soup, forest, { visit }).walkAll(rootPairs(forest, withItself), 1);
    return pairs;
  };
  // All pairs would be sixteen times as many.
  expect(pairsAmong(800) / pairsAmong(200)).toBeLessThan(6);
});

describe('a mesh that is much finer in one place', () => {
  const uneven = () => joined(sphere([0, 0, 0], 1, 40), sphere([2.1, 0.3, 0.2], 0.001, 60));

  it('is shared among threads in small parts', () => {
    const { forest, withItself } = searched([uneven()]);
    const pairs = refinePairs(forest, rootPairs(forest, withItself), 256);
    const sizes = Array.from(pairs, (node) => itemsBelow(forest, node).length);
    const largest = Math.max(...sizes.map((size, i) => Math.min(size, sizes[i ^ 1])));
    expect(largest).toBeLessThanOrEqual(forest.items.length / 64);
  });

  it('gets few closer looks, even in a part of the search that is far over its share', () => {
    const { soup, forest, withItself } = searched([uneven()]);
    const looks = vi.spyOn(SlantedBoxes.prototype, 'apart');
    new PairWalker(soup, forest, { visit() {} }).walkAll(rootPairs(forest, withItself), 0);
    expect(looks.mock.calls.length).toBeLessThan(forest.items.length / 2);
    looks.mockRestore();
  });
});
