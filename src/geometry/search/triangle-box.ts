/** Whether a triangle certainly misses a box. A slanted triangle misses most of what its own box meets. */

/** Far more than the roundings below can add up to, as a share of the size of what is compared. */
const MARGIN = 2 ** -44;

/** The triangle's corners less the box's low corner, and then the box's sides, in multiples of the largest of these. */
const offsets = new Float64Array(12);

/** Any direction will do, so it does not matter how it was rounded. */
function isGapAlong(x: number, y: number, z: number): boolean {
  const o = offsets;
  const a = x * o[0] + y * o[1] + z * o[2];
  const b = x * o[3] + y * o[4] + z * o[5];
  const c = x * o[6] + y * o[7] + z * o[8];
  const low = Math.min(x, 0) * o[9] + Math.min(y, 0) * o[10] + Math.min(z, 0) * o[11];
  const high = Math.max(x, 0) * o[9] + Math.max(y, 0) * o[10] + Math.max(z, 0) * o[11];
  const margin = MARGIN * (Math.abs(x) + Math.abs(y) + Math.abs(z)) + 2 ** -1000;
  return Math.min(a, b, c) > high + margin || Math.max(a, b, c) < low - margin;
}

/** False if they meet, and also if they nearly do. The box is six numbers of `boxes`. */
export function isClearOfBox(
  positions: Float64Array,
  triangles: Int32Array,
  triangle: number,
  boxes: Float64Array,
  box: number,
): boolean {
  const o = offsets;
  let size = 0;
  for (let i = 0; i < 12; i++) {
    const axis = i % 3;
    const x = i < 9 ? positions[3 * triangles[3 * triangle + ((i / 3) | 0)] + axis] : boxes[6 * box + 3 + axis];
    o[i] = x - boxes[6 * box + axis];
    size = Math.max(size, Math.abs(o[i]));
  }
  for (let i = 0; i < 12; i++) o[i] /= size;
  const nx = (o[4] - o[1]) * (o[8] - o[2]) - (o[5] - o[2]) * (o[7] - o[1]);
  const ny = (o[5] - o[2]) * (o[6] - o[0]) - (o[3] - o[0]) * (o[8] - o[2]);
  const nz = (o[3] - o[0]) * (o[7] - o[1]) - (o[4] - o[1]) * (o[6] - o[0]);
  if (isGapAlong(nx, ny, nz)) return true;
  for (let from = 0, to = 6; from < 9; to = from, from += 3) {
    const x = o[to] - o[from];
    const y = o[to + 1] - o[from + 1];
    const z = o[to + 2] - o[from + 2];
    if (isGapAlong(0, z, -y) || isGapAlong(-z, 0, x) || isGapAlong(y, -x, 0)) return true;
  }
  return false;
}
