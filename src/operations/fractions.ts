import { dataOf, fieldsOf } from './fractions-fields';
import {
  type CellFractionsData,
  type CellFractionsReport,
  describeCellFractions,
  fractionsOnCells,
} from './fractions-on';
import {
  checkFractionsOptions,
  checkNoGridOptions,
  FRACTIONS_OPTIONS,
  type FractionsOptions,
  GRID_OPTIONS,
} from './fractions-options';
import { reportOf } from './fractions-report';
import { describeFractions } from './fractions-rows';
import { runFractions } from './fractions-run';
import type { FractionsData, FractionsReport } from './fractions-types';
import { fractionsView } from './fractions-view';
import { fractionsWarnings } from './fractions-warnings';
import type { Operation } from './operation';

export const fractions: Operation<
  FractionsOptions,
  FractionsReport | CellFractionsReport,
  FractionsData | CellFractionsData
> = {
  name: 'fractions',
  title: 'Volume Fractions',
  summary: 'Finds the share of each cell and face of a grid, an octree or any cell mesh that lies inside the solids.',
  examples: [
    'fractions part.stl --cells 64,64,32 -o part.vti',
    'fractions part.stl@scale=0.001 --spacing 0.01 --bounds -1,-1,0,1,1,0.5 --no-faces -o alpha.csv',
    'fractions hull.stl --refine 3 --moments -o hull.vtu',
    'fractions steel.stl water.stl --materials --cells 80,80,40 --grading 1,1,5 -o phases.vtr',
    'fractions sphere:0,0,0,0.3 --on duct.msh -o drop.vtu',
  ],
  inputs: { min: 1, max: Infinity, usage: 'FILE...' },
  options: FRACTIONS_OPTIONS,
  saves: 'grid',
  savesInstead: { kind: 'filledCells', flags: ['on'] },
  cellMeshOption: 'on',
  gridOptions: [...GRID_OPTIONS, 'method'],
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    if (options.on) {
      checkNoGridOptions(options);
      return fractionsOnCells(inputs, options, context);
    }
    checkFractionsOptions(options);
    const run = runFractions(inputs, options, context);
    const report = reportOf(run);
    for (const warning of fractionsWarnings(run.box, options, report)) context.warn(warning);

    const groups = fieldsOf(run, context);
    const fields = [...groups.shares, ...groups.materials, ...groups.moments];
    return {
      report,
      data: dataOf(run, groups, context),
      product: { kind: 'grid', ...run.cells, fields },
      ...fractionsView({
        ...run.cells,
        inputs,
        solid: run.solid.mesh,
        report,
        fields,
        valuesAt: (index) => fields.map((field) => field.at(index)),
        materials: run.materials?.map(({ name, solid }, m) => ({
          name,
          solid: solid.mesh,
          field: groups.materials[m],
        })),
        wetted: run.wetted,
      }),
    };
  },
  describe: (report) => ('cellCount' in report ? describeCellFractions(report) : describeFractions(report)),
};
