/** Ordering points along a Z-curve, so that near points stay near. */

const BITS = 10;
const CELLS = 1 << BITS;
const counts = new Int32Array(3 * CELLS);
/** The low corner and the side. */
const cube = new Float64Array(4);

function spread(cell: number): number {
  let bits = (cell | (cell << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Parallel arrays to sort in. `points` has x, y, z for each item id. */
export interface MortonOrder {
  points: Int32Array | Float64Array;
  items: Int32Array;
  codes: Int32Array;
  spareItems: Int32Array;
  spareCodes: Int32Array;
}

/** Sorts a range of the items by their codes within the range's own bounding cube. */
export function sortByMorton(order: MortonOrder, start: number, end: number): void {
  enclose(order, start, end);
  encode(order, start, end);
  if (end - start <= 48) insertionSort(order, start, end);
  else radixSort(order, start, end);
}

/** Sets `cube` round the range. */
function enclose({ points, items }: MortonOrder, start: number, end: number): void {
  let x0 = Number.POSITIVE_INFINITY;
  let y0 = x0;
  let z0 = x0;
  let x1 = -x0;
  let y1 = x1;
  let z1 = x1;
  for (let i = start; i < end; i++) {
    const at = 3 * items[i];
    if (points[at] < x0) x0 = points[at];
    if (points[at] > x1) x1 = points[at];
    if (points[at + 1] < y0) y0 = points[at + 1];
    if (points[at + 1] > y1) y1 = points[at + 1];
    if (points[at + 2] < z0) z0 = points[at + 2];
    if (points[at + 2] > z1) z1 = points[at + 2];
  }
  cube[0] = x0;
  cube[1] = y0;
  cube[2] = z0;
  cube[3] = Math.max(x1 - x0, y1 - y0, z1 - z0);
}

function encode({ points, items, codes }: MortonOrder, start: number, end: number): void {
  const x0 = cube[0];
  const y0 = cube[1];
  const z0 = cube[2];
  const scale = (CELLS - 0.5) / cube[3];
  for (let i = start; i < end; i++) {
    const at = 3 * items[i];
    const x = spread(((points[at] - x0) * scale) & (CELLS - 1));
    const y = spread(((points[at + 1] - y0) * scale) & (CELLS - 1));
    const z = spread(((points[at + 2] - z0) * scale) & (CELLS - 1));
    codes[i] = (x << 2) | (y << 1) | z;
  }
}

function insertionSort({ items, codes }: MortonOrder, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const code = codes[i];
    const item = items[i];
    let j = i;
    for (; j > start && codes[j - 1] > code; j--) {
      codes[j] = codes[j - 1];
      items[j] = items[j - 1];
    }
    codes[j] = code;
    items[j] = item;
  }
}

function radixSort({ items, codes, spareItems, spareCodes }: MortonOrder, start: number, end: number): void {
  counts.fill(0);
  for (let i = start; i < end; i++) {
    counts[codes[i] & (CELLS - 1)]++;
    counts[CELLS + ((codes[i] >> BITS) & (CELLS - 1))]++;
    counts[2 * CELLS + (codes[i] >> (2 * BITS))]++;
  }
  scatter(0, codes, items, spareCodes, spareItems, start, end);
  scatter(1, spareCodes, spareItems, codes, items, start, end);
  scatter(2, codes, items, spareCodes, spareItems, start, end);
  for (let i = start; i < end; i++) {
    codes[i] = spareCodes[i];
    items[i] = spareItems[i];
  }
}

function scatter(
  digit: number,
  codes: Int32Array,
  items: Int32Array,
  toCodes: Int32Array,
  toItems: Int32Array,
  start: number,
  end: number,
): void {
  const base = digit * CELLS;
  for (let cell = base, place = start; cell < base + CELLS; cell++) {
    const count = counts[cell];
    counts[cell] = place;
    place += count;
  }
  for (let i = start; i < end; i++) {
    const place = counts[base + ((codes[i] >> (BITS * digit)) & (CELLS - 1))]++;
    toCodes[place] = codes[i];
    toItems[place] = items[i];
  }
}
