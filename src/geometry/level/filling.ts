/**
 * Planes with one normal through a solid (López and Hernández 2008). Between the heights of two vertices the volume
 * is one cubic, so a volume is first bracketed among those heights and then found as that cubic's root.
 */
import { add, type Ball, certainSign, clearBalls, highOf, multiply, subtract } from '../exact/ball';
import { exponentOf, timesPowerOfTwo } from '../exact/integers';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { sortDistinct } from '../runtime/sorted';
import { BallList, exactly, quotient, roundedSum } from './ball-list';
import { bracketOf, type Columns, volumesUnder } from './columns';
import { risingRoot } from './cubic';
import { filledCentroid } from './filled-centroid';
import type { ScaledSurface } from './scaled-surface';
import { Vessel } from './vessel';

/** The part with normal · x ≤ offset. */
export interface Fill {
  offset: number;
  /** From the lowest point up to the plane, as a distance. */
  depth: number;
  fraction: number;
  /** A fraction may round to 1 before that. */
  isFull: boolean;
  /** Null if the part is empty. */
  centroid: Vec3 | null;
  /** The area of the section, or its length in a polygon, as the limit from below. */
  capSize: number;
  /** If the plane lies at the foot of a gap between parts, the offset of the gap's top. */
  gapEnd: number | null;
  /** In the units of `Filling.heights`. Its one ball is the unrounded value. */
  height: BallList;
}

/** The fraction at rising offsets. */
export interface FillCurve {
  offsets: number[];
  fractions: number[];
}

/** An empty share under this is measured from the top, where it is no difference of large sums. */
const NEARLY_FULL = 2 ** -20;
const EVEN_SAMPLES = 128;
/** Up to this many, the vertices' heights are samples too, since the curve bends there. */
const MOST_KINKS = 200;

function valueAt(cubic: BallList, x: Ball): Ball {
  let value = cubic.get(3);
  for (let power = 2; power >= 0; power--) value = add(cubic.get(power), multiply(x, value));
  return value;
}

function slopeAt(cubic: BallList, x: Ball): Ball {
  const bend = add(multiply(exactly(2), cubic.get(2)), multiply(multiply(exactly(3), x), cubic.get(3)));
  return add(cubic.get(1), multiply(x, bend));
}

/** Measured from the nearer end of the bracket, where the slope may vanish, and then corrected once in balls. */
function rootOf(cubic: BallList, width: Ball, target: Ball): Ball {
  const isLow = highOf(subtract(valueAt(cubic, multiply(exactly(0.5), width)), target)) >= 0;
  const end = isLow ? exactly(0) : width;
  const reach = (isLow ? 1 : -1) * highOf(width);
  const bend = highOf(add(cubic.get(2), multiply(multiply(exactly(3), end), cubic.get(3))));
  const t = risingRoot(
    highOf(slopeAt(cubic, end)) * highOf(width),
    bend * reach * highOf(width),
    cubic.high(3) * reach * reach * highOf(width),
    Math.abs(highOf(subtract(target, valueAt(cubic, end)))),
  );
  const x = add(end, exactly(t * reach));
  const step = quotient(subtract(target, valueAt(cubic, x)), slopeAt(cubic, x));
  return Math.abs(highOf(step)) < 2 ** -20 * Math.abs(t * reach) ? add(x, step) : x;
}

/** 0 where the error bound cannot tell them apart. That bound has a floor, which must not swallow a minute target. */
function compareContents(content: Ball, target: Ball): number {
  const excess = subtract(content, target);
  return Math.abs(highOf(excess)) > 2 ** -53 * highOf(target) ? Math.sign(highOf(excess)) : certainSign(excess);
}

function kept(value: Ball): BallList {
  const list = new BallList(1);
  list.set(0, value);
  return list;
}

/** A solid or a polygon under planes with one normal. A size is a volume or an area. */
export interface Fillable {
  sizeOf(fraction: number): number;
  toFraction(fraction: number): Fill;
  toSize(size: number): Fill;
  toOffset(offset: number): Fill;
  curve(): FillCurve;
}

export class Filling implements Fillable {
  private readonly vessel: Vessel;
  private readonly columns: Columns & { levels: Float64Array };
  private readonly whole: BallList;
  private readonly exponent: number;
  /** An offset is a stored one times 2 to this power. */
  private readonly offsetExponent: number;

  /** The normal may have any length but 0. */
  constructor(
    readonly surface: ScaledSurface,
    readonly normal: Vec3,
  ) {
    const { points, corners, exponent } = surface;
    const normalExponent = exponentOf(Math.max(...normal.map(Math.abs)));
    this.vessel = new Vessel(
      points,
      corners,
      mapAxes((axis) => timesPowerOfTwo(normal[axis], -normalExponent)),
    );
    this.columns = this.vessel.rounded();
    this.whole = this.vessel.pieceAbove(this.vessel.levelCount - 1);
    this.exponent = exponent;
    this.offsetExponent = exponent + normalExponent;
  }

  /** False if the solid is so thin beside its extent that its volume is lost even in 100 bits. */
  get hasVolume(): boolean {
    clearBalls();
    return certainSign(this.whole.get(0)) > 0;
  }

  /** For each point of the surface, its rounded height over the lowest one. */
  get heights(): Float64Array {
    return this.columns.heights;
  }

  /** The volume of a share of the solid, times 2^scale. NaN if it is too small for a double. */
  sizeOf(fraction: number, scale = 0): number {
    clearBalls();
    const stored = highOf(quotient(multiply(exactly(fraction), this.whole.get(0)), this.contentOf(1)));
    const size = timesPowerOfTwo(stored, 3 * this.exponent + scale);
    return fraction > 0 && size < 2 ** -1022 ? Number.NaN : size;
  }

  /** The lowest plane that holds a share from 0 to 1. */
  toFraction(fraction: number): Fill {
    clearBalls();
    if (fraction === 0) return this.toEnd(0);
    if (fraction === 1) return this.toEnd(1);
    const fill = { ...this.toContent(kept(multiply(exactly(fraction), this.whole.get(0)))), fraction };
    if (1 - fraction > NEARLY_FULL || fill.gapEnd !== null) return fill;
    const fromTop = new Filling(
      this.surface,
      mapAxes((axis) => -this.normal[axis]),
    ).toFraction(1 - fraction);
    return { ...fill, offset: 0 - (fromTop.gapEnd ?? fromTop.offset) };
  }

  /** The same for a size as `sizeOf` gives it. One that rounds to the whole, or is larger, fills the solid. */
  toSize(size: number, scale = 0): Fill {
    if (size === 0) return this.toEnd(0);
    if (!(size < this.sizeOf(1, scale))) return this.toEnd(1);
    return this.toContent(kept(this.contentOf(timesPowerOfTwo(size, -3 * this.exponent - scale))));
  }

  toOffset(offset: number): Fill {
    const { vessel } = this;
    const last = vessel.levelCount - 1;
    // Nothing lies further out than this, and a product of such numbers cannot overflow.
    const stored = Math.min(Math.max(timesPowerOfTwo(offset, -this.offsetExponent), -(2 ** 400)), 2 ** 400);
    clearBalls();
    const height = kept(subtract(exactly(stored), vessel.base()));
    const sideOf = (k: number): number => {
      clearBalls();
      return certainSign(subtract(height.get(0), vessel.levels.get(k)));
    };
    if (sideOf(0) <= 0) return { ...this.toEnd(0), offset };
    if (sideOf(last) > 0) return { ...this.toEnd(1), offset, capSize: 0 };
    let k = 0;
    for (let high = last; high - k > 1; ) {
      const middle = (k + high) >>> 1;
      if (sideOf(middle) > 0) k = middle;
      else high = middle;
    }
    return { ...this.fillOf(k, vessel.pieceAbove(k), height), offset };
  }

  curve(): FillCurve {
    const { levels } = this.columns;
    const top = levels[levels.length - 1];
    const even = Array.from({ length: EVEN_SAMPLES + 1 }, (_, i) => top * (i / EVEN_SAMPLES));
    const all = Float64Array.from([...even, ...(levels.length <= MOST_KINKS ? levels : [])]);
    const samples = all.subarray(0, sortDistinct(all, all.length));
    const contents = volumesUnder(this.columns, samples);
    const curve: FillCurve = { offsets: [], fractions: [] };
    samples.forEach((height, i) => {
      clearBalls();
      const offset = this.offsetOf(exactly(height));
      if (offset === curve.offsets.at(-1)) return;
      curve.offsets.push(offset);
      curve.fractions.push(height === top ? 1 : Math.min(Math.max(contents[i] / this.whole.high(0), 0), 1));
    });
    return curve;
  }

  /** The true coordinate on one axis that puts a point on a fill's plane, to the nearest double. */
  coordinateOnPlane({ height }: Fill, point: Vec3, axis: number): number {
    const { normal } = this.vessel;
    clearBalls();
    let rest = add(this.vessel.base(), height.get(0));
    for (const other of [(axis + 1) % 3, (axis + 2) % 3])
      rest = subtract(rest, multiply(exactly(normal[other]), exactly(timesPowerOfTwo(point[other], -this.exponent))));
    return timesPowerOfTwo(highOf(quotient(rest, exactly(normal[axis]))), this.exponent);
  }

  private contentOf(volume: number): Ball {
    return multiply(multiply(exactly(6), exactly(volume)), this.vessel.squaredNormal());
  }

  private offsetOf(height: Ball): number {
    return timesPowerOfTwo(roundedSum(this.vessel.base(), height), this.offsetExponent);
  }

  private toEnd(fraction: 0 | 1): Fill {
    const { vessel } = this;
    clearBalls();
    if (fraction === 0) {
      const height = new BallList(1);
      return {
        offset: this.offsetOf(exactly(0)),
        depth: 0,
        fraction,
        isFull: false,
        centroid: null,
        capSize: 0,
        gapEnd: null,
        height,
      };
    }
    const k = vessel.levelCount - 2;
    const height = kept(vessel.levels.get(k + 1));
    return { ...this.fillOf(k, vessel.pieceAbove(k), height), fraction };
  }

  /** Doubles suggest the bracket, and balls confirm it or search on from there in growing steps. */
  private toContent(target: BallList): Fill {
    const { vessel, columns } = this;
    let low = 0;
    let high = vessel.levelCount - 2;
    let k = bracketOf(columns, columns.levels, vessel.levelCount, target.high(0));
    for (let step = 1; ; step *= 2) {
      const cubic = vessel.pieceAbove(k);
      const width = vessel.rise(k, k + 1);
      const atTop = compareContents(valueAt(cubic, width), target.get(0));
      if (k > low && compareContents(cubic.get(0), target.get(0)) >= 0) {
        high = k - 1;
        k = Math.max(k - step, (low + high) >>> 1);
      } else if (k < high && atTop < 0) {
        low = k + 1;
        k = Math.min(k + step, (low + high) >>> 1);
      } else if (atTop > 0) {
        return this.fillOf(k, cubic, kept(add(vessel.levels.get(k), rootOf(cubic, width, target.get(0)))));
      } else {
        const gapEnd = vessel.hasGapAbove(k + 1) ? this.offsetOf(vessel.levels.get(k + 2)) : null;
        return { ...this.fillOf(k, cubic, kept(vessel.levels.get(k + 1))), gapEnd };
      }
    }
  }

  private fillOf(k: number, cubic: BallList, height: BallList): Fill {
    const { vessel, exponent } = this;
    const centroid = filledCentroid(vessel, k, height);
    clearBalls();
    const length = Math.sqrt(highOf(vessel.squaredNormal()));
    const rise = subtract(height.get(0), vessel.levels.get(k));
    const slope = slopeAt(cubic, rise);
    // At a tip the slope is 0, and its sum leaves only rounding errors. Just above the bottom it is tiny, but sound.
    const isTip = certainSign(slope) <= 0 && height.high(0) > vessel.levels.high(1) / 2;
    return {
      offset: this.offsetOf(height.get(0)),
      depth: timesPowerOfTwo(height.high(0) / length, exponent),
      fraction: Math.min(highOf(quotient(valueAt(cubic, rise), this.whole.get(0))), 1),
      isFull: certainSign(subtract(height.get(0), vessel.levels.get(vessel.levelCount - 1))) >= 0,
      centroid: mapAxes((axis) => timesPowerOfTwo(centroid[axis], exponent)),
      capSize: isTip ? 0 : timesPowerOfTwo(highOf(quotient(slope, exactly(6))) / length, 2 * exponent) || Number.NaN,
      gapEnd: null,
      height,
    };
  }
}
