/** The work of `remap`: the transfers for cells and points, and the fields that they give. */
import type { CellPiece } from '../formats/mapped-cells';
import { selectItems } from '../formats/vtk/dataset';
import type { CellMesh, Field } from '../geometry/cells/cell-mesh';
import { parsePiece } from '../geometry/fractions/grid-request';
import { overlapsOf } from '../geometry/overlap/overlap-matrix';
import type { Items } from '../geometry/remap/chosen-rows';
import { computeTransfer, transferOfRows } from '../geometry/remap/piece-transfer';
import { type TargetPiece, targetPiece, wholeTarget } from '../geometry/remap/target-piece';
import type { Transfer } from '../geometry/remap/transfer';
import { counted, Refusal } from '../geometry/runtime/problems';
import type { OperationContext } from './operation';
import { type ChosenField, fieldsOn, ownFieldOf, type RemapInputs } from './remap-inputs';
import type { RemapOptions } from './remap-options';

export interface MappedField extends ChosenField {
  transfer: Transfer;
  /** NaN where the source gives no value. */
  mapped: Field;
}

export interface RemapRun extends RemapInputs {
  options: RemapOptions;
  part: TargetPiece;
  piece?: CellPiece;
  /** False for one of several pieces, which cannot know what becomes of the rest of the source. */
  isWhole: boolean;
  transfers: { cells: Transfer; points?: Transfer };
  fields: MappedField[];
  /** "coverage", unless a mapped field has that name. */
  coverageName: string;
}

export function sharesOf(parts: Float64Array, wholes: Float64Array): Float64Array {
  return parts.map((part, i) => (wholes[i] === 0 ? 0 : part / wholes[i] + 0));
}

export function coverageOf({ covered, overlaps }: Transfer): Float64Array {
  return sharesOf(covered, overlaps.targetVolumes);
}

export function partOf(
  { target }: { target: { cells: CellMesh } },
  text?: string,
): Pick<RemapRun, 'part' | 'piece' | 'isWhole'> {
  const { number, count } = parsePiece(text ?? '1/1');
  const { cellCount } = target.cells;
  if (count > cellCount) {
    throw new Refusal({
      code: 'too-many-pieces',
      reason: `The target has ${counted(cellCount, 'cell')}, too few for ${count} pieces.`,
      remedy: `Use --piece K/N with N at most ${cellCount}.`,
    });
  }
  const part = count > 1 ? targetPiece(target.cells, number, count) : wholeTarget(target.cells);
  const piece = text === undefined ? undefined : { number, count, firstCell: part.ids.cells[0] };
  return { part, piece, isWhole: count === 1 };
}

function transferOn(on: Items, inputs: RemapInputs, rows: Uint32Array, context: OperationContext): Transfer {
  const { source, target, stored, fields } = inputs;
  const matrix = stored?.[on];
  if (matrix) {
    const volumes = overlapsOf(source.cells, target.cells, context, { dual: on === 'points', rows: [0, 0] });
    return transferOfRows({ ...volumes, ...matrix }, rows);
  }
  if (stored) {
    const message = 'The matrix was saved without fields on points, so their overlaps are computed afresh.';
    context.warn({ code: 'matrix-without-points', message });
  }
  const conserves = fields.some((field) => field.on === on && field.mode === 'conservative');
  return computeTransfer(source.cells, target.cells, { on, rows, conserves }, context);
}

export function runRemap(inputs: RemapInputs, options: RemapOptions, context: OperationContext): RemapRun {
  const split = partOf(inputs, options.piece);
  const { ids } = split.part;
  context.progress('Overlapping cells', 0.1);
  const transfers: RemapRun['transfers'] = { cells: transferOn('cells', inputs, ids.cells, context) };
  if (inputs.fields.some(({ on }) => on === 'points')) {
    context.progress('Overlapping dual volumes', 0.3);
    transfers.points = transferOn('points', inputs, ids.points, context);
  }
  context.progress('Mapping fields', 0.8);
  const fields = inputs.fields.map((chosen) => {
    const transfer = transfers[chosen.on] as Transfer;
    return { ...chosen, transfer, mapped: transfer.apply(chosen.field, chosen) };
  });
  let coverageName = 'coverage';
  for (let k = 2; fields.some(({ field }) => field.name === coverageName); k++) coverageName = `coverage${k}`;
  return { ...inputs, ...split, options, transfers, fields, coverageName };
}

/** A grazed cell is filled too. It keeps the little content that it got, unless the mode keeps no content. */
function filled(field: MappedField, { options: { fill, keepTarget }, target, part }: RemapRun): Field {
  const { mapped, transfer, mode, on, minOverlap } = field;
  const own = keepTarget ? ownFieldOf(target.cells, field) : undefined;
  if (!own && fill === undefined) return mapped;
  const { components } = mapped;
  const coverage = coverageOf(transfer);
  const values = mapped.values.map((value, at) => {
    const row = Math.floor(at / components);
    const other = own ? own.values[components * part.ids[on][row] + (at % components)] : (fill as number);
    if (!transfer.hasValue(row)) return other;
    if (!transfer.isGrazed(row, minOverlap)) return value;
    return mode === 'average' ? other : value + (1 - coverage[row]) * other;
  });
  return { ...mapped, values };
}

/** The target with the mapped fields, then the coverage, then those of its own that have other names. */
export function resultOf(run: RemapRun): CellMesh {
  const fieldsFor = (on: Items): Field[] => {
    const transfer = run.transfers[on];
    const made = run.fields.filter((field) => field.on === on).map((field) => filled(field, run));
    if (transfer) made.push({ name: run.coverageName, components: 1, values: coverageOf(transfer) });
    const own = fieldsOn(run.target.cells, on).filter(({ name }) => !made.some((field) => field.name === name));
    return [...made, ...own.map((field) => selectItems(field, run.part.ids[on]))];
  };
  return { ...run.part.mesh, cellFields: fieldsFor('cells'), pointFields: fieldsFor('points') };
}
