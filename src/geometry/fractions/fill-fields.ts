/** Arrays over all the cells of a grid. Most of their time is the system's, for fresh pages, and threads share that too. */
import type { Task } from '../runtime/context';

/** Where the stored cells lie in a field. */
export interface FieldPlan {
  size: number;
  /** Each stored cell's place. A cell of the padding that begins a row has the place before that row's. */
  places: Int32Array;
  /** Twice the number of full cells that follow it, plus 1 if it is itself a cell of the field. */
  runs: Int32Array;
}

/** A call of `fill` costs as much as writing this many values. */
const SHORT_RUN = 16;

export function filledField({ size, places, runs }: FieldPlan, values: Float64Array): Float64Array {
  // Zeros are never written: pages of empty cells then cost neither time nor memory.
  const field = new Float64Array(size);
  for (let cell = 0; cell < values.length; cell++) {
    const place = places[cell];
    if (runs[cell] & 1 && values[cell] !== 0) field[place] = values[cell];
    const run = runs[cell] >> 1;
    if (run > SHORT_RUN) field.fill(1, place + 1, place + 1 + run);
    else for (let i = 1; i <= run; i++) field[place + i] = 1;
  }
  return field;
}

export const fillFieldsTask: Task<{ plan: FieldPlan; values: Float64Array[] }, Float64Array> = {
  name: 'fill-fields',
  start:
    ({ plan, values }) =>
    (field) =>
      filledField(plan, values[field]),
  buffersOf: (field) => [field],
};
