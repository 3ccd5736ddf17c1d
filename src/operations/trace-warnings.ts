/** What a trace's user should know before trusting its figures. */
import { boundsOf } from '../geometry/mesh/surface-mesh';
import { adviceOn, misplacementOf } from '../geometry/remap/misplacement';
import { counted, type Warning } from '../geometry/runtime/problems';
import type { Trace } from '../geometry/trace/trace';
import type { Input } from './operation';
import { roughly } from './solid-output';

/** A well from the surface may have only a hundredth of its length in a reservoir. */
const LEAST_LENGTH_SHARE = 1 / 200;
/** Faces that were meant to be flush overlap by less. */
const NOTABLE_OVERLAP = 1e-9;
/** As volumes of the two inputs and of their overlap. */
const APART = [1, 1, 0];

function misplaced([mesh, traced]: Input[], { lengths, areas }: Trace): Warning[] {
  const [lengthShare, areaShare] = [lengths, areas].map(({ inside, total }) => (total > 0 ? inside / total : 0));
  const total = lengths.total + areas.total;
  if (total === 0 || total === Infinity || Math.max(lengthShare, Math.sqrt(areaShare)) >= LEAST_LENGTH_SHARE) return [];
  const [source, target] = [boundsOf(traced.mesh.positions), boundsOf(mesh.mesh.positions)];
  const guess = source && target && misplacementOf(source, target, APART);
  const share = Math.max(lengthShare, areaShare);
  const part = share > 0 ? `Only ${roughly(100 * share)}%` : 'Nothing';
  const message = `${part} of ${traced.name} lies in ${mesh.name}. ${adviceOn(guess ?? {}, traced.name)}`;
  return [{ code: 'barely-overlapping', message }];
}

function overlapping([mesh, traced]: Input[], { lengths, areas }: Trace): Warning[] {
  return Object.entries({ 'a length': lengths, 'an area': areas })
    .filter(([, { inSeveralCells, inside }]) => inSeveralCells > NOTABLE_OVERLAP * inside)
    .map(([noun, { inSeveralCells }]) => ({
      code: 'overlapping-cells',
      message: `${mesh.name}: Its own cells overlap where ${traced.name} passes, over ${noun} of ${roughly(inSeveralCells)}. That counts once, in the cell with the lowest number.`,
    }));
}

function holed([mesh]: Input[], { holedCells }: Trace): Warning[] {
  if (holedCells.length === 0) return [];
  const message = `${mesh.name}: A face is missing in ${counted(holedCells.length, 'cell')}; the first is cell ${holedCells[0]}. Each hole is closed by a fan of triangles, which is a guess.`;
  return [{ code: 'open-cells', message }];
}

export function traceWarnings(inputs: Input[], trace: Trace): Warning[] {
  return [...misplaced(inputs, trace), ...overlapping(inputs, trace), ...holed(inputs, trace)];
}
