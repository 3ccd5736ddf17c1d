/** The rows or columns of an overlap matrix. Each is a region of space, made of parts that are clipped one by one. */
import { cellFacesOf } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { Cones, scaledVolumes } from '../cells/cell-volumes';
import { FaceSplitter } from '../cells/face-splitter';
import type { Arena } from '../runtime/arena';
import type { Task } from '../runtime/context';
import { type CellGeometry, CellParts } from './cell-parts';
import { flatnessOf, THIN } from './conditioning';
import { CornerParts, type Corners, cornersOf } from './corner-parts';
import { FineParts } from './fine-part';
import { Outline, type Parts } from './outline';

export const PARTS_PER_CHUNK = 4096;

/** Plain data in the arena. */
export interface Regions extends CellGeometry {
  count: number;
  unit: number;
  /** Given if the regions are the points' dual volumes. Otherwise each is a cell, and its own only part. */
  corners?: Corners;
  /** For each part, its low corner and then its high one. */
  boxes: Float64Array;
  partVolumes: Float64Array;
  /** Times six, in units cubed. */
  sixVolumes: Float64Array;
  flatness: Float64Array;
  /** For each cell, its four points if it is a tetrahedron with a volume, and otherwise −1 first. Empty for dual volumes. */
  tetrahedra: Int32Array;
}

/** The boxes and volumes are left for `measurePartsTask`. */
export function regionsOf(mesh: CellMesh, dual: boolean, unit: number, arena: Arena): Regions {
  const { starts, sides } = cellFacesOf(mesh);
  const geometry: CellGeometry = {
    positions: arena.copyOf(mesh.positions),
    faces: { starts: arena.copyOf(mesh.faces.starts), corners: arena.copyOf(mesh.faces.corners) },
    cellFaces: { starts: arena.copyOf(starts), sides: arena.copyOf(sides) },
  };
  const corners = dual ? cornersOf(geometry, arena) : undefined;
  const partCount = corners ? corners.cells.length : mesh.cellCount;
  return {
    ...geometry,
    count: dual ? mesh.positions.length / 3 : mesh.cellCount,
    unit,
    corners,
    boxes: arena.take(Float64Array, 6 * partCount),
    partVolumes: arena.take(Float64Array, partCount),
    sixVolumes: arena.take(Float64Array, partCount),
    flatness: arena.take(Float64Array, partCount),
    tetrahedra: arena.take(Int32Array, dual ? 0 : 4 * partCount),
  };
}

export function partsOf(regions: Regions): Parts {
  const { corners, unit } = regions;
  return corners ? new CornerParts(regions, corners, unit) : new CellParts(regions, unit);
}

/** A region's parts end where those of the next begin. */
export function firstPartOf({ corners }: Regions, region: number): number {
  return corners ? corners.starts[region] : region;
}

export function regionOf({ corners }: Regions, part: number): number {
  return corners ? corners.points[part] : part;
}

export function volumesOf(regions: Regions): Float64Array {
  const volumes = new Float64Array(regions.count);
  const { partVolumes } = regions;
  for (let part = 0; part < partVolumes.length; part++) volumes[regionOf(regions, part)] += partVolumes[part];
  return volumes;
}

export function chunksOf({ partVolumes }: Regions): number {
  return Math.ceil(partVolumes.length / PARTS_PER_CHUNK);
}

/** The chunks of the first regions, and then those of the second. */
export const measurePartsTask: Task<[Regions, Regions], void> = {
  name: 'measure-parts',
  start:
    ([first, second]) =>
    (chunk) => {
      const regions = chunk < chunksOf(first) ? first : second;
      const from = PARTS_PER_CHUNK * (chunk < chunksOf(first) ? chunk : chunk - chunksOf(first));
      const to = Math.min(from + PARTS_PER_CHUNK, regions.partVolumes.length);
      if (regions.corners) measureCorners(regions, from, to);
      else measureCells(regions, from, to);
      measureThinParts(regions, from, to);
    },
};

export function finePartsOf(regions: Regions, mostKept: number): FineParts {
  return new FineParts(partsOf(regions), regions.positions, regions.unit, mostKept);
}

function measureThinParts(regions: Regions, from: number, to: number): void {
  const { sixVolumes, partVolumes, flatness, unit } = regions;
  let parts: FineParts | undefined;
  for (let part = from; part < to; part++) {
    flatness[part] = flatnessOf(regions, part);
    if (sixVolumes[part] === 0 || flatness[part] <= THIN) continue;
    parts ??= finePartsOf(regions, 1);
    sixVolumes[part] = parts.get(part).volumes.reduce((sum, volume) => sum + volume, 0);
    partVolumes[part] = (sixVolumes[part] / 6) * unit * unit * unit;
  }
}

/** Whether the cell has four triangles over four points. These are then noted, in the order of a positive volume. */
function findTetrahedron({ faces, cellFaces, tetrahedra }: Regions, cell: number): boolean {
  const { starts, corners } = faces;
  const { sides } = cellFaces;
  const first = cellFaces.starts[cell];
  if (cellFaces.starts[cell + 1] - first !== 4) return false;
  const base = starts[sides[first] >>> 1];
  const a = corners[base];
  const b = corners[base + 2 - (sides[first] & 1)];
  const c = corners[base + 1 + (sides[first] & 1)];
  let d = -1;
  for (let at = first; at < first + 4; at++) {
    const start = starts[sides[at] >>> 1];
    if (starts[(sides[at] >>> 1) + 1] - start !== 3) return false;
    for (let i = start; i < start + 3; i++) {
      const point = corners[i];
      if (point === a || point === b || point === c || point === d) continue;
      if (d >= 0) return false;
      d = point;
    }
  }
  tetrahedra[4 * cell] = a;
  tetrahedra[4 * cell + 1] = b;
  tetrahedra[4 * cell + 2] = c;
  tetrahedra[4 * cell + 3] = d;
  return d >= 0;
}

export function measureCells(regions: Regions, from: number, to: number): void {
  const { positions, faces, cellFaces, boxes, partVolumes, sixVolumes, tetrahedra, unit } = regions;
  const { starts, sides } = cellFaces;
  const cones = new Cones(new FaceSplitter(positions, unit));
  const volumes = scaledVolumes(cones, faces, { starts: starts.subarray(from, to + 1), sides });
  for (let cell = from; cell < to; cell++) {
    partVolumes[cell] = cones.toVolume(volumes[cell - from]);
    sixVolumes[cell] = volumes[cell - from];
    if (sixVolumes[cell] === 0 || !findTetrahedron(regions, cell)) tetrahedra[4 * cell] = -1;
    // A cell without faces gets an empty box.
    let lowX = starts[cell] < starts[cell + 1] ? Infinity : 0;
    let lowY = lowX;
    let lowZ = lowX;
    let highX = -lowX;
    let highY = highX;
    let highZ = highX;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const face = sides[at] >>> 1;
      for (let i = faces.starts[face], end = faces.starts[face + 1]; i < end; i++) {
        const point = 3 * faces.corners[i];
        const x = positions[point];
        const y = positions[point + 1];
        const z = positions[point + 2];
        if (x < lowX) lowX = x;
        if (y < lowY) lowY = y;
        if (z < lowZ) lowZ = z;
        if (x > highX) highX = x;
        if (y > highY) highY = y;
        if (z > highZ) highZ = z;
      }
    }
    boxes[6 * cell] = lowX;
    boxes[6 * cell + 1] = lowY;
    boxes[6 * cell + 2] = lowZ;
    boxes[6 * cell + 3] = highX;
    boxes[6 * cell + 4] = highY;
    boxes[6 * cell + 5] = highZ;
  }
}

function measureCorners(regions: Regions, from: number, to: number): void {
  const { boxes, partVolumes, unit } = regions;
  const parts = partsOf(regions);
  const outline = new Outline();
  for (let part = from; part < to; part++) {
    parts.trace(part, true, outline);
    const { points: p, origin } = outline;
    const corners = outline.corners.items;
    let sum = 0;
    for (let i = 0; i < outline.corners.length; i += 3)
      sum += outline.sixVolumes(0, corners[i], corners[i + 1], corners[i + 2]);
    regions.sixVolumes[part] = sum;
    partVolumes[part] = (sum / 6) * unit * unit * unit;
    for (let axis = 0; axis < 3; axis++) {
      let low = 0;
      let high = 0;
      for (let i = axis; i < 3 * outline.pointCount; i += 3) {
        low = Math.min(low, p[i]);
        high = Math.max(high, p[i]);
      }
      // The sum with the origin rounds, and must not round inwards.
      const slack = 2 * Number.EPSILON * Math.abs(origin[axis]);
      boxes[6 * part + axis] = origin[axis] + (low < 0 ? low * unit - slack : 0);
      boxes[6 * part + 3 + axis] = origin[axis] + (high > 0 ? high * unit + slack : 0);
    }
  }
}
