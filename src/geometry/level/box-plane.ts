/**
 * A plane in the unit cube, in closed form both ways (Scardovelli and Zaleski 2000). The formulas are arranged in
 * ratios of at most 1, so that nothing cancels or overflows as a component of the normal goes to zero.
 */

function median(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

/**
 * The share below the height `h` over the lowest corner, up to one half, for the normal (a, b, 1) with 0 ≤ a ≤ b ≤ 1.
 */
function lowerShare(a: number, b: number, h: number): number {
  if (h <= 0) return 0;
  if (h < a) return ((h / a) * (h / b) * h) / 6;
  if (h < b) return ((h / b) * (h - a) + ((a / b) * a) / 3) / 2;
  // A prism under the slanted plane, corrected for the corners that stick out at its bottom and its top.
  return h - (a + b) / 2 + corner(a, b, a + b - h) - corner(a, b, h - 1);
}

function corner(a: number, b: number, depth: number): number {
  return depth > 0 && a > 0 ? (Math.min(depth / a, 1) * (depth / b) * depth) / 6 : 0;
}

/** The root nearest to 0 of u − u³ / (3s²) = w. */
function centralRoot(s: number, w: number): number {
  return 2 * s * Math.sin(Math.asin(Math.min((1.5 * w) / s, 1)) / 3);
}

/** The inverse of `lowerShare`. */
function lowerHeight(a: number, b: number, share: number): number {
  if (share <= 0) return 0;
  if (share < lowerShare(a, b, a)) return Math.cbrt(6 * share) * Math.cbrt(a) * Math.cbrt(b);
  if (share < lowerShare(a, b, b)) return a / 2 + Math.sqrt(b) * Math.sqrt(2 * share - ((a / b) * a) / 12);
  const both = a + b;
  if (a === 0 || (both <= 1 && share >= both / 2)) return share + both / 2;
  if (both <= 1 || share < lowerShare(a, b, 1))
    return both - centralRoot(Math.sqrt(2 * a) * Math.sqrt(b), both / 2 - share);
  const slope = 1 - (both - 1) ** 2 / (4 * a * b);
  return (both + 1) / 2 - centralRoot(Math.sqrt(slope * a * b), (0.5 - share) / slope);
}

/** The share of the unit cube with m · x ≤ offset. */
export function boxFractionBelow(mx: number, my: number, mz: number, offset: number): number {
  const overLowest = offset - (Math.min(mx, 0) + Math.min(my, 0) + Math.min(mz, 0));
  const underHighest = Math.max(mx, 0) + Math.max(my, 0) + Math.max(mz, 0) - offset;
  if (underHighest <= 0) return 1;
  if (overLowest <= 0) return 0;
  const x = Math.abs(mx);
  const y = Math.abs(my);
  const z = Math.abs(mz);
  const largest = Math.max(x, y, z);
  const a = Math.min(x, y, z) / largest;
  const b = median(x, y, z) / largest;
  return overLowest <= underHighest
    ? lowerShare(a, b, overLowest / largest)
    : 1 - lowerShare(a, b, underHighest / largest);
}

/** The offset at which that share is `fraction`. For 0 and 1 the plane touches the cube; for m = 0 the offset is 0. */
export function boxOffset(mx: number, my: number, mz: number, fraction: number): number {
  const x = Math.abs(mx);
  const y = Math.abs(my);
  const z = Math.abs(mz);
  const largest = Math.max(x, y, z);
  if (largest === 0) return 0;
  const height =
    largest * lowerHeight(Math.min(x, y, z) / largest, median(x, y, z) / largest, Math.min(fraction, 1 - fraction));
  return fraction <= 0.5
    ? Math.min(mx, 0) + Math.min(my, 0) + Math.min(mz, 0) + height
    : Math.max(mx, 0) + Math.max(my, 0) + Math.max(mz, 0) - height;
}
