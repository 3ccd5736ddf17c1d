/** The convex polygon, segment or point that two triangles in one plane have in common. */
import { turnInView } from '../arrangement/contact';
import type { Surface } from '../arrangement/soup';
import { nextAxis, orient2d } from '../exact/orientation';
import { axisOf } from '../exact/triangle-sides';
import { nextInTriangle } from '../mesh/edge-rings';

export const MOST_CORNERS = 6;

export class FlatContact {
  count = 0;
  readonly points = new Int32Array(MOST_CORNERS);
  /** For each corner, a bit for each edge that it lies on: three for the first triangle, then three for the second. */
  readonly edges = new Uint8Array(MOST_CORNERS);
  /** At 3e + k: +1 if the other triangle's corner k is on the inner side of edge e, 0 if it is in line with it. */
  private readonly sides = new Int8Array(18);

  /** `crossing` gives the point at which the edges pq and rs cross. */
  constructor(
    private readonly surface: Surface,
    private readonly crossing: (p: number, q: number, r: number, s: number) => number,
  ) {}

  find(t: number, u: number): void {
    const { sides } = this;
    const { triangles, facings } = this.surface;
    this.count = 0;
    this.findSides(t, u, 0, axisOf(facings[t]));
    this.findSides(u, t, 3, axisOf(facings[t]));
    this.addCornersWithin(u, 0);
    this.addCornersWithin(t, 3);
    for (let e = 0; e < 3; e++) {
      for (let f = 0; f < 3; f++) {
        if (sides[3 * e + f] * sides[3 * e + nextInTriangle(f)] >= 0) continue;
        if (sides[9 + 3 * f + e] * sides[9 + 3 * f + nextInTriangle(e)] >= 0) continue;
        const [h, g] = [3 * t + e, 3 * u + f];
        const [q, s] = [triangles[nextInTriangle(h)], triangles[nextInTriangle(g)]];
        this.add(this.crossing(triangles[h], q, triangles[g], s), (1 << e) | (8 << f));
      }
    }
  }

  private findSides(own: number, other: number, firstEdge: number, axis: number): void {
    const { positions, triangles } = this.surface;
    const x = nextAxis(axis);
    const turn = turnInView(this.surface, own, axis);
    for (let e = 0; e < 3; e++) {
      const from = triangles[3 * own + e];
      const to = triangles[nextInTriangle(3 * own + e)];
      for (let k = 0; k < 3; k++) {
        const vertex = triangles[3 * other + k];
        this.sides[3 * (firstEdge + e) + k] =
          vertex === from || vertex === to ? 0 : turn * orient2d(positions, from, to, vertex, x, nextAxis(x));
      }
    }
  }

  /** Adds the corners of `own` that are within the three edges from `firstEdge` on. */
  private addCornersWithin(own: number, firstEdge: number): void {
    for (let k = 0; k < 3; k++) {
      let edges = ((1 << k) | (1 << ((k + 2) % 3))) << (3 - firstEdge);
      let e = firstEdge;
      for (; e < firstEdge + 3 && this.sides[3 * e + k] >= 0; e++) if (this.sides[3 * e + k] === 0) edges |= 1 << e;
      if (e === firstEdge + 3) this.add(this.surface.triangles[3 * own + k], edges);
    }
  }

  private add(point: number, edges: number): void {
    for (let i = 0; i < this.count; i++) if (this.points[i] === point) return;
    this.points[this.count] = point;
    this.edges[this.count++] = edges;
  }
}
