/** Checks of a cell mesh that share no code with the product. */

export const loopOf = ({ starts, corners }, face) => [...corners.subarray(starts[face], starts[face + 1])];

/** For each cell, its faces as loops that run counter-clockwise from outside. */
export function loopsOfCells({ faces, owner, neighbour, cellCount }) {
  const cells = Array.from({ length: cellCount }, () => []);
  owner.forEach((cell, face) => {
    cells[cell].push(loopOf(faces, face));
    if (neighbour[face] >= 0) cells[neighbour[face]].push(loopOf(faces, face).reverse());
  });
  return cells;
}

/** What is wrong with the topology, if anything: faces are simple, and each cell walks each edge equally often both ways. */
export function topologyFault(mesh) {
  for (const [cell, loops] of loopsOfCells(mesh).entries()) {
    if (loops.length < 4) return `cell ${cell} has ${loops.length} faces`;
    const walks = new Map();
    for (const loop of loops) {
      if (loop.length < 3 || new Set(loop).size < loop.length) return `cell ${cell} has a face that is not simple`;
      loop.forEach((from, i) => {
        const to = loop[(i + 1) % loop.length];
        const key = Math.min(from, to) * 2 ** 26 + Math.max(from, to);
        walks.set(key, (walks.get(key) ?? 0) + Math.sign(to - from));
      });
    }
    if ([...walks.values()].some(Boolean)) return `cell ${cell} is open`;
  }
  return mesh.owner.some((cell, face) => cell === mesh.neighbour[face]) ? 'a face has one cell on both sides' : null;
}

/** The volume and centroid of each cell, from fans of its faces. */
export function massesOfCells(mesh) {
  const at = (point) => [...mesh.positions.subarray(3 * point, 3 * point + 3)];
  return loopsOfCells(mesh).map((loops) => {
    const origin = at(loops[0][0]);
    const sums = [0, 0, 0, 0];
    for (const loop of loops) {
      const [a, ...rest] = loop.map((point) => at(point).map((x, k) => x - origin[k]));
      for (let i = 1; i < rest.length; i++) {
        const [b, c] = [rest[i - 1], rest[i]];
        const volume =
          a.reduce((sum, x, k) => sum + x * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0) / 6;
        sums[3] += volume;
        for (let k = 0; k < 3; k++) sums[k] += (volume * (a[k] + b[k] + c[k])) / 4;
      }
    }
    return { volume: sums[3], centroid: origin.map((x, k) => x + sums[k] / sums[3]) };
  });
}
