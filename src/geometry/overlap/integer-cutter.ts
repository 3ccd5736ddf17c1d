/** The volume of a tetrahedron below some planes, in big integers. */

/** A homogeneous point: its height over each plane, and last its weight. */
export type Corner = readonly bigint[];

/** Each division drops less than one, so `volume` needs some bits to spare. */
export function volumeBelow(corners: readonly Corner[], volume: bigint): bigint {
  const weightAt = corners[0].length - 1;
  let cut: [plane: number, below: number, above: number] | undefined;
  for (let plane = 0; plane < weightAt; plane++) {
    const below = corners.findIndex((corner) => corner[plane] < 0n);
    if (below < 0) return 0n;
    const above = corners.findIndex((corner) => corner[plane] > 0n);
    if (above >= 0) cut ??= [plane, below, above];
  }
  if (!cut) return volume;
  // The tetrahedron is halved where one edge passes through the plane.
  const [plane, below, above] = cut;
  const [a, b] = [corners[below], corners[above]];
  const crossing = a.map((value, k) => b[plane] * value - a[plane] * b[k]);
  const nearA = (volume * -a[plane] * b[weightAt]) / crossing[weightAt];
  const moving = (end: number): Corner[] => corners.map((corner, i) => (i === end ? crossing : corner));
  return volumeBelow(moving(above), nearA) + volumeBelow(moving(below), volume - nearA);
}
