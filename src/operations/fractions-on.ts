/** `fractions --on`: the shares of solids in the cells of any cell mesh. */
import { checkFilledName } from '../formats/filled-cells';
import type { CellPiece } from '../formats/mapped-cells';
import { selectItems } from '../formats/vtk/dataset';
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { settleEveryCell } from '../geometry/fractions/materials';
import { boundsOfTriangles } from '../geometry/fractions/outside-volume';
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { MOMENT_COUNT } from '../geometry/overlap/solid-moments';
import { solidSharesOf } from '../geometry/overlap/solid-shares';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import { count, figure, firstRows } from './figures';
import { fieldOfMaterial, materialNames } from './fractions-fields';
import { filledCellLayers } from './fractions-on-view';
import type { FractionsOptions } from './fractions-options';
import type { FractionsReport } from './fractions-types';
import { describeBox } from './fractions-warnings';
import type { Input, OperationContext, Outcome, ReportRow } from './operation';
import { boundaryOfCells } from './parts';
import { refuseOpenCells } from './remap-inputs';
import { partOf } from './remap-run';
import { type BareSolid, unionAndShares } from './solid-input';
import { roughly } from './solid-output';

export interface CellFractionsReport
  extends Pick<
    FractionsReport,
    'method' | 'volume' | 'solidVolume' | 'fullCells' | 'cutCells' | 'emptyCells' | 'materials' | 'wettedArea'
  > {
  cellCount: number;
  /** If it is given, the other figures are those of its cells. */
  piece?: CellPiece;
  /** Of the solid beyond the mesh's boundary, by an exact Boolean. Null if that boundary has no inside. */
  outsideVolume: number | null;
  /** |volume + outsideVolume − solidVolume| / solidVolume. */
  residual: number | null;
}

export interface CellFractionsData {
  /** The mesh with the shares as further cell fields. */
  cells: CellMesh;
  alpha: Float64Array;
  /** For each of `cells.faces`, its share in the closed solid, unless `faces` is false. */
  beta?: Float64Array;
  materials?: { name: string; alpha: Float64Array }[];
}

/** Rounding leaves far less, even in thin cells. */
const LARGE_RESIDUAL = 1e-9;
/** With less of the solid in the mesh, units or offsets are the likely cause. */
const SMALL_SHARE = 1e-3;
const MOMENT_NAMES = ['centroid_x', 'centroid_y', 'centroid_z', 'wetted_area', 'normal_x', 'normal_y', 'normal_z'];

function cellsOf(inputs: Input[]): CellMesh {
  const input = inputs.length - 1;
  const { cells } = inputs[input];
  if (!cells?.cellCount) {
    throw new Refusal({
      code: 'not-a-cell-mesh',
      input,
      reason: 'It has no volume cells, so there is nothing to fill.',
      remedy: 'Give the solids first, and then a mesh of cells from a VTK or Gmsh file or an OpenFOAM case.',
    });
  }
  if (input === 0) throw new UsageError('fractions needs a solid besides the cell mesh.');
  refuseOpenCells(cells, input);
  return cells;
}

/** The mesh, or the piece of it that is asked for, with its own fields and boundary. */
function chosenPart(input: Input, whole: CellMesh, text?: string): { mesh: Input; given: CellMesh; piece?: CellPiece } {
  if (text === undefined) return { mesh: input, given: whole };
  const { part, piece } = partOf({ target: { cells: whole } }, text);
  const given = {
    ...part.mesh,
    cellFields: whole.cellFields.map((field) => selectItems(field, part.ids.cells)),
    pointFields: whole.pointFields.map((field) => selectItems(field, part.ids.points)),
  };
  return { mesh: { name: input.name, ...boundaryOfCells(given) }, given, piece };
}

function momentFields(moments: Float64Array): Field[] {
  const column = (k: number): Float64Array =>
    new Float64Array(moments.length / MOMENT_COUNT).map((_, cell) => moments[MOMENT_COUNT * cell + k]);
  return MOMENT_NAMES.map((name, k) => ({ name, components: 1, values: column(k) }));
}

function integralOf(alpha: Float64Array, volumes: Float64Array): number {
  return sumOf(alpha.length, (cell) => alpha[cell] * volumes[cell]);
}

/** It shares no code with the clipper, so that the residual is a check. */
function volumeOutside({ name, mesh }: Input, solid: BareSolid, context: OperationContext): number | null {
  const quiet = { ...context, warn() {}, progress() {} };
  const operands = [mesh, solid.mesh].map((each) => ({ name, mesh: each }));
  try {
    return unionAndShares(operands, { assumeClean: false, closeHoles: false }, true, quiet)[2].volume;
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

function warnOfMisfit(mesh: Input, solid: BareSolid, report: CellFractionsReport, context: OperationContext): void {
  const { volume, solidVolume, residual, fullCells } = report;
  const [own, other] = [boundsOfTriangles(solid.mesh), boundsOf(mesh.mesh.positions)];
  const isWhole = (report.piece?.count ?? 1) === 1;
  if (isWhole && own && other && (fullCells === report.cellCount || volume < SMALL_SHARE * solidVolume)) {
    const fact =
      fullCells === report.cellCount ? 'The solid fills every cell.' : 'Little or none of the solid is in it.';
    const message = `${mesh.name}: ${fact} The solid spans ${describeBox(own)}, the mesh ${describeBox(other)}. If their units or origins differ, place the solid with @scale or @move.`;
    context.warn({ code: 'solid-misses-cells', message });
  }
  if (residual !== null && residual > LARGE_RESIDUAL) {
    const message = `${mesh.name}: The cells hold another volume of the solid than their boundary does, by ${roughly(residual)} of it. Cells that overlap each other count it twice.`;
    context.warn({ code: 'cells-overlap', message });
  }
}

export function fractionsOnCells(
  inputs: Input[],
  options: FractionsOptions,
  context: OperationContext,
): Outcome<CellFractionsReport, CellFractionsData> {
  const solids = inputs.slice(0, -1);
  const { mesh, given, piece } = chosenPart(inputs[inputs.length - 1], cellsOf(inputs), options.piece);
  const { save } = context;
  if (save) checkFilledName(save.path ?? save.name, { faces: options.faces, isPiece: (piece?.count ?? 1) > 1 });
  const [solid, ...parts] = unionAndShares(solids, options, options.materials, context);
  context.progress('Cutting cells', 0.6);
  const { alpha, beta, moments, cellVolumes } = solidSharesOf(solid.mesh, given, options, context);
  const names = materialNames(solids);
  const materials = parts.map((part, m) => ({
    name: names[m],
    alpha: solidSharesOf(part.mesh, given, {}, context).alpha,
  }));
  settleEveryCell(
    materials.map((each) => each.alpha),
    alpha,
  );

  context.progress('Measuring', 0.9);
  const volume = integralOf(alpha, cellVolumes);
  const outsideVolume = volumeOutside(mesh, solid, context);
  const cellsWith = (share: number): number => alpha.reduce((sum, each) => sum + Number(each === share), 0);
  const [fullCells, emptyCells] = [cellsWith(1), cellsWith(0)];
  const report: CellFractionsReport = {
    method: 'exact',
    volume,
    outsideVolume,
    solidVolume: solid.volume,
    residual: outsideVolume === null ? null : Math.abs(volume + outsideVolume - solid.volume) / (solid.volume || 1),
    cellCount: given.cellCount,
    fullCells,
    cutCells: given.cellCount - fullCells - emptyCells,
    emptyCells,
    ...(piece && { piece }),
  };
  const measures = moments ? momentFields(moments) : [];
  const areas = measures.find(({ name }) => name === 'wetted_area')?.values;
  if (areas) report.wettedArea = sumOf(areas.length, (cell) => areas[cell]);
  if (options.materials) {
    report.materials = materials.map(({ name, alpha }, m) => ({
      name,
      field: fieldOfMaterial(name),
      volume: integralOf(alpha, cellVolumes),
      solidVolume: parts[m].volume,
    }));
  }
  warnOfMisfit(mesh, solid, report, context);

  const field = (name: string, values: Float64Array): Field => ({ name, components: 1, values });
  const shares = [
    field('alpha', alpha),
    ...materials.map((each) => field(fieldOfMaterial(each.name), each.alpha)),
    ...measures,
  ];
  const kept = given.cellFields.filter(({ name }) => !shares.some((each) => each.name === name));
  const cells = { ...given, cellFields: [...shares, ...kept] };
  return {
    report,
    data: { cells, alpha, ...(beta && { beta }), ...(options.materials && { materials }) },
    product: { kind: 'filledCells', cells, shares, beta, piece },
    layers: () => filledCellLayers(inputs, cells, alpha, piece?.firstCell ?? 0),
  };
}

export function describeCellFractions(report: CellFractionsReport): ReportRow[] {
  const { volume, outsideVolume, residual, piece, wettedArea, materials = [] } = report;
  const materialRows = materials.map((each) => ({ label: `Volume of ${each.name}`, value: figure(each.volume) }));
  return [
    { label: 'Volume', value: figure(volume), headline: true },
    ...firstRows(materialRows, 'materials'),
    ...(piece ? [{ label: 'Piece', value: `${piece.number} of ${piece.count}, from cell ${piece.firstCell}` }] : []),
    ...(wettedArea === undefined ? [] : [{ label: 'Wetted area', value: figure(wettedArea) }]),
    ...(outsideVolume ? [{ label: `Outside the ${piece ? 'piece' : 'mesh'}`, value: figure(outsideVolume) }] : []),
    { label: 'Residual', value: residual === null ? 'unknown: the boundary has no inside' : roughly(residual) },
    { label: 'Cells', value: count(report.cellCount) },
    { label: 'Full cells', value: count(report.fullCells) },
    { label: 'Cut cells', value: count(report.cutCells) },
    { label: 'Empty cells', value: count(report.emptyCells) },
  ];
}
