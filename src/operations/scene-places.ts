/** Whether a click on a surface is on a vertex, an edge or a facet of its point set, as `probe` would say. */
import type { ExactPoint } from '../geometry/exact/integers';
import { FINEST_ANGLE } from '../geometry/exact/rational-maps';
import { inProportion, rationalPointsOf } from '../geometry/exact/rationals';
import { type SurfaceMesh, vertexAt } from '../geometry/mesh/surface-mesh';
import { plus } from '../geometry/mesh/vectors';
import type { Locator } from '../geometry/probe/place';
import { singleThreadContext } from '../geometry/runtime/context';
import { Refusal } from '../geometry/runtime/problems';
import { exactText, figure } from './figures';
import type { OperationContext } from './operation';
import { PHRASES, PlaceReporter, type ProbedPoint } from './probe-report';
import { targetOf } from './probe-target';
import type { ExactLayer, ExactQuestions } from './scene-exact-types';

type Place = ExactQuestions['place'];

/** It lies exactly on the edge or in the triangle that the corners span. */
function meanOf(positions: Float64Array, { corners, weights }: Place['ask']): ExactPoint {
  const shares = inProportion(weights);
  const [unit, ...coordinates] = inProportion([1, ...corners.flatMap((corner) => vertexAt(positions, corner))]);
  const sum = (of: (k: number) => bigint): bigint => shares.reduce((total, share, k) => total + share * of(k), 0n);
  const along = (axis: number): bigint => sum((k) => coordinates[3 * k + axis]);
  return [along(0), along(1), along(2), sum(() => unit)];
}

function locatorOf(mesh: SurfaceMesh): Locator {
  const context: OperationContext = { ...singleThreadContext(), precision: 'float64', warn() {} };
  return targetOf({ name: '', mesh }, { closeHoles: false, angleTolerance: FINEST_ANGLE }, context).locatorFor(() => 0);
}

function rowsOf({ location, point, element: { normal, ends } }: ProbedPoint): Place['answer'] {
  const [from, to] = ends ?? [];
  const values = {
    Click: [PHRASES[location]],
    At: location === 'vertex' && point.map(exactText),
    Normal: normal?.map(figure),
    From: from?.map(exactText),
    To: to?.map(exactText),
    Length: from && to && [figure(Math.hypot(...plus(to, from, -1)))],
  };
  return Object.entries(values).flatMap(([label, texts]) => (texts ? { label, values: texts } : []));
}

export class PickedPlaces {
  /** Only the last layer's, since it is as large as the mesh. */
  private last?: { layer: ExactLayer; locator: Locator };

  rowsAt(layer: ExactLayer, question: Place['ask']): Place['answer'] {
    const { positions, triangles } = layer;
    const { corners, weights } = question;
    const isSound = corners.every((corner) => 3 * corner < positions.length) && weights.every(Number.isFinite);
    if (!triangles || !isSound || !weights.some((weight) => weight > 0)) return null;
    try {
      if (this.last?.layer !== layer) this.last = { layer, locator: locatorOf({ positions, triangles }) };
      const { locator } = this.last;
      const at = rationalPointsOf([meanOf(positions, question)]);
      return rowsOf(new PlaceReporter(locator).point(at, locator.locate(at)));
    } catch (error) {
      // The viewer shows meshes whose coordinates an operation would refuse.
      if (error instanceof Refusal) return null;
      throw error;
    }
  }
}
