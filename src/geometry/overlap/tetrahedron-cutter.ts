/**
 * The volume of a tetrahedron below some planes, from its corners' heights over them alone. Below one plane lies a
 * tetrahedron or a wedge, which is three. Their volumes are products of ratios along edges, so nothing cancels.
 */

/** Sets of planes are bits of an integer. */
export const MOST_PLANES = 30;
/** Each plane has room for the heights of a wedge's corners, of which any four in a row are one of its tetrahedra. */
export const PLANE_STRIDE = 6;
const LEVEL = 256;

/** For each set of corners below a plane: those corners and then the others, two bits each, and above that their count. */
const ORDERS = Int32Array.from({ length: 16 }, (_, set) => {
  const below = [0, 1, 2, 3].filter((corner) => (set >> corner) & 1);
  const order = [...below, ...[0, 1, 2, 3].filter((corner) => !below.includes(corner))];
  return order.reduce((bits, corner, place) => bits | (corner << (2 * place)), below.length << 8);
});

export class TetrahedronCutter {
  /** The caller puts the four heights over plane k at `PLANE_STRIDE` · k. Each cut writes to the next level. */
  readonly heights = new Float64Array(LEVEL * (MOST_PLANES + 1));
  /** The tetrahedra that wait: where their heights are, over how many planes, and their share of the first. */
  private readonly places = new Int32Array(3 * MOST_PLANES);
  private readonly counts = new Int32Array(3 * MOST_PLANES);
  private readonly weights = new Float64Array(3 * MOST_PLANES);
  /** The result, from 0 to 1. */
  share = 0.5;

  cut(planeCount: number): void {
    const { heights: h, places, counts, weights } = this;
    let share = 0;
    let waiting = 1;
    places[0] = 0;
    counts[0] = planeCount;
    weights[0] = 1;
    tetrahedra: while (waiting > 0) {
      const at = places[--waiting];
      const weight = weights[waiting];
      let cutting = 0;
      // The plane with the fewest corners below it goes first, since it leaves the least.
      let best = 1 << 30;
      for (let plane = counts[waiting] - 1; plane >= 0; plane--) {
        const i = at + PLANE_STRIDE * plane;
        const below = +(h[i] < 0) | (+(h[i + 1] < 0) << 1) | (+(h[i + 2] < 0) << 2) | (+(h[i + 3] < 0) << 3);
        if (below === 0) continue tetrahedra;
        cutting |= +(below !== 15) << plane;
        const rank = ((ORDERS[below] << 5) | plane) - best;
        best += rank & (rank >> 31);
      }
      if (cutting === 0) {
        share += weight;
        continue;
      }
      const first = PLANE_STRIDE * (best & 31);
      const a = at + ((best >> 5) & 3);
      const b = at + ((best >> 7) & 3);
      const c = at + ((best >> 9) & 3);
      const d = at + ((best >> 11) & 3);
      const ha = h[a + first];
      const hb = h[b + first];
      const hc = h[c + first];
      const hd = h[d + first];
      const next = (at & -LEVEL) + LEVEL;
      let others = cutting ^ (1 << (best & 31));
      let count = 0;
      // `ad` is how far along the edge from a to d the plane lies, and `da` the rest of that edge.
      const ad = ha / (ha - hd);
      const da = hd / (hd - ha);
      let second = 0;
      let third = 0;
      let leading: number;
      if (best >> 13 === 1) {
        const ab = ha / (ha - hb);
        const ba = hb / (hb - ha);
        const ac = ha / (ha - hc);
        const ca = hc / (hc - ha);
        leading = ab * ac * ad;
        for (let to = next; others !== 0; others &= others - 1, to += PLANE_STRIDE, count++) {
          const i = PLANE_STRIDE * (31 - Math.clz32(others & -others));
          h[to] = h[a + i];
          h[to + 1] = ba * h[a + i] + ab * h[b + i];
          h[to + 2] = ca * h[a + i] + ac * h[c + i];
          h[to + 3] = da * h[a + i] + ad * h[d + i];
        }
      } else if (best >> 13 === 2) {
        const ac = ha / (ha - hc);
        const ca = hc / (hc - ha);
        const bc = hb / (hb - hc);
        const cb = hc / (hc - hb);
        const bd = hb / (hb - hd);
        const db = hd / (hd - hb);
        leading = ac * ad;
        second = ac * da * bd;
        third = ca * bc * bd;
        for (let to = next; others !== 0; others &= others - 1, to += PLANE_STRIDE, count++) {
          const i = PLANE_STRIDE * (31 - Math.clz32(others & -others));
          h[to] = h[a + i];
          h[to + 1] = da * h[a + i] + ad * h[d + i];
          h[to + 2] = ca * h[a + i] + ac * h[c + i];
          h[to + 3] = h[b + i];
          h[to + 4] = db * h[b + i] + bd * h[d + i];
          h[to + 5] = cb * h[b + i] + bc * h[c + i];
        }
      } else {
        const bd = hb / (hb - hd);
        const db = hd / (hd - hb);
        const cd = hc / (hc - hd);
        const dc = hd / (hd - hc);
        leading = ad;
        second = da * bd;
        third = da * db * cd;
        for (let to = next; others !== 0; others &= others - 1, to += PLANE_STRIDE, count++) {
          const i = PLANE_STRIDE * (31 - Math.clz32(others & -others));
          h[to] = h[a + i];
          h[to + 1] = h[b + i];
          h[to + 2] = h[c + i];
          h[to + 3] = da * h[a + i] + ad * h[d + i];
          h[to + 4] = db * h[b + i] + bd * h[d + i];
          h[to + 5] = dc * h[c + i] + cd * h[d + i];
        }
      }
      if (count === 0) {
        share += weight * (leading + second + third);
        continue;
      }
      places[waiting] = next;
      counts[waiting] = count;
      weights[waiting++] = weight * leading;
      places[waiting] = next + 1;
      counts[waiting] = count;
      weights[waiting] = weight * second;
      waiting += +(second > 0);
      places[waiting] = next + 2;
      counts[waiting] = count;
      weights[waiting] = weight * third;
      waiting += +(third > 0);
    }
    this.share = share;
  }
}
