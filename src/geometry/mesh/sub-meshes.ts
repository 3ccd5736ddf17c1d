/** Takes pieces out of one set of vertices, each at a cost in its own size. */
export class SubMeshes {
  private readonly newIds: Int32Array;

  constructor(private readonly positions: Float64Array) {
    this.newIds = new Int32Array(positions.length / 3).fill(-1);
  }

  /** The vertices that `corners` name, in order of first use, and the corners in that numbering. */
  of(corners: Uint32Array): { positions: Float64Array; corners: Uint32Array } {
    const { newIds } = this;
    const oldIds = new Uint32Array(Math.min(corners.length, newIds.length));
    const renumbered = new Uint32Array(corners.length);
    let count = 0;
    for (let i = 0; i < corners.length; i++) {
      if (newIds[corners[i]] < 0) {
        oldIds[count] = corners[i];
        newIds[corners[i]] = count++;
      }
      renumbered[i] = newIds[corners[i]];
    }
    const positions = new Float64Array(3 * count);
    for (let vertex = 0; vertex < count; vertex++) {
      for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = this.positions[3 * oldIds[vertex] + axis];
      newIds[oldIds[vertex]] = -1;
    }
    return { positions, corners: renumbered };
  }
}

/** A triangle that names a vertex twice has no area, and its edges cancel. */
export function withoutCollapsed(triangles: Uint32Array): Uint32Array {
  const kept = new Uint32Array(triangles.length);
  let length = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const a = triangles[i];
    const b = triangles[i + 1];
    const c = triangles[i + 2];
    if (a === b || b === c || c === a) continue;
    kept[length++] = a;
    kept[length++] = b;
    kept[length++] = c;
  }
  return kept.subarray(0, length);
}
