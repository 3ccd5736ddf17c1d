import { checkMappedName } from '../formats/mapped-cells';
import { type StoredMatrix, stampOf } from '../formats/matrix-market';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { checkGridRequest, parsePiece } from '../geometry/fractions/grid-request';
import type { OverlapMatrix } from '../geometry/overlap/overlap-matrix';
import type { Transfer } from '../geometry/remap/transfer';
import type { Operation } from './operation';
import { remapInputs } from './remap-inputs';
import { remapLayers } from './remap-layers';
import { REMAP_OPTIONS, type RemapOptions } from './remap-options';
import { describeRemap, type RemapReport, reportOf } from './remap-report';
import { type RemapRun, resultOf, runRemap } from './remap-run';
import { remapWarnings } from './remap-warnings';

export interface RemapData {
  /** The target, or its piece, with the mapped fields and the coverage. */
  cells: CellMesh;
  /** A row for each of those cells, and a column for each of the source's. */
  matrix: OverlapMatrix;
}

function matrixOf({ overlaps: { rowStarts, columns, volumes } }: Transfer): OverlapMatrix {
  return { rowStarts, columns, volumes };
}

function storedMatrixOf({ source, target, transfers: { cells, points } }: RemapRun): StoredMatrix {
  const stamps = { source: stampOf(source.cells), target: stampOf(target.cells) };
  return { ...stamps, cells: matrixOf(cells), points: points && matrixOf(points) };
}

export const remap: Operation<RemapOptions, RemapReport, RemapData> = {
  name: 'remap',
  title: 'Remap Fields',
  summary: 'Maps the fields of one cell mesh onto another, or onto a grid, and keeps their integrals.',
  examples: [
    'remap coarse.vtu fine.msh -o mapped.vtu',
    'remap flow.vtu duct.msh --field alpha --mode average --fill 0 -o duct/case.foam',
    'remap flow.vtu --cells 16,16,8 -o samples.vti',
    'remap coarse.vtu fine.msh -o overlaps.mtx',
    'remap coarse.vtu fine.msh --piece 3/8 -o mapped.pvtu',
  ],
  inputs: { min: 1, max: 3, usage: 'SOURCE [TARGET] [MATRIX.mtx]', takesMatrix: true },
  options: REMAP_OPTIONS,
  saves: 'mappedCells',
  cellMeshes: 'cellsAlone',
  run(inputs, options, context) {
    checkGridRequest(options);
    const given = remapInputs(inputs, options);
    const { grid } = given.target;
    if (context.save) checkMappedName(context.save.name, { grid, piece: parsePiece(options.piece ?? '1/1') });
    const run = runRemap(given, options, context);
    const report = reportOf(run);
    for (const warning of remapWarnings(run, report, context)) context.warn(warning);
    const cells = resultOf(run);
    return {
      report,
      data: { cells, matrix: matrixOf(run.transfers.cells) },
      product: { kind: 'mappedCells', cells, grid, piece: run.piece, matrix: () => storedMatrixOf(run) },
      layers: () => remapLayers(run, cells),
    };
  },
  describe: describeRemap,
};
