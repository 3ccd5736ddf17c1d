import { isManifold } from '../mesh/topology';
import type { Context } from '../runtime/context';
import { type Boundary, nearestMesh } from './boundary';
import { type Measures, measure } from './measure';
import { type Rounded, roundTracked } from './rounding';
import { simplified } from './simplify';
import type { Precision } from './tracked-mesh';

/** A solid as it is handed out. Its `labels` tell each triangle's operand. */
export interface SolidResult extends Rounded, Measures {
  manifold: boolean;
}

export interface Finishing {
  precision: Precision;
  /** Remove the input's needless vertices too. */
  simplify?: boolean;
}

/** Cleans, measures and rounds a boundary, which is used up by that. */
export function resultOf(
  selected: Boundary,
  { precision, simplify = false }: Finishing,
  context: Context,
): SolidResult {
  const { arena } = context;
  context.progress('Cleaning', 0.7);
  const boundary = simplified(selected, simplify, arena);
  context.progress('Measuring', 0.75);
  const measures = measure(boundary, context);
  context.progress('Rounding', 0.8);
  const { mesh, shifts } = nearestMesh(boundary, arena);
  const moved = arena.take(Uint8Array, shifts.length);
  for (let v = 0; v < moved.length; v++) moved[v] = shifts[v] > 0 ? 1 : 0;
  const rounded = roundTracked(
    { mesh, shifts, moved, labels: new Uint32Array(boundary.operands), largestShift: 0 },
    precision,
    context,
  );
  context.progress('Finishing', 0.95);
  return {
    ...rounded,
    ...measures,
    manifold: isManifold(rounded.mesh.triangles, rounded.mesh.positions.length / 3, arena),
  };
}
