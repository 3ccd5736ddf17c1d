/** Checks of the lists in a mesh that comes from a program. Arrays that have the right type are not copied. */
import type { Polygons } from '../geometry/mesh/polygons';
import { counted, Refusal, UsageError } from '../geometry/runtime/problems';
import { checkedPositions, isNumberList } from './mesh-arrays';

export interface LoopArrays {
  starts: ArrayLike<number>;
  corners: ArrayLike<number>;
}

/** Each `path` is the way to a value from the mesh, such as "faces.corners". */
export class ArrayChecks {
  constructor(private readonly name: string) {}

  wrong(path: string, demand: string): UsageError {
    return new UsageError(`${this.name}: ${path} must ${demand}.`);
  }

  numbers(list: unknown, path: string, stride = 1): ArrayLike<number> {
    if (!isNumberList(list)) throw this.wrong(path, 'be a flat array of numbers');
    if (list.length % stride !== 0) throw this.wrong(path, `hold a multiple of ${stride} numbers, not ${list.length}`);
    return list;
  }

  positions(list: unknown): Float64Array {
    return checkedPositions(this.numbers(list, 'positions', 3), this.name);
  }

  text(value: unknown, path: string): string {
    if (typeof value !== 'string') throw this.wrong(path, 'be text');
    return value;
  }

  whole(value: unknown, path: string, least = 0): number {
    if (!Number.isSafeInteger(value) || (value as number) < least)
      throw this.wrong(path, `be a whole number, at least ${least}`);
    return value as number;
  }

  /** A list that is left out is empty. */
  each<Item, Checked>(
    list: readonly Item[] | undefined,
    path: string,
    check: (item: Item, path: string) => Checked,
  ): Checked[] {
    if (!Array.isArray(list ?? [])) throw this.wrong(path, 'be an array');
    return Array.from(list ?? [], (item, i) => {
      if (typeof item !== 'object' || item === null) throw this.wrong(`${path}[${i}]`, 'be an object');
      return check(item, `${path}[${i}]`);
    });
  }

  /** Whole numbers from `least` up to, but without, `count`. `noun` is what they number. */
  inRange(given: unknown, path: string, count: number, noun: string, least = 0): ArrayLike<number> {
    const list = this.numbers(given, path);
    for (let i = 0; i < list.length; i++) {
      if (Number.isInteger(list[i]) && list[i] >= least && list[i] < count) continue;
      throw new Refusal({
        code: 'index-out-of-range',
        file: this.name,
        place: `${path}[${i}]`,
        reason: `It names ${noun} ${list[i]}, but the mesh has ${counted(count, noun)}.`,
        remedy: 'Ids are whole numbers that count from 0.',
      });
    }
    return list;
  }

  ids(given: unknown, path: string, count: number, noun: string): Uint32Array {
    const list = this.inRange(given, path, count, noun);
    return list instanceof Uint32Array ? list : new Uint32Array(list);
  }

  loops(loops: LoopArrays | undefined, path: string, pointCount: number, leastCorners = 3): Polygons {
    const corners = this.ids(loops?.corners, `${path}.corners`, pointCount, 'point');
    const starts = this.numbers(loops?.starts, `${path}.starts`);
    let sound = starts[0] === 0 && starts[starts.length - 1] === corners.length;
    for (let i = 1; sound && i < starts.length; i++)
      sound = Number.isInteger(starts[i]) && starts[i] >= starts[i - 1] + leastCorners;
    if (!sound)
      throw this.wrong(`${path}.starts`, `rise from 0 to the number of corners, in steps of at least ${leastCorners}`);
    return { starts: starts instanceof Uint32Array ? starts : new Uint32Array(starts), corners };
  }
}
