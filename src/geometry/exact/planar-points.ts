import { withRoom } from '../runtime/int-list';
import { type Ball, ball, certainSign, clearBalls, determinant, subtract } from './ball';
import { EXACT_AXES, LOW, NAME_SIZE, RECORD_SIZE, SLACK } from './constructions';
import { BIG_INTEGER, EXTENDED_PRECISION, fallbacks } from './fallbacks';
import { type ExactPoint, signOf } from './integers';
import { nextAxis, ORIENT_2D_BOUND, orient2d, ROUNDOFF, UNDERFLOW } from './orientation';
import { ALL_AXES, type PointSet } from './point-set';

/** Lines remembered for each point. They only save arithmetic, so forgetting one does no harm. */
const LINES_PER_POINT = 4;
export const NO_LINE = 0x3fffffff;
/** Most planes have so few points that a scan beats a map. */
const SCANNED_POINTS = 16;

/**
 * The sign of bu · cv − bv · cu, or 0 if it is unknown. Each argument is one rounded subtraction away from a number
 * that is within `error` of the true one.
 */
export function filteredCross(bu: number, bv: number, cu: number, cv: number, error: number): number {
  const left = bu * cv;
  const right = bv * cu;
  const reach = Math.abs(bu) + Math.abs(bv) + Math.abs(cu) + Math.abs(cv) + 2 * error;
  const bound = ORIENT_2D_BOUND * (Math.abs(left) + Math.abs(right)) + 2 * error * reach + UNDERFLOW;
  return left - right > bound ? 1 : right - left > bound ? -1 : 0;
}

export function exactOrientation(a: ExactPoint, b: ExactPoint, c: ExactPoint, u: number, v: number): number {
  fallbacks[BIG_INTEGER]++;
  return signOf(
    a[u] * (b[v] * c[3] - c[v] * b[3]) - a[v] * (b[u] * c[3] - c[u] * b[3]) + a[3] * (b[u] * c[v] - c[u] * b[v]),
  );
}

/** The points of one plane, seen along an axis and numbered from 0, with exact orientation signs. */
export class PlanarPoints {
  count = 0;
  /** For each point: u, v, and a bound on the error of both. */
  coordinates: Float64Array = new Float64Array(3 * 16);
  /** The id in the point set, or `~k` for the k-th of `newNames`. */
  ids: Int32Array = new Int32Array(16);
  /** Points constructed here. They outlive `reset`. */
  newNames: Int32Array = new Int32Array(NAME_SIZE);
  newRecords: Float64Array = new Float64Array(RECORD_SIZE);
  newCount = 0;
  private lines: Int32Array = new Int32Array(LINES_PER_POINT * 16);
  private u = 0;
  private v = 1;
  private readonly lookup = new Map<number, number>();
  private readonly newExact = new Map<number, ExactPoint>();

  constructor(private set: PointSet) {}

  /** Goes on with the points of another set. */
  use(set: PointSet): void {
    this.set = set;
    this.forgetNewPoints();
  }

  reset(axis: number): void {
    if (this.count > SCANNED_POINTS) this.lookup.clear();
    this.count = 0;
    this.u = nextAxis(axis);
    this.v = nextAxis(this.u);
  }

  forgetNewPoints(): void {
    this.newCount = 0;
    this.newExact.clear();
  }

  add(id: number): number {
    const point = this.count++;
    if (point === this.ids.length) this.grow();
    this.ids[point] = id;
    const { set, u, v, coordinates, lines } = this;
    for (let k = 0; k < LINES_PER_POINT; k++) lines[LINES_PER_POINT * point + k] = NO_LINE;
    if (id >= 0 && id < set.vertexCount) {
      coordinates[3 * point] = set.positions[3 * id + u];
      coordinates[3 * point + 1] = set.positions[3 * id + v];
      coordinates[3 * point + 2] = 0;
      return point;
    }
    const records = id < 0 ? this.newRecords : set.records;
    const at = RECORD_SIZE * (id < 0 ? ~id : id - set.vertexCount);
    coordinates[3 * point] = records[at + u];
    coordinates[3 * point + 1] = records[at + v];
    coordinates[3 * point + 2] =
      Math.abs(records[at + LOW + u]) + Math.abs(records[at + LOW + v]) + records[at + SLACK];
    return point;
  }

  findOrAdd(id: number): number {
    const { ids, count, lookup } = this;
    const scanned = Math.min(count, SCANNED_POINTS);
    for (let point = 0; point < scanned; point++) if (ids[point] === id) return point;
    if (count < SCANNED_POINTS) return this.add(id);
    let point = lookup.get(id);
    if (point === undefined) {
      point = this.add(id);
      lookup.set(id, point);
    }
    return point;
  }

  /** Adds a point that the point set lacks, by its name. */
  construct(name: Int32Array): number {
    const index = this.newCount++;
    this.newNames = withRoom(this.newNames, NAME_SIZE * this.newCount);
    this.newRecords = withRoom(this.newRecords, RECORD_SIZE * this.newCount);
    this.newNames.set(name, NAME_SIZE * index);
    this.set.constructions.locate(this.newNames, this.newRecords, index);
    return this.add(~index);
  }

  /** Notes that a point is on a line, which may have any id. Three such points are collinear at no cost. */
  markOnLine(point: number, line: number): void {
    const { lines } = this;
    for (let at = LINES_PER_POINT * point; at < LINES_PER_POINT * (point + 1) && lines[at] !== line; at++) {
      if (lines[at] === NO_LINE) {
        lines[at] = line;
        return;
      }
    }
  }

  /** +1 if a, b, c run counter-clockwise, −1 if clockwise, 0 if they are on one line. */
  orientation(a: number, b: number, c: number): number {
    const p = this.coordinates;
    const au = p[3 * a];
    const av = p[3 * a + 1];
    const error = p[3 * a + 2] + p[3 * b + 2] + p[3 * c + 2];
    return (
      filteredCross(p[3 * b] - au, p[3 * b + 1] - av, p[3 * c] - au, p[3 * c + 1] - av, error) ||
      this.closeOrientation(a, b, c)
    );
  }

  /**
   * Whether the rounded d is certainly inside the circle through the rounded a, b and c. It decides the quality of a
   * triangulation and never its validity. Flips that it asks for lower one fixed sum, so they come to an end.
   */
  clearlyInCircle(a: number, b: number, c: number, d: number): boolean {
    const p = this.coordinates;
    const au = p[3 * a] - p[3 * d];
    const av = p[3 * a + 1] - p[3 * d + 1];
    const bu = p[3 * b] - p[3 * d];
    const bv = p[3 * b + 1] - p[3 * d + 1];
    const cu = p[3 * c] - p[3 * d];
    const cv = p[3 * c + 1] - p[3 * d + 1];
    const aLift = au * au + av * av;
    const bLift = bu * bu + bv * bv;
    const cLift = cu * cu + cv * cv;
    const value = aLift * (bu * cv - bv * cu) + bLift * (cu * av - cv * au) + cLift * (au * bv - av * bu);
    if (value <= 0) return false;
    const permanent =
      aLift * (Math.abs(bu * cv) + Math.abs(bv * cu)) +
      bLift * (Math.abs(cu * av) + Math.abs(cv * au)) +
      cLift * (Math.abs(au * bv) + Math.abs(av * bu));
    return value > 12 * ROUNDOFF * permanent + UNDERFLOW * (1 + aLift + bLift + cLift);
  }

  private closeOrientation(a: number, b: number, c: number): number {
    if (a === c || b === c || this.shareLine(a, b, c)) return 0;
    const { u, v, coordinates: p } = this;
    const exactAxes = this.field(a, EXACT_AXES) & this.field(b, EXACT_AXES) & this.field(c, EXACT_AXES);
    const exactU = (exactAxes >> u) & 1;
    const exactV = (exactAxes >> v) & 1;
    if (exactU && p[3 * a] === p[3 * b] && p[3 * a] === p[3 * c]) return 0;
    if (exactV && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 1] === p[3 * c + 1]) return 0;
    if (exactU && exactV) return orient2d(p, a, b, c, 0, 1);
    return this.ballOrientation(a, b, c) || exactOrientation(this.exact(a), this.exact(b), this.exact(c), u, v);
  }

  private ballOrientation(a: number, b: number, c: number): number {
    fallbacks[EXTENDED_PRECISION]++;
    clearBalls();
    const au = this.ballOf(a, 0);
    const av = this.ballOf(a, 1);
    const bu = subtract(this.ballOf(b, 0), au);
    const bv = subtract(this.ballOf(b, 1), av);
    return certainSign(determinant(bu, bv, subtract(this.ballOf(c, 0), au), subtract(this.ballOf(c, 1), av)));
  }

  private ballOf(point: number, coordinate: number): Ball {
    const low = this.field(point, LOW + (coordinate === 0 ? this.u : this.v));
    return ball(this.coordinates[3 * point + coordinate], low, this.field(point, SLACK));
  }

  /** A field of a point's record after the position. */
  private field(point: number, offset: number): number {
    const id = this.ids[point];
    if (id < 0) return this.newRecords[RECORD_SIZE * ~id + offset];
    if (id >= this.set.vertexCount) return this.set.records[RECORD_SIZE * (id - this.set.vertexCount) + offset];
    return offset === EXACT_AXES ? ALL_AXES : 0;
  }

  private exact(point: number): ExactPoint {
    const id = this.ids[point];
    if (id >= 0) return this.set.exact(id);
    const exact = this.newExact.get(id) ?? this.set.constructions.exact(this.newNames, ~id);
    this.newExact.set(id, exact);
    return exact;
  }

  private shareLine(a: number, b: number, c: number): boolean {
    const { lines } = this;
    for (let at = LINES_PER_POINT * a; at < LINES_PER_POINT * (a + 1) && lines[at] !== NO_LINE; at++) {
      if (this.isOnLine(b, lines[at]) && this.isOnLine(c, lines[at])) return true;
    }
    return false;
  }

  private isOnLine(point: number, line: number): boolean {
    const { lines } = this;
    const at = LINES_PER_POINT * point;
    return lines[at] === line || lines[at + 1] === line || lines[at + 2] === line || lines[at + 3] === line;
  }

  private grow(): void {
    this.ids = withRoom(this.ids, this.count);
    this.coordinates = withRoom(this.coordinates, 3 * this.ids.length);
    this.lines = withRoom(this.lines, LINES_PER_POINT * this.ids.length);
  }
}
