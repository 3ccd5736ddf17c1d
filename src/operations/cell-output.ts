/** What every operation with exact cells for a result reports and saves. */
import { splitName } from '../formats/names';
import type { Rounding } from '../geometry/boolean/rounding';
import { boundarySurface } from '../geometry/cells/boundary-surface';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { CellResult } from '../geometry/complex/measured-cells';
import { joinedMeshes } from '../geometry/mesh/surface-mesh';
import { piecesOf, solidOf } from '../geometry/rounded-cells/pieces';
import { type RoundedCells, roundCells } from '../geometry/rounded-cells/round-cells';
import { counted, describePoint } from '../geometry/runtime/problems';
import { count } from './figures';
import type { OperationContext, Product, ReportRow } from './operation';
import { hasFormatFor } from './options';
import { roughly, roundingRow, warnOfRounding } from './solid-output';

export interface CellOutputReport {
  /** Of the cell mesh, or of the surfaces if those are being saved. */
  rounding: Rounding;
  /** Exact cells that are too thin for the coordinates, and so are missing from the mesh or the pieces. */
  lostCells: number;
  /** Faces with holes. Each is stored as several simple polygons. */
  openedFaces: number;
  /** Cavities within one cell. Each is stored as an inner shell of its cell's faces. */
  voids: number;
}

export interface CellOutput {
  /** Checked and mended: the mesh to draw and to hand out. If it lacks cells, its field `piece` has the exact cells' ids. */
  cells: CellMesh;
  /** For the file that is being saved. A table has a row for each exact cell. */
  product: Product;
  report: CellOutputReport;
}

type Saved = Pick<CellOutput, 'product'> & Pick<CellOutputReport, 'rounding' | 'lostCells'>;

/** `asSurface` is what a format without cells gets: each cell as a solid, or the outside of them all. */
export function cellOutput(
  result: Omit<CellResult, 'centroids'>,
  context: OperationContext,
  asSurface: 'pieces' | 'boundary' = 'pieces',
): CellOutput {
  context.progress('Checking the cells', 0.87);
  const rounded = roundCells(result, context);
  const cells = withPieceIds(rounded, result.mesh.cellCount);
  const name = context.save?.name;
  const saved = (): Saved => {
    if (name !== undefined && !hasFormatFor('cells', name))
      return (asSurface === 'pieces' ? savedPieces : savedBoundary)(rounded, result.mesh.cellCount, context);
    const lostCells = result.mesh.cellCount - cells.cellCount;
    const isTable = name !== undefined && splitName(name).extension === 'csv';
    if (!isTable) warnOfCells(rounded, lostCells, context);
    const product = {
      kind: 'cells',
      cells: isTable ? result.mesh : cells,
      hasOwnPatches: asSurface === 'pieces',
    } as const;
    return { product, rounding: rounded.rounding, lostCells };
  };
  const { product, ...figures } = saved();
  return { cells, product, report: { ...figures, openedFaces: result.openedFaces ?? 0, voids: result.voids.length } };
}

export function cellOutputRows({ rounding, lostCells, openedFaces, voids }: CellOutputReport): ReportRow[] {
  const row = (label: string, number: number, fate: string): ReportRow[] =>
    number > 0 ? [{ label, value: `${count(number)}, ${fate}` }] : [];
  return [
    roundingRow(rounding),
    ...row('Cells too thin to store', lostCells, 'listed only in a CSV table'),
    ...row('Faces with holes', openedFaces, 'split into simple polygons'),
    ...row('Voids in cells', voids, 'kept as inner shells'),
  ];
}

function withPieceIds({ mesh, keptCells }: RoundedCells, exactCount: number): CellMesh {
  if (!keptCells || keptCells.length === exactCount) return mesh;
  let name = 'piece';
  while (mesh.cellFields.some((field) => field.name === name)) name += '_';
  return { ...mesh, cellFields: [...mesh.cellFields, { name, components: 1, values: new Float64Array(keptCells) }] };
}

function warnOfCells({ rounding, keptCells, fault }: RoundedCells, lostCells: number, context: OperationContext): void {
  if (!rounding.valid) {
    const place = fault ? ` near ${describePoint(fault)}` : '';
    const message = `Rounded to doubles, the mesh is not valid${place}, and this could not be mended. Surfaces there lie within rounding of each other: move one of them a little. The figures are those of the exact cells.`;
    context.warn({ code: 'rounding-invalid', message });
  } else if (keptCells) {
    const message = `Some detail was too fine for doubles and was mended to keep the mesh valid. Nothing moved by more than ${roughly(rounding.maxShift)}.`;
    context.warn({ code: 'rounding-mended', message });
  }
  warnOfLost(lostCells, context);
}

function warnOfLost(lostCells: number, context: OperationContext): void {
  if (lostCells === 0) return;
  const message = `The mesh lacks ${counted(lostCells, 'cell')} thinner than the spacing of its coordinates. The report and a CSV table count every cell.`;
  context.warn({ code: 'cells-vanished', message });
}

function savedPieces(cells: RoundedCells, exactCount: number, context: OperationContext): Saved {
  context.progress('Rounding the pieces', 0.93);
  const pieces = piecesOf(cells, context.precision, context);
  let firstTriangle = 0;
  const parts = pieces.flatMap(({ mesh: { triangles } }, cell) => {
    const part = {
      name: `piece ${cells.keptCells?.[cell] ?? cell}`,
      firstTriangle,
      triangleCount: triangles.length / 3,
    };
    firstTriangle += part.triangleCount;
    return part.triangleCount > 0 ? part : [];
  });
  const mesh = joinedMeshes(pieces.map((piece) => piece.mesh));
  const rounding = {
    valid: pieces.every((piece) => piece.rounding.valid),
    maxShift: pieces.reduce((most, piece) => Math.max(most, piece.rounding.maxShift), cells.rounding.maxShift),
  };
  warnOfRounding({ mesh, rounding, mended: Boolean(cells.keptCells) || pieces.some(({ mended }) => mended) }, context);
  warnOfLost(exactCount - parts.length, context);
  return { product: { kind: 'surface', mesh, parts, separate: true }, rounding, lostCells: exactCount - parts.length };
}

function savedBoundary(cells: RoundedCells, exactCount: number, context: OperationContext): Saved {
  const solid = solidOf(boundarySurface(cells.mesh).mesh, cells.rounding, context.precision, context);
  warnOfRounding({ ...solid, mended: solid.mended || Boolean(cells.keptCells) }, context);
  const lostCells = exactCount - cells.mesh.cellCount;
  return { product: { kind: 'surface', mesh: solid.mesh }, rounding: solid.rounding, lostCells };
}
