/** How a result of `fractions` is drawn. */
import type { Chart } from './charts';
import { figure } from './figures';
import type { FractionsReport, FractionsResult, ReportedCell } from './fractions-types';
import type { CellDetails, CellQuantity, CellsLayer, Layer } from './layers';
import type { Outcome } from './operation';

function betasOf({ fields, valuesAt }: FractionsResult, cells: Uint32Array): CellQuantity[] {
  const first = fields.findIndex(({ name }) => name === 'beta_x0');
  if (first < 0) return [];
  const betas = [...'xyz'].map((name) => ({
    label: `beta_${name}0, ${name}1`,
    size: 2,
    values: new Float64Array(2 * cells.length),
    followsShare: true,
  }));
  for (let place = 0; place < cells.length; place++) {
    const values = valuesAt(cells[place]);
    for (let face = 0; face < 6; face++) betas[face >> 1].values[2 * place + (face & 1)] = values[first + face];
  }
  return betas;
}

function detailsOf(result: FractionsResult): CellDetails {
  const { cells, centroids, areas, normals } = result.wetted();
  const quantities = [
    ...betasOf(result, cells),
    { label: 'Centroid', size: 3, values: centroids },
    { label: 'Wetted area', size: 1, values: areas },
    { label: 'Mean normal', size: 3, values: normals },
  ];
  return { cells, quantities, centroids, normals, solids: (result.materials ?? [result]).map(({ solid }) => solid) };
}

function cellsLayer(result: FractionsResult): CellsLayer {
  const { grid, octree, fields, materials, report } = result;
  return {
    kind: 'cells',
    name: 'Cells',
    role: 'result',
    grid,
    octree,
    firstLayer: report.piece?.firstLayer,
    field: fields[0],
    materials: materials?.map(({ field }) => field),
    details: detailsOf(result),
  };
}

function chartsOf({ cutCells, histogram, smallestCutCells: { solid, open } }: FractionsReport): Chart[] {
  if (cutCells === 0) return [];
  const entry = ({ index, cell }: ReportedCell, share: number) => ({
    cell: index,
    label: cell.join(', '),
    value: figure(Number(share.toPrecision(3))),
  });
  return [
    { kind: 'histogram', title: 'Cut cells by alpha', xLabel: 'alpha', yLabel: 'cells', ...histogram },
    {
      kind: 'cellLists',
      title: 'Smallest cut cells',
      lists: [
        { title: 'Solid share', entries: solid.map((cell) => entry(cell, cell.alpha)) },
        { title: 'Open share', entries: open.map((cell) => entry(cell, 1 - cell.alpha)) },
      ],
    },
  ];
}

export function fractionsView(result: FractionsResult): Omit<Outcome<unknown, unknown>, 'report' | 'data' | 'product'> {
  return {
    layers: () => [
      ...result.inputs.map(({ name, mesh }): Layer => ({ kind: 'surface', name, role: 'input', mesh })),
      cellsLayer(result),
    ],
    charts: () => chartsOf(result.report),
  };
}
