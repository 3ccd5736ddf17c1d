import { expect, test } from 'vitest';
import { readMesh } from '../../../src/formats';
import { writeSet } from '../../../src/formats/set-file';
import { caseOf, latticeCorners, randomSource, subdivided } from '../../support/degenerate-cases';
import { run } from '../../support/run-in-process';
import { exactOf, expressionOf, locatorOf, midpoint, operandsOf, verticesOf } from '../../support/set-oracle';
import { box, insideOut } from '../../support/shapes';

const FIRST = Number(process.env.EXACT_MESH_FIRST_SEED ?? 0);
const MORE = Number(process.env.EXACT_MESH_SEED_FACTOR ?? 1);

const setOf = (expression, meshes) => run('set', meshes, { expression });
const hashOf = (expression, meshes) => setOf(expression, meshes).report.hash;
const countsOf = ({ vertices, edges, facets, volumes }) => [vertices, edges, facets, volumes];
const reopened = (set) => readMesh(Buffer.concat(writeSet(set)), 'saved.nefset');

function forSeeds(count, operandCount, check) {
  for (let seed = FIRST; seed < FIRST + MORE * count; seed++) {
    const random = randomSource(seed);
    const operands = operandsOf(random, operandCount);
    try {
      check(
        random,
        operands,
        operands.map(({ mesh }) => mesh),
      );
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

test('points on vertices, edges, facets and in volumes belong just where the expression holds', () => {
  const seen = [0, 0, 0, 0];
  forSeeds(60, 4, (random, operands, meshes) => {
    const { text, has } = expressionOf(random, operands);
    const { set } = setOf(text, meshes);
    const locate = locatorOf(set);
    const corners = verticesOf(setOf(operands.map((operand) => operand.text).join(' ^ '), meshes).set);
    const near = corners.filter((p) => p.every((x) => x < 10n ** 6n * p[3] && -x < 10n ** 6n * p[3]));
    const lattice = Array.from({ length: 30 }, () => exactOf([0, 1, 2].map(() => random.below(11) / 2 - 1)));
    const points = [...near, ...lattice];
    for (let k = 0; k < 120; k++)
      points.push(midpoint(random.pick(points), random.pick(k < 80 && near.length ? near : points)));
    for (const point of points) {
      const { dimension, mark } = locate(point);
      seen[dimension]++;
      if (mark !== +has(point)) throw new Error(`${text} is wrong at ${point}, in dimension ${dimension}`);
    }
  });
  expect(Math.min(...seen)).toBeGreaterThan(200);
});

test('the laws of sets hold as equal hashes', () => {
  const empty = hashOf('a - a', [box([0, 0, 0], [1, 1, 1])]);
  forSeeds(20, 4, (random, operands, meshes) => {
    const [x, y] = [operands.slice(0, 2), operands.slice(2)].map((part) => expressionOf(random, part).text);
    const same = (left, right) => expect(hashOf(left, meshes), `${left} == ${right}`).toBe(hashOf(right, meshes));
    same(`!(${x} | ${y})`, `!${x} & !${y}`);
    same(`!(${x} & ${y})`, `!${y} | !${x}`);
    same(`!!${x}`, x);
    same(`${x} ^ ${y} ^ ${y}`, x);
    same(`closure(${x} | ${y})`, `closure(${x}) | closure(${y})`);
    expect(hashOf(`${x} ^ ${x}`, meshes)).toBe(empty);
  });
});

test('hashes differ whenever the sets do', () => {
  forSeeds(30, 3, (random, operands, meshes) => {
    const [x, y] = [0, 1].map(() => expressionOf(random, operands).text);
    expect(hashOf(x, meshes) === hashOf(y, meshes)).toBe(setOf(`${x} == ${y}`, meshes).report.holds);
  });
});

test('the hash does not depend on triangles, their order or their direction', () => {
  forSeeds(30, 3, (random, operands, meshes) => {
    const { text } = expressionOf(random, operands);
    const others = meshes.map((mesh) => (mesh.triangles.length > 0 ? insideOut(subdivided(mesh)) : mesh));
    expect(hashOf(text, others)).toBe(hashOf(text, meshes));
  });
});

test('a turn keeps the counts, and turning a saved set back gives the first hash', () => {
  forSeeds(30, 3, (random, operands, meshes) => {
    const { text } = expressionOf(random, operands);
    const [axis, angle] = [[1, random.below(3), random.below(3)], random.pick([0.01, 30, 90, 120, 200])];
    const { report } = setOf(text, meshes);
    const turned = setOf(`move(rotate(${text}, ${axis}, ${angle}), 1/3, 0.1, 7)`, meshes);
    expect(countsOf(turned.report)).toEqual(countsOf(report));
    expect(hashOf(`rotate(move(a, -1/3, -0.1, -7), ${axis}, ${-angle})`, [reopened(turned.set)])).toBe(report.hash);
  });
});

test('saved sets, as operands, give what their expressions give', () => {
  forSeeds(30, 5, (random, operands, meshes) => {
    const [x, y] = [operands.slice(0, 3), operands.slice(3)].map((part) => expressionOf(random, part).text);
    const operator = random.pick(['|', '&', '-', '^']);
    const saved = [x, y].map((text) => reopened(setOf(text, meshes).set));
    expect(hashOf(`a ${operator} b`, saved)).toBe(hashOf(`${x} ${operator} ${y}`, meshes));
  });
});

test('folded, glued and nearly flush shells have the volumes that the Booleans give, turned or not', () => {
  forSeeds(40, 0, (random) => {
    const meshes = caseOf(random).slice(0, 2);
    const expression = `a ${random.pick(['|', '&', '-', '^'])} b`;
    const { volume } = run('csg', meshes, { expression }).report;
    const [plain, turned] = [expression, `rotate(${expression}, 1, 2, 3, 1e-7)`].map(
      (text) => setOf(text, meshes).report,
    );
    expect(countsOf(turned)).toEqual(countsOf(plain));
    for (const report of [plain, turned]) expect(Math.abs(report.volume - volume)).toBeLessThanOrEqual(1e-13 * volume);
  });
});

test('labels survive saving, and each is what those before it leave', () => {
  forSeeds(15, 3, (_, [x, y, z], meshes) => {
    const { report, set } = setOf(`steel: ${x.text}; rubber: ${y.text}; air: ${z.text}`, meshes);
    expect(hashOf('a', [reopened(set)])).toBe(report.hash);
    if (set.labels.includes('rubber'))
      expect(hashOf('a[rubber]', [{ set }])).toBe(hashOf(`${y.text} - ${x.text}`, meshes));
  });
});

test('interior, closure and boundary of lattice boxes agree with the cubes, squares, edges and points of the lattice', () => {
  // An item has doubled coordinates, which are odd along the axes that it extends on.
  const range = [-1, 0, 1, 2, 3, 4, 5, 6, 7];
  const items = range.flatMap((x) => range.flatMap((y) => range.map((z) => [x, y, z])));
  const near = (x) => (x % 2 ? [x] : [x - 1, x, x + 1]);
  const star = ([x, y, z]) => near(x).flatMap((i) => near(y).flatMap((j) => near(z).map((k) => [i, j, k])));
  const closure = (has) => (item) => star(item).some(has);
  const interior = (has) => (item) => star(item).every(has);
  const functions = {
    closure,
    interior,
    exterior: (has) => (item) => !closure(has)(item),
    boundary: (has) => (item) => closure(has)(item) && !interior(has)(item),
    regularize: (has) => closure(interior(has)),
  };
  for (let seed = 0; seed < 15; seed++) {
    const random = randomSource(seed);
    const corners = [0, 1, 2, 3].map(() => latticeCorners(random, 3));
    const boxes = corners.map(([low, high], k) => ({
      text: 'abcd'[k],
      has: (item) => item.every((x, axis) => 2 * low[axis] <= x && x <= 2 * high[axis]),
    }));
    const applied = ({ text, has }, name) => ({ text: `${name}(${text})`, has: functions[name](has) });
    const names = Object.keys(functions);
    const inner = applied(expressionOf(random, boxes.slice(1)), random.pick(names));
    const { text, has } = applied(expressionOf(random, [boxes[0], inner]), names[seed % 5]);
    const locate = locatorOf(
      setOf(
        text,
        corners.map((pair) => box(...pair)),
      ).set,
    );
    expect(
      items.filter((item) => locate([...item.map(BigInt), 2n]).mark !== +has(item)),
      text,
    ).toEqual([]);
  }
});
