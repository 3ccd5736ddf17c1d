import { expect, test } from 'vitest';
import { writeCells } from '../../src/formats';
import { rectilinearPositions } from '../../src/formats/vtk/grids';
import { structuredCells } from '../../src/geometry/cells/structured';
import { encode } from '../../src/operations/encode';
import { findOperation } from '../../src/operations/list';
import { savedKind } from '../../src/operations/options';

const field = (name, components, ...values) => ({ name, components, values: Float64Array.from(values) });
const planes = [Float64Array.of(0, 1, 2), Float64Array.of(0, 1), Float64Array.of(0, 1)];
const twoCells = (data) => structuredCells(rectilinearPositions(planes), [3, 2, 2], data).cells;
const textOf = (pieces) => Buffer.concat(pieces).toString();

test('a table has a row for each cell and a column for each component', () => {
  const cells = twoCells({ cellFields: [field('p', 1, 0.1, NaN), field('U', 2, 1, -2, 3e-20, 4)] });
  expect(textOf(writeCells('a.csv', cells).pieces)).toBe('cell,p,U:0,U:1\n0,0.1,1,-2\n1,NaN,3e-20,4\n');
});

test('names stay text and distinct, and values on points are missed aloud', () => {
  const cellFields = ['=1+1', 'a,"b"', 'cell'].map((name) => field(name, 1, 1, 2));
  const { pieces, warnings } = writeCells(
    'a.csv',
    twoCells({ cellFields, pointFields: [field('T', 1, ...Array(12).fill(0))] }),
  );
  expect(textOf(pieces).split('\n')[0]).toBe(`cell,'=1+1,"a,""b""",cell (2)`);
  expect(warnings).toEqual([{ code: 'point-fields-dropped', message: expect.stringContaining('"T"') }]);
});

test('a table goes to the spool if there is one', () => {
  const filled = {};
  const disk = { fill: (path, pieces) => Object.assign(filled, { [path]: textOf(pieces) }) };
  const { pieces } = encode({ kind: 'cells', cells: twoCells() }, { name: 'a.csv', spool: 's' }, undefined, disk);
  expect([pieces, filled]).toEqual([[], { s: 'cell\n0\n1\n' }]);
});

test('convert offers no table, which would lose the mesh', () => {
  expect(savedKind(findOperation('convert'), {}, 'a.csv')).toBe('surface');
});
