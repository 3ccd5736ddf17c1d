import { triangleOfPlane } from '../geometry/arrangement/faces';
import { boundaryOf } from '../geometry/boolean/boundary';
import { inAny } from '../geometry/boolean/rules';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { cutCells } from '../geometry/cut/cut-cells';
import { cutSolid } from '../geometry/cut/cut-solid';
import { chooseGrid } from '../geometry/fractions/choose-grid';
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { sumOf } from '../geometry/runtime/sum';
import { CUT_OPTIONS, type CutOptions, checkCutOptions, givenPlanes } from './cut-options';
import { count, figure } from './figures';
import type { Operation } from './operation';
import { rememberedArrangement } from './solid-input';
import { inputLayers } from './solid-output';

export interface CutReport {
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
  saves: 'cells',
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
    const { mesh, volumes } = cutCells(exact, grid, names, context);
    return {
      report: { cells: mesh.cellCount, volume: sumOf(volumes.length, (cell) => volumes[cell]) },
      data: { cells: mesh },
      product: { kind: 'cells', cells: mesh },
      layers: () => [...inputLayers(inputs), { kind: 'volume', name: 'Cells', role: 'result', cells: mesh }],
    };
  },
  describe: (report) => [
    { label: 'Cells', value: count(report.cells), headline: true },
    { label: 'Volume', value: figure(report.volume) },
  ],
};
