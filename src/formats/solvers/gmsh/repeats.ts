/** Version 2 lists an element once for each of its physical groups, under a new tag each time. */
import { scatter } from '../../../geometry/cells/loop-index';
import { hashTableSize } from '../../../geometry/mesh/weld';
import type { Elements } from './model';

/** The same for any order of the corners. */
function hashOfCorners({ starts, corners }: Elements, element: number): number {
  let hash = 0;
  for (let i = starts.items[element]; i < starts.items[element + 1]; i++) hash = (hash + scatter(corners.items[i])) | 0;
  return hash ^ (hash >>> 16);
}

function hasCornersOf({ starts, corners }: Elements, a: number, b: number): boolean {
  const end = starts.items[a + 1];
  for (let i = starts.items[b]; i < starts.items[b + 1]; i++) {
    let k = starts.items[a];
    while (k < end && corners.items[k] !== corners.items[i]) k++;
    if (k === end) return false;
  }
  return true;
}

function haveSameCorners(elements: Elements, a: number, b: number): boolean {
  return (
    elements.cornerCount(a) === elements.cornerCount(b) && hasCornersOf(elements, a, b) && hasCornersOf(elements, b, a)
  );
}

export interface Distinct {
  /** The elements that repeat no earlier one. */
  firsts: Int32Array;
  /** For each element, the position in `firsts` of itself or of the one that it repeats. */
  numbers: Int32Array;
}

/** An element repeats the latest one before it with the same corners, if `mayRepeat` agrees. */
export function distinctElements(
  elements: Elements,
  mayRepeat: (earlier: number, later: number) => boolean = () => true,
): Distinct {
  const table = new Int32Array(hashTableSize(elements.count)).fill(-1);
  const mask = table.length - 1;
  const firsts = new Int32Array(elements.count);
  const numbers = new Int32Array(elements.count);
  let count = 0;
  for (let element = 0; element < elements.count; element++) {
    let slot = hashOfCorners(elements, element) & mask;
    while (table[slot] >= 0 && !haveSameCorners(elements, table[slot], element)) slot = (slot + 1) & mask;
    if (table[slot] >= 0 && mayRepeat(table[slot], element)) numbers[element] = numbers[table[slot]];
    else {
      table[slot] = element;
      numbers[element] = count;
      firsts[count++] = element;
    }
  }
  return { firsts: firsts.subarray(0, count), numbers };
}
