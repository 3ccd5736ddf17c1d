import { triangleOfPlane } from '../geometry/arrangement/faces';
import { boundaryOf } from '../geometry/boolean/boundary';
import { inAny } from '../geometry/boolean/rules';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { cutCells } from '../geometry/cut/cut-cells';
import { cutSolid } from '../geometry/cut/cut-solid';
import { chooseGrid } from '../geometry/fractions/choose-grid';
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { sumOf } from '../geometry/runtime/sum';
import { type CellOutputReport, cellOutput, cellOutputRows } from './cell-output';
import { CUT_OPTIONS, type CutOptions, checkCutOptions, givenPlanes } from './cut-options';
import { count, figure } from './figures';
import type { Operation } from './operation';
import { rememberedArrangement } from './solid-input';
import { inputLayers } from './solid-output';

export interface CutReport extends CellOutputReport {
  cells: number;
  volume: number;
}

export const cut: Operation<CutOptions, CutReport, { cells: CellMesh }> = {
  name: 'cut',
  title: 'Cut into Cells',
  summary: 'A solid cut by a grid or by planes, as a mesh of polyhedral cells.',
  examples: ['cut part.stl --cells 10,10,10 -o cells.vtu'],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: 'FILE...' },
  options: CUT_OPTIONS,
  saves: 'cutCells',
  run(inputs, options, context) {
    checkCutOptions(options);
    const boundary = boundaryOf(rememberedArrangement(inputs, options, context), inAny, context.arena);
    const planes = givenPlanes(options);
    const box = boundsOf(Float64Array.from(inputs.flatMap(({ mesh }) => boundsOf(mesh.positions) ?? [])));
    const isBare = planes.length > 0 && !options.cells && options.spacing === undefined;
    const { grid } = chooseGrid(isBare ? { ...options, cells: [1, 1, 1] } : options, box, { fields: 0, faces: false });
    const labels = boundary.planes.map((face) => boundary.soup.operands[triangleOfPlane(face)]);
    const exact = cutSolid(boundary, labels, { grid, planes, keep: options.keep }, context);
    const names = inputs.map(({ name }) => name);
    const result = cutCells(exact, grid, names, context);
    const { volumes } = result;
    const { cells: mesh, product, report } = cellOutput(result, context);
    return {
      report: { cells: volumes.length, volume: sumOf(volumes.length, (cell) => volumes[cell]), ...report },
      data: { cells: mesh },
      product,
      layers: () => [...inputLayers(inputs), { kind: 'volume', name: 'Cells', role: 'result', cells: mesh }],
    };
  },
  describe: (report) => [
    { label: 'Cells', value: count(report.cells), headline: true },
    { label: 'Volume', value: figure(report.volume) },
    ...cellOutputRows(report),
  ],
};
