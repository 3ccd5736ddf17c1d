/** `kernel` of a cell mesh: a kernel for each cell. */
import { outputChoices } from '../formats/names';
import { inspectCells } from '../geometry/cells/cell-inspection';
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { cellVolumes } from '../geometry/cells/cell-volumes';
import type { Dimension } from '../geometry/convex/polytope';
import { type CellKernels, cellKernels } from '../geometry/kernel/cell-kernels';
import { emptyMesh, type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { counted, describePoint, UsageError } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import type { Chart } from './charts';
import { count, figure } from './figures';
import { faultWarnings, outlineOfCells } from './inspect-cells';
import type { KernelData, KernelReport } from './kernel';
import type { Layer } from './layers';
import type { Input, OperationContext, Outcome, ReportRow } from './operation';
import { hasFormatFor } from './options';

export interface WorstCell {
  cell: number;
  dimension: Dimension;
  volumeRatio: number;
  /** One of its corners. Null if it has no faces. */
  near: Vec3 | null;
}

export interface CellKernelFigures {
  cells: number;
  starShapedCells: number;
  /** Star-shaped, but only from a point, a segment or a polygon. */
  flatKernelCells: number;
  /** Over the cells. Null if there are none. */
  meanRatio: number | null;
  /** Those with the smallest share below 1, and the worst first. */
  worstCells: WorstCell[];
}

const MOST_LISTED = 10;
const MOST_OUTLINED = 2000;
const RATIO_FIELD = 'kernel_ratio';
const KERNEL_WORDS = ['no kernel', 'its kernel is a point', 'its kernel is a segment', 'its kernel is a polygon'];

function percent(ratio: number): string {
  return ratio > 0.9999 && ratio < 1 ? 'over 99.99 %' : `${figure(Number((100 * ratio).toPrecision(4)))} %`;
}

function kernelText({ dimension, volumeRatio }: WorstCell): string {
  return KERNEL_WORDS[dimension + 1] ?? percent(volumeRatio);
}

function worstChart(worst: WorstCell[], outlineOf: (cell: number) => Layer | undefined): Chart[] {
  const entries = worst.map((each) => {
    const layer = outlineOf(each.cell);
    const outline = layer?.kind === 'lines' ? [...layer.segments].flatMap((end) => vertexAt(layer.positions, end)) : [];
    return { cell: each.cell, label: String(each.cell), value: kernelText(each), outline };
  });
  const lists = [{ title: "Kernel's share", entries }];
  return worst.length > 0 ? [{ kind: 'cellLists', title: 'Worst cells', labelTitle: 'Cell', lists }] : [];
}

function worstOf({ dimensions, ratios }: CellKernels): number[] {
  const order = (a: number, b: number): number => dimensions[a] - dimensions[b] || ratios[a] - ratios[b];
  const worst: number[] = [];
  for (let cell = 0; cell < ratios.length; cell++) {
    if (ratios[cell] === 1 || (worst.length === MOST_LISTED && order(cell, worst[MOST_LISTED - 1]) >= 0)) continue;
    worst.push(cell);
    worst.sort(order).splice(MOST_LISTED);
  }
  return worst;
}

function withFields(cells: CellMesh, { dimensions, ratios }: CellKernels): CellMesh {
  const field = (name: string, values: Float64Array): Field => ({ name, components: 1, values });
  const added = [
    field(RATIO_FIELD, ratios),
    field(
      'star_shaped',
      Float64Array.from(dimensions, (dimension) => Number(dimension >= 0)),
    ),
    field('kernel_dimension', Float64Array.from(dimensions)),
  ];
  const kept = cells.cellFields.filter(({ name }) => !added.some((each) => each.name === name));
  return { ...cells, cellFields: [...added, ...kept] };
}

export function kernelsOfCells(
  { name, mesh }: Input,
  cells: CellMesh,
  context: OperationContext,
): Outcome<KernelReport, KernelData> {
  const { save } = context;
  if (save && !hasFormatFor('cells', save.name))
    throw new UsageError(`${name} is a cell mesh, whose kernels are saved as fields. Use ${outputChoices('cells')}.`);
  context.progress('Measuring', 0.1);
  const inspected = inspectCells(cells, mesh);
  const { cellFaces, faults } = inspected;
  for (const warning of faultWarnings(name, cells, inspected)) context.warn(warning);

  context.progress('Cutting the kernels', 0.3);
  const found = cellKernels(cells, cellFaces, context);
  const { dimensions, ratios } = found;
  // What is not closed has no inside to be seen.
  for (const cell of faults.holed) [dimensions[cell], ratios[cell]] = [-1, 0];

  const cornerOf = (cell: number): Vec3 | null => {
    const [side] = cellFaces.sides.subarray(cellFaces.starts[cell], cellFaces.starts[cell + 1]);
    return side === undefined ? null : vertexAt(cells.positions, cells.faces.corners[cells.faces.starts[side >>> 1]]);
  };
  const cellsWith = (test: (dimension: number) => boolean): number => dimensions.filter(test).length;
  const volumes = cellVolumes(cells, cellFaces).map((each) => Math.max(each, 0));
  const total = (term: (cell: number) => number): number => sumOf(cells.cellCount, term);
  const volume = total((cell) => volumes[cell] * ratios[cell]);
  const dimension = dimensions.reduce((least, each) => Math.min(least, each), cells.cellCount ? 3 : -1) as Dimension;
  const worstCells = worstOf(found).map((cell) => ({
    cell,
    dimension: dimensions[cell] as Dimension,
    volumeRatio: ratios[cell],
    near: cornerOf(cell),
  }));
  const result = withFields(cells, found);
  const highlight = (title: string, chosen: number[]): Layer[] => outlineOfCells(title, cells, cellFaces, chosen);
  return {
    report: {
      starShaped: dimension >= 0,
      dimension,
      volume,
      volumeRatio: volume === 0 ? 0 : volume / total((cell) => volumes[cell]),
      ...{ point: null, radius: null, corners: null, conflict: null, triangles: null, rounding: null },
      cells: cells.cellCount,
      starShapedCells: cellsWith((each) => each >= 0),
      flatKernelCells: cellsWith((each) => each >= 0 && each < 3),
      meanRatio: cells.cellCount > 0 ? total((cell) => ratios[cell]) / cells.cellCount : null,
      worstCells,
    },
    data: { mesh: emptyMesh(), cells: result, ...found },
    product: { kind: 'cells', cells: result },
    charts: () => worstChart(worstCells, (cell) => highlight('', [cell]).at(0)),
    layers: () => [
      { kind: 'volume', name, role: 'result', cells: result, field: RATIO_FIELD },
      ...(dimension < 0
        ? highlight(
            'Not star-shaped',
            [...dimensions.keys()].filter((cell) => dimensions[cell] < 0).slice(0, MOST_OUTLINED),
          )
        : highlight(
            'Worst cells',
            worstCells.map(({ cell }) => cell),
          )),
    ],
  };
}

export function describeCellKernels(report: CellKernelFigures): ReportRow[] {
  const { cells, starShapedCells, flatKernelCells, meanRatio, worstCells } = report;
  const rows = [
    { label: 'Star-shaped cells', value: `${count(starShapedCells)} of ${count(cells)}`, headline: true },
    flatKernelCells > 0 && { label: 'Kernels without volume', value: counted(flatKernelCells, 'cell') },
    meanRatio !== null && { label: 'Mean share of a cell', value: percent(meanRatio) },
    cells > 0 && worstCells.length === 0 && { label: 'Worst cells', value: 'none: each is its own kernel' },
    ...worstCells.map((each) => ({
      label: `Cell ${each.cell}`,
      value: `${kernelText(each)}${each.near ? `, near ${describePoint(each.near)}` : ''}`,
      isCharted: true,
    })),
  ];
  return rows.filter((row) => row !== false);
}
