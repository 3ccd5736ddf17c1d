/** What an open ray or segment meets. Its place can change only where it meets a triangle, so it is located there and between. */
import type { ExactPoint, IntegerVector } from '../exact/integers';
import {
  compareParameters,
  distanceAt,
  halfway,
  type Line,
  meetingsOf,
  type Parameter,
  parameterOfPlane,
  pointAt,
  START,
} from '../exact/lines';
import { type RationalPoints, rationalPointsOf } from '../exact/rationals';
import { NO_SIZE, sizeOfPoint } from '../nef/frame';
import { BEYOND, type Frame } from '../nef/nef-set';
import { trianglesNearRay } from './line-search';
import { type Locator, type Place, reversed } from './place';

/** A ray, or a segment if it has an end. */
export interface Path extends Line {
  end?: Parameter;
}

/** A located point of a path. */
export interface Sample {
  /** One point. */
  at: RationalPoints;
  place: Place;
  distance: number;
}

/** It is on a smaller item than the points just before and after it. */
export interface Crossing extends Sample {
  before: Place;
  after: Place;
}

/** In order, each once. */
function stopsOf({ tree }: Locator, path: Path): Parameter[] {
  const { end } = path;
  return trianglesNearRay(tree, path)
    .flatMap((triangle) => meetingsOf(path, tree.cornersOf(triangle)))
    .filter((t) => t[0] > 0n && (!end || compareParameters(t, end) < 0))
    .sort(compareParameters)
    .filter((t, k, all) => k === 0 || compareParameters(all[k - 1], t) !== 0);
}

export class PathWalk {
  private readonly stops: Parameter[];

  /** A frame must lie beyond `sizeOfPath`. */
  constructor(
    private readonly locator: Locator,
    readonly path: Path,
  ) {
    this.stops = stopsOf(locator, path);
  }

  /** Where the path is just after its start. */
  firstPlace(): Place {
    return this.placeBefore(0);
  }

  /** Each is worked out when it is asked for. */
  *crossings(): Generator<Crossing, undefined> {
    if (this.stops.length === 0) return;
    let before = this.firstPlace();
    for (const [k, parameter] of this.stops.entries()) {
      const at = rationalPointsOf([pointAt(this.path, parameter)]);
      const place = this.locator.locate(at);
      if (place.dimension >= before.dimension) continue;
      const after = this.placeBefore(k + 1);
      if (after.mark === BEYOND) return;
      yield { at, place, distance: distanceAt(this.path, parameter), before, after };
      before = after;
    }
  }

  firstHit(): Crossing | undefined {
    return this.crossings().next().value;
  }

  private placeBefore(stop: number): Place {
    const { stops, path } = this;
    const from = stops[stop - 1] ?? START;
    const to = stops[stop] ?? path.end;
    // Past the last stop any point will do, and a short step keeps it within the doubles.
    const length = path.direction.reduce((sum, step) => sum + step * step, 0n);
    const between: Parameter = to ? halfway(from, to) : [from[0] * length + from[1], from[1] * length];
    return this.locator.locate(rationalPointsOf([pointAt(path, between)]));
  }
}

/** As for `sizeOfPoint`, of the path's ends and of each point at which it may cross an item that leaves the frame. */
export function sizeOfPath(path: Path, { planes }: Frame): number {
  const crossings = path.end ? [path.end] : planes.map((plane) => parameterOfPlane(path, plane) ?? START);
  return Math.max(...[START, ...crossings].map((t) => (t[0] < 0n ? NO_SIZE : sizeOfPoint(pointAt(path, t)))));
}

/** Of the edge that holds a point, the lower first. One that is missing is at infinity. */
export function endsOfEdge(locator: Locator, from: ExactPoint, along: IntegerVector): (RationalPoints | undefined)[] {
  return [reversed(along), along].map((direction) => new PathWalk(locator, { from, direction }).firstHit()?.at);
}
