import { cellVolumes } from '../../src/geometry/cells/cell-volumes';
import { field, seeded } from '../support/cell-meshes';
import { run } from '../support/run-in-process';

export const MODES = ['raw', 'conservative', 'average'];

export const remap = (source, target, options) => run('remap', target ? [source, target] : [source], options);

export const withFields = (cells, ...cellFields) => ({ ...cells, cellFields });

/** From 1 to 2. */
export function noise(name, count, seed = 1, components = 1) {
  const random = seeded(seed);
  return field(
    name,
    Array.from({ length: components * count }, () => 1 + random()),
    components,
  );
}

export const withNoise = (cells) => ({
  ...cells,
  cellFields: [noise('f', cells.cellCount)],
  pointFields: [noise('g', cells.positions.length / 3, 2, 3)],
});

export const valuesOf = (cells, name) => [
  ...[...cells.cellFields, ...cells.pointFields].find((each) => each.name === name).values,
];

/** With volumes that owe nothing to the clipper. */
export function integralOf(cells, name) {
  const values = valuesOf(cells, name);
  return cellVolumes(cells).reduce((sum, volume, cell) => sum + volume * (values[cell] || 0), 0);
}

export const relativeError = (found, wanted) => Math.abs(found / wanted - 1);
