/** How a result of `fractions` is drawn. */
import type { FractionsResult } from './fractions-types';
import type { Layer } from './layers';
import type { Outcome } from './operation';

export function fractionsView(result: FractionsResult): Omit<Outcome<unknown, unknown>, 'report' | 'data' | 'product'> {
  const { inputs, grid, octree, fields } = result;
  return {
    layers: () => [
      ...inputs.map(({ name, mesh }): Layer => ({ kind: 'surface', name, role: 'input', mesh })),
      ...(octree ? [] : [{ kind: 'cells', name: 'Cells', role: 'result', grid, field: fields[0] } satisfies Layer]),
    ],
  };
}
