/** For whole numbers less than 2^31 apart. `Math.min` branches, and on mesh data half of those branches go wrong. */

export function lesser(a: number, b: number): number {
  const gap = (a - b) | 0;
  return (b + (gap & (gap >> 31))) | 0;
}

export function greater(a: number, b: number): number {
  const gap = (a - b) | 0;
  return (a - (gap & (gap >> 31))) | 0;
}
