/** A convex polygon in space, cut by a few planes in doubles. */
export class PolygonCutter {
  /** With rounding, a plane may add more than one corner, but never as many again. */
  points = new Float64Array(3 * 48);
  /** Three times the number of corners. */
  end = 0;
  private spare = new Float64Array(3 * 48);

  /** The planes begin at `first` and fill the rest of `planes`. Each (x, y, z, d) keeps (x, y, z) · point < d. */
  keepBelow(planes: Float64Array, first: number): void {
    for (let plane = first; plane < planes.length && this.end > 0; plane += 4) this.cut(planes, plane);
  }

  /** The signed area of its shadow along an axis. */
  areaAcross(axis: number): number {
    const { points: p, end } = this;
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    let sum = 0;
    for (let i = 3; i + 3 < end; i += 3)
      sum += (p[i + u] - p[u]) * (p[i + 3 + v] - p[v]) - (p[i + v] - p[v]) * (p[i + 3 + u] - p[u]);
    return sum / 2;
  }

  area(): number {
    return this.end === 0 ? 0 : Math.sqrt(this.areaAcross(2) ** 2 + this.areaAcross(0) ** 2 + this.areaAcross(1) ** 2);
  }

  private cut(planes: Float64Array, plane: number): void {
    const { points: p, spare, end } = this;
    const x = planes[plane];
    const y = planes[plane + 1];
    const z = planes[plane + 2];
    let to = 0;
    let before = x * p[end - 3] + y * p[end - 2] + z * p[end - 1] - planes[plane + 3];
    for (let last = end - 3, at = 0; at < end; last = at, at += 3) {
      const height = x * p[at] + y * p[at + 1] + z * p[at + 2] - planes[plane + 3];
      if (height < 0 !== before < 0) {
        const share = before / (before - height);
        for (let k = 0; k < 3; k++) spare[to++] = p[last + k] + share * (p[at + k] - p[last + k]);
      }
      if (height < 0) for (let k = 0; k < 3; k++) spare[to++] = p[at + k];
      before = height;
    }
    this.points = spare;
    this.spare = p;
    this.end = to;
  }
}
