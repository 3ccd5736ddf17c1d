/** What `trace` takes from its two inputs, and why it may refuse them. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { Refusal } from '../geometry/runtime/problems';
import type { Elements } from '../geometry/trace/trace';
import type { Input, OperationContext } from './operation';
import { joinedPoints } from './trace-wells';

/** Beyond it, the triangle that is put round a section would overflow. */
const LARGEST_COORDINATE = 1e300;

function cellsOf([first, second]: Input[]): CellMesh {
  if (first.cells) return first.cells;
  if (second.cells) {
    const reason = 'It is no cell mesh, but the second input is one.';
    const remedy = `Give the cell mesh first: ${second.name}, then ${first.name}.`;
    throw new Refusal({ code: 'inputs-swapped', input: 0, reason, remedy });
  }
  throw new Refusal({
    code: 'not-a-cell-mesh',
    input: 0,
    reason: 'It has no volume cells, and trace divides lines or a surface among the cells of its first input.',
    remedy: 'Give a volume mesh from VTK, Gmsh or OpenFOAM. To find where two surfaces meet, use curves.',
  });
}

function elementsOf(input: Input, polyline: boolean, context: OperationContext): Elements {
  const { mesh, segments, cells } = input;
  if (cells) {
    throw new Refusal({
      code: 'cell-mesh',
      input: 1,
      reason: 'It is a cell mesh, and the second input of trace is lines or a surface.',
      remedy: 'To trace its boundary, first convert it to an OBJ, OFF or PLY file. To move fields, use remap.',
    });
  }
  const points = mesh.positions.length / 3;
  const hasElements = mesh.triangles.length > 0 || Boolean(segments?.length);
  if (points === 0 || (hasElements && !polyline)) return { ...mesh, segments: segments ?? new Uint32Array(0) };
  return joinedPoints(input, polyline, context);
}

export function tracedInputs(
  inputs: Input[],
  polyline: boolean,
  context: OperationContext,
): { cells: CellMesh; elements: Elements } {
  const cells = cellsOf(inputs);
  const elements = elementsOf(inputs[1], polyline, context);
  const input = [cells, elements].findIndex(({ positions }) => positions.some((x) => Math.abs(x) > LARGEST_COORDINATE));
  if (input >= 0) {
    const reason = `It has a coordinate beyond ${LARGEST_COORDINATE}.`;
    throw new Refusal({ code: 'out-of-range', input, reason, remedy: 'Scale both inputs down with @scale.' });
  }
  return { cells, elements };
}
