/** Local changes to a seam. Each is made only if it folds nothing, keeps the features and stays within the tolerance. */
import type { Vec3 } from '../../mesh/surface-mesh';
import { type Corners, type Face, type Seam, SMOOTH_COSINE, startingAt } from './seam';
import { cosine, distance, fromTo, nearestOnSegment, qualityOf, stepped, type Triangle, View } from './shape';

/** A change must raise the worst quality by this factor, so that the changes come to an end. */
const LEAST_GAIN = 1.01;

/** Judging a vertex takes the square of its number of faces. One with more than this stays. */
const LARGEST_FAN = 40;

/** Some old faces, the triangles to take their place, and the distance between the two. */
interface Change {
  old: Face[];
  triangles: Corners[];
  gap: number;
}

export function worstOf(faces: readonly Face[]): number {
  return faces.reduce((worst, face) => Math.min(worst, face.quality), 1);
}

export class Edits {
  /** Only faces for which `isFree` holds are replaced. `tolerance` is in the seam's units. */
  constructor(
    private readonly seam: Seam,
    private readonly isFree: (face: Face) => boolean,
    private readonly tolerance: number,
  ) {}

  /** Swaps the diagonal of two triangles, if that improves the worse one. */
  flip(a: number, b: number): boolean {
    const { seam } = this;
    const old = seam.facesOn(a, b);
    if (old.length !== 2 || !old.every(this.isFree)) return false;
    const [left, right] = startingAt(old[0], a)[1] === b ? old : [old[1], old[0]];
    const [c, d] = [startingAt(left, a)[2], startingAt(right, b)[2]];
    const triangles: Corners[] = [
      [a, d, c],
      [b, c, d],
    ];
    const shapes = triangles.map((corners) => seam.shapeOf(corners));
    if (Math.min(...shapes.map(qualityOf)) <= LEAST_GAIN * worstOf(old)) return false;
    if (seam.isFeature(a, b) || seam.facesOn(c, d).length > 0) return false;
    const view = this.viewOfBoth(this.shapesOf(old), shapes);
    if (!view) return false;
    return this.make([{ old, triangles, gap: view.gapBetween([seam.at(a), seam.at(b)], [seam.at(c), seam.at(d)]) }]);
  }

  /** Merges a vertex into the neighbour that leaves the best triangles. One on a feature may go only along it. */
  remove(vertex: number): boolean {
    const { seam } = this;
    const star = this.starOf(vertex);
    if (!star) return false;
    const { features, sectors } = star;
    const fan = seam.fan(vertex);
    const targets = (features.length > 0 ? features : seam.neighbours(vertex))
      .map((target) => {
        const qualities = merged(fan, vertex, target).map((corners) => qualityOf(seam.shapeOf(corners)));
        return { target, quality: Math.min(...qualities) };
      })
      .filter(({ quality }) => quality > LEAST_GAIN * worstOf(fan))
      .sort((first, second) => second.quality - first.quality);
    for (const { target } of targets) {
      if (!this.keepsTopology(vertex, target, features)) continue;
      if (!this.make(sectors.map((sector) => this.merging(sector, vertex, target, features)))) continue;
      seam.bypass(vertex);
      return true;
    }
    return false;
  }

  /** Moves a vertex that is on no feature over its own faces, towards the middle of its neighbours. */
  relocate(vertex: number): boolean {
    const { seam } = this;
    if (this.starOf(vertex)?.features.length !== 0) return false;
    const old = [...seam.fan(vertex)];
    const before = this.shapesOf(old);
    const start = seam.at(vertex);
    const ring = seam.neighbours(vertex).map((neighbour) => seam.at(neighbour));
    const way = ring.reduce((sum: Vec3, place) => stepped(sum, fromTo(start, place), 1 / ring.length), [0, 0, 0]);
    for (const share of [1, 0.5, 0.2]) {
      const lifted = new View(before).lifted(stepped(start, way, share), before);
      if (!lifted) continue;
      const place = seam.storable(lifted);
      const after = this.shapesWith(old, vertex, place);
      if (Math.min(...after.map(qualityOf)) <= LEAST_GAIN * worstOf(old)) continue;
      const view = this.viewOfBoth(before, after);
      const under = view?.lifted(start, after);
      if (!view || !under) continue;
      const gap = Math.max(distance(start, under), spokesGap(view, start, place, ring)) + distance(lifted, place);
      const change = { old, triangles: old.map(({ corners }) => corners), gap };
      if (!this.isAllowed(change)) continue;
      seam.moveVertex(vertex, place);
      return this.make([change]);
    }
    return false;
  }

  /** Halves an edge that is no curve, and returns the new vertex. */
  split(a: number, b: number): number | undefined {
    const { seam } = this;
    const faces = seam.facesOn(a, b);
    if (faces.length === 0 || !faces.every(this.isFree) || seam.alongCurves(a).includes(b)) return undefined;
    const middle = stepped(seam.at(a), fromTo(seam.at(a), seam.at(b)), 0.5);
    const place = seam.storable(middle);
    const gap = distance(middle, place);
    const isSound = (face: Face): boolean => {
      const halves = [a, b].flatMap((end) => this.shapesWith([face], end, place));
      return face.deviation + gap <= this.tolerance && this.viewOfBoth(this.shapesOf([face]), halves) !== undefined;
    };
    if (!faces.every(isSound)) return undefined;
    const vertex = seam.addVertex(place, a);
    for (const face of faces) seam.replace([face], [...merged([face], a, vertex), ...merged([face], b, vertex)], gap);
    return vertex;
  }

  /** For a vertex that may change: its neighbours along a feature (none or two), and the sheets that these divide. */
  private starOf(vertex: number): { features: number[]; sectors: Face[][] } | undefined {
    const { seam } = this;
    const fan = seam.fan(vertex);
    if (fan.length > LARGEST_FAN || seam.pinned.has(vertex) || !fan.every(this.isFree)) return undefined;
    const features = seam.neighbours(vertex).filter((neighbour) => seam.isFeature(vertex, neighbour));
    const sectors = sectorsOf(fan, vertex, features);
    if (features.length === 0) return sectors.length === 1 ? { features, sectors } : undefined;
    if (features.length !== 2) return undefined;
    const reachesBoth = (sector: Face[]): boolean =>
      features.every((end) => sector.some(({ corners }) => corners.includes(end)));
    const [before, here, after] = [features[0], vertex, features[1]].map((v) => seam.at(v));
    const isDouble = Math.min(distance(before, here), distance(here, after)) <= 4 * seam.noise;
    const isSmooth = isDouble || cosine(fromTo(before, here), fromTo(here, after)) >= SMOOTH_COSINE;
    return isSmooth && sectors.every(reachesBoth) ? { features, sectors } : undefined;
  }

  /** The link condition: the two may have no neighbour in common but the tips of the faces between them. */
  private keepsTopology(vertex: number, target: number, features: readonly number[]): boolean {
    const { seam } = this;
    if (features.length > 0 && seam.facesOn(features[0], features[1]).length > 0) {
      if (seam.isFeature(features[0], features[1])) return false;
    }
    const tips = seam.facesOn(vertex, target).flatMap(({ corners }) => corners);
    return seam.neighbours(vertex).every((other) => tips.includes(other) || seam.facesOn(other, target).length === 0);
  }

  /** A vertex on a feature first steps onto the shortened line. After that the sector's outline stays as it is. */
  private merging(old: Face[], vertex: number, target: number, features: readonly number[]): Change | undefined {
    const { seam } = this;
    const triangles = merged(old, vertex, target);
    const after = triangles.map((corners) => seam.shapeOf(corners));
    const start = seam.at(vertex);
    const onFeature = features.length > 0;
    const centre = onFeature ? nearestOnSegment(start, [seam.at(features[0]), seam.at(features[1])]) : start;
    const view = this.viewOfBoth(this.shapesWith(old, vertex, centre), after);
    const under = onFeature ? centre : view?.lifted(start, after);
    if (!view || !under || triangles.length === 0) return undefined;
    const ring = [...new Set(old.flatMap((face) => startingAt(face, vertex).slice(1)))].map((v) => seam.at(v));
    const gap = Math.max(distance(centre, under), spokesGap(view, centre, seam.at(target), ring));
    return { old, triangles, gap: distance(start, centre) + gap };
  }

  /** A view in which neither patch folds and the new one is not steep, if there is one. */
  private viewOfBoth(before: Triangle[], after: Triangle[]): View | undefined {
    const view = new View(before);
    const { noise } = this.seam;
    const isUpright = (shape: Triangle): boolean =>
      view.widthOf(shape) > noise && view.tiltCosine(shape) >= SMOOTH_COSINE;
    return after.every(isUpright) && !before.some((shape) => view.widthOf(shape) < -noise) ? view : undefined;
  }

  private isAllowed({ old, gap }: Change): boolean {
    return old.every(({ deviation }) => deviation + gap <= this.tolerance);
  }

  /** All of the changes or none. */
  private make(changes: (Change | undefined)[]): boolean {
    if (!changes.every((change): change is Change => change !== undefined && this.isAllowed(change))) return false;
    for (const { old, triangles, gap } of changes) this.seam.replace(old, triangles, gap);
    return true;
  }

  private shapesOf(faces: readonly Face[]): Triangle[] {
    return faces.map(({ corners }) => this.seam.shapeOf(corners));
  }

  private shapesWith(faces: readonly Face[], vertex: number, place: Vec3): Triangle[] {
    return faces.map((face) => {
      const [, next, last] = this.seam.shapeOf(startingAt(face, vertex));
      return [place, next, last];
    });
  }
}

/** The faces with `target` in the place of `vertex`, without those that had both. */
function merged(faces: readonly Face[], vertex: number, target: number): Corners[] {
  return faces
    .filter(({ corners }) => !corners.includes(target))
    .map((face) => startingAt(face, vertex).fill(target, 0, 1));
}

/** A fan's faces, grouped where they hang together without crossing a feature. */
function sectorsOf(fan: readonly Face[], vertex: number, features: readonly number[]): Face[][] {
  const left = new Set(fan);
  const sectors: Face[][] = [];
  for (const seed of left) {
    const sector = [seed];
    left.delete(seed);
    for (const { corners } of sector) {
      const spokes = corners.filter((corner) => corner !== vertex && !features.includes(corner));
      for (const face of left)
        if (spokes.some((end) => face.corners.includes(end)) && left.delete(face)) sector.push(face);
    }
    sectors.push(sector);
  }
  return sectors;
}

/** Two fans over one ring are farthest apart at a centre, or where their spokes cross: this is the latter. */
function spokesGap(view: View, first: Vec3, second: Vec3, ring: readonly Vec3[]): number {
  let gap = 0;
  for (const a of ring)
    for (const b of ring) if (a !== b) gap = Math.max(gap, view.gapBetween([first, a], [second, b]));
  return gap;
}
