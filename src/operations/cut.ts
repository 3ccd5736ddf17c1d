import { type Adjacency, adjacencyOf } from '../geometry/cells/adjacency';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { cutCells } from '../geometry/cut/cut-cells';
import { type CutFigures, figuresIn } from '../geometry/cut/cut-fields';
import { cutSolid } from '../geometry/cut/cut-solid';
import type { Grid } from '../geometry/mesh/grid';
import { type CellOutputReport, cellOutput, cellOutputRows } from './cell-output';
import { cutInputOf, gridOf, wallsOf } from './cut-input';
import { CUT_OPTIONS, type CutOptions, checkCutOptions, givenPlanes } from './cut-options';
import { type CutReport, countsOf, cutReportOf, describeCut, type MeshCounts } from './cut-report';
import { cutLayers } from './cut-view';
import { cutWarnings } from './cut-warnings';
import type { Operation } from './operation';

/** The figures and the adjacency have an entry for each cell of `cells`. */
export interface CutData extends CutFigures {
  /** With the figures as fields. If it lacks cells that are too thin for doubles, its field `piece` has the exact ids. */
  cells: CellMesh;
  adjacency: Adjacency;
  grid: Grid;
}

export const cut: Operation<CutOptions, CutReport & MeshCounts & CellOutputReport, CutData> = {
  name: 'cut',
  title: 'Cut into Cells',
  summary: 'A solid cut by a grid or by planes, as a mesh of polyhedral cells.',
  examples: [
    'cut part.stl --cells 10,10,10 -o cells.vtu',
    'cut part.stl --plane 1,0,0,-0.5 --plane 0,1,1,-1 -o pieces.vtu',
    'cut hull.stl --keep outside --bounds -2,-2,-2,4,2,2 --spacing 0.5 --merge-below 0.1 -o flow/case.foam',
  ],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: 'FILE...' },
  options: CUT_OPTIONS,
  saves: 'cutCells',
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    checkCutOptions(options);
    const solid = cutInputOf(inputs, options, context);
    const chosen = gridOf(solid, options, context.arena);
    const { grid } = chosen;
    const { keep, mergeBelow } = options;
    const walls = wallsOf(inputs, solid);
    const exact = cutSolid(solid.boundary, walls.labels, { grid, planes: givenPlanes(options), keep }, context);
    const result = cutCells(exact, { grid, wallNames: walls.names, mergeBelow }, context);
    const report = cutReportOf(result, solid, chosen, options);
    const planes = { fates: exact.cutters.fates, hits: result.hits };
    for (const warning of cutWarnings(solid.box, planes, options, report)) context.warn(warning);
    const { cells, product, report: stored } = cellOutput(result, context);
    return {
      report: { ...report, ...countsOf(cells), ...stored },
      data: {
        cells,
        ...figuresIn(cells.cellFields),
        grid,
        get adjacency() {
          return adjacencyOf(cells);
        },
      },
      product,
      layers: () => cutLayers(inputs, cells, grid, keep !== 'inside'),
    };
  },
  describe: (report) => [...describeCut(report), ...cellOutputRows(report)],
};
