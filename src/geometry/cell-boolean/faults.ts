/** Cells that a Boolean cannot take. */
import { type CellMesh, describeCell } from '../cells/cell-mesh';
import { openCellsOf } from '../cells/open-cells';
import { quickVolumes } from '../cells/quick-volumes';
import { counted, Refusal } from '../runtime/problems';
import { isMesh, type MeshOperand, type Plan } from './plan';

const REMEDY = 'Mend or remove such cells in the program that made the mesh; inspect outlines them in the editor.';

const REASONS = {
  open: 'The cell is open: a face is missing or runs the wrong way.',
  inverted: 'The cell is inside out, so it overlaps its neighbours.',
  flat: 'The cell has no volume, and lies where the mesh is to be cut.',
  tangled: 'The faces of the cell cross each other, so a part of it is inside out.',
  seamed: 'The faces of the cell do not meet corner to corner, and leave a gap.',
};

export function invalidCell(plan: Plan, input: number, cells: readonly number[], fault: keyof typeof REASONS): Refusal {
  const mesh = (plan.operands[input] as MeshOperand).cells;
  const [cell] = cells;
  const face = mesh.owner.findIndex((owner, at) => owner === cell || mesh.neighbour[at] === cell);
  const others =
    cells.length > 1 ? ` There ${cells.length > 2 ? 'are' : 'is'} ${counted(cells.length - 1, 'more such cell')}.` : '';
  return new Refusal({
    code: 'invalid-cell',
    input,
    place: describeCell(cell, mesh.positions, mesh.faces, face < 0 ? undefined : face),
    reason: REASONS[fault] + others,
    remedy: REMEDY,
  });
}

export interface CheckedMesh {
  volumes: Float64Array;
  /** Cells whose faces do not meet corner to corner. They will do if they close exactly all the same. */
  seamed: number[];
}

/** For each operand that is a mesh. A flat cell may stay as it is, if it is far. */
export function checkedMeshes(plan: Plan, isNear: Uint8Array): (CheckedMesh | undefined)[] {
  return plan.operands.map((operand, input) => {
    if (!isMesh(operand)) return undefined;
    const firstCell = plan.sourceOf(input)?.firstCell;
    const { volumes, seamed, ...faults } = faultsOf(operand.cells);
    faults.flat = faults.flat.filter((cell) => firstCell !== undefined && isNear[firstCell + cell]);
    for (const fault of ['open', 'inverted', 'flat'] as const)
      if (faults[fault].length > 0) throw invalidCell(plan, input, faults[fault], fault);
    return { volumes, seamed };
  });
}

function faultsOf(cells: CellMesh): CheckedMesh & Record<'open' | 'inverted' | 'flat', number[]> {
  const { holed, seamed } = openCellsOf(cells);
  const volumes = quickVolumes(cells);
  const [inverted, flat]: number[][] = [[], []];
  for (let cell = 0; cell < volumes.length; cell++)
    if (volumes[cell] <= 0) (volumes[cell] < 0 ? inverted : flat).push(cell);
  return { volumes, seamed, open: holed, inverted, flat };
}
