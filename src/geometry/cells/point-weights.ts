/**
 * The value of a point field within a cell. It is linear in the tetrahedra from the cell's middle to the triangles of
 * its faces, with the mean of the corners' values at each middle, as in `scaledPointVolumes`.
 */
import { unitOf } from '../mesh/measures';
import { IntList } from '../runtime/int-list';
import { type CellFaces, cellFacesOf } from './cell-faces';
import type { CellMesh, Field } from './cell-mesh';
import { FaceSplitter } from './face-splitter';

/** A weight below this is rounding. Leaving it out keeps a NaN at a far corner from spreading. */
const NO_WEIGHT = 2 ** -44;
const CENTRE = -1;

export class PointWeights {
  private readonly cellFaces: CellFaces;
  private readonly splitter: FaceSplitter;
  private readonly scale: number;
  /** The corners of all the cell's faces. */
  private readonly corners = new IntList();
  /** The best tetrahedron so far: its face, the points or the CENTRE at its base, and their weights, then the middle's. */
  private face = 0;
  private readonly base = new Int32Array(3);
  private readonly weights = new Float64Array(4);
  private leastWeight = 0;
  /** From the place to the three corners of a base, and to the middle. */
  private readonly arms = new Float64Array(12);
  private readonly trial = new Float64Array(4);

  constructor(private readonly cells: CellMesh) {
    this.cellFaces = cellFacesOf(cells);
    this.splitter = new FaceSplitter(cells.positions, unitOf(cells.positions));
    this.scale = 1 / this.splitter.unit;
  }

  /** Finds the tetrahedron that holds a point of `places`, or that misses it least. */
  locate(cell: number, places: Float64Array, place: number): void {
    const { cells, corners, arms, splitter, scale } = this;
    const { starts, sides } = this.cellFaces;
    const { positions, faces } = cells;
    corners.length = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++)
      for (let i = faces.starts[sides[at] >>> 1]; i < faces.starts[(sides[at] >>> 1) + 1]; i++)
        corners.push(faces.corners[i]);
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let i = 0; i < corners.length; i++)
        sum += (positions[3 * corners.items[i] + k] - places[3 * place + k]) * scale;
      arms[9 + k] = sum / corners.length;
    }
    this.leastWeight = -Infinity;
    this.weights.fill(0).fill(1, 3);
    for (let at = starts[cell]; at < starts[cell + 1] && this.leastWeight < -NO_WEIGHT; at++) {
      splitter.split(faces, sides[at] >>> 1);
      for (let t = 0; t < splitter.triangleCount; t++) {
        for (let i = 0; i < 9; i++) {
          const corner = splitter.triangles[3 * t + ((i / 3) | 0)];
          const first = (positions[3 * splitter.corners[0] + (i % 3)] - places[3 * place + (i % 3)]) * scale;
          arms[i] = first + splitter.offsets[3 * corner + (i % 3)];
        }
        this.consider(sides[at] >>> 1, t);
      }
    }
  }

  /** One component at the place that was last located. Equal values stay as they are. */
  valueOf({ values, components }: Field, component: number): number {
    const { weights, base, corners } = this;
    const { starts, corners: faceCorners } = this.cells.faces;
    let [value, reference] = [0, Number.NaN];
    for (let i = 0; i < 4; i++) {
      if (Math.abs(weights[i]) < NO_WEIGHT) continue;
      const list = i === 3 ? corners.items : base[i] === CENTRE ? faceCorners : base;
      const from = i === 3 ? 0 : base[i] === CENTRE ? starts[this.face] : i;
      const to = i === 3 ? corners.length : base[i] === CENTRE ? starts[this.face + 1] : i + 1;
      for (let at = from; at < to; at++) {
        const known = values[components * list[at] + component];
        if (!Number.isFinite(known)) return known;
        if (Number.isNaN(reference)) reference = known;
        value += (weights[i] * (known - reference)) / (to - from);
      }
    }
    return reference + value;
  }

  private consider(face: number, triangle: number): void {
    const { trial, splitter } = this;
    trial[0] = this.volumeOf(3, 6, 9);
    trial[1] = -this.volumeOf(0, 6, 9);
    trial[2] = this.volumeOf(0, 3, 9);
    trial[3] = -this.volumeOf(0, 3, 6);
    const total = trial[0] + trial[1] + trial[2] + trial[3];
    const least = Math.min(trial[0] / total, trial[1] / total, trial[2] / total, trial[3] / total);
    if (total === 0 || !(least > this.leastWeight)) return;
    this.leastWeight = least;
    this.face = face;
    for (let i = 0; i < 4; i++) this.weights[i] = trial[i] / total;
    for (let i = 0; i < 3; i++) {
      const corner = splitter.triangles[3 * triangle + i];
      this.base[i] = corner === splitter.cornerCount ? CENTRE : splitter.corners[corner];
    }
  }

  private volumeOf(a: number, b: number, c: number): number {
    const { arms: p } = this;
    return (
      p[a] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
      p[a + 1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) +
      p[a + 2] * (p[b] * p[c + 1] - p[b + 1] * p[c])
    );
  }
}
