import { expect, test } from 'vitest';
import { layersAsRead } from '../../src/operations/view';
import { box } from '../support/shapes';

const mesh = box([0, 0, 0], [1, 1, 1]);
const part = (name, firstTriangle, triangleCount) => ({ name, firstTriangle, triangleCount });
const classesOf = (...parts) => layersAsRead({ name: 'box', mesh, parts })[0].classes;

test('runs of one name are one class, and triangles in no part have a class too', () => {
  const { names, ids } = classesOf(part('__proto__', 0, 2), part('lid', 2, 4), part('__proto__', 8, 4));
  expect(names).toEqual(['__proto__', 'lid', '(no name)']);
  expect(ids.join('')).toBe('001111220000');
});

test('a surface that is all one part has no classes', () => {
  expect([classesOf(), classesOf(part('all', 0, 12), part('empty', 12, 0))]).toEqual([undefined, undefined]);
});
