/** What a format's reader and writer are given, and what they give back. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { CellField, Grid, GridPiece } from '../geometry/mesh/grid';
import type { Octree } from '../geometry/mesh/octree';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { NefSet } from '../geometry/nef/nef-set';
import type { Warning } from '../geometry/runtime/problems';
import type { Source } from './source';

/** A named run of triangles. Several runs may have one name. */
export interface Part {
  /** Users' text. */
  name: string;
  firstTriangle: number;
  triangleCount: number;
}

/** The points from this one up to the next run's first. The name is users' text, or empty. */
export interface PointRun {
  name: string;
  firstPoint: number;
}

export interface MeshContent {
  /** Finite coordinates without −0, valid indices, and the faces in the file's order. */
  mesh: SurfaceMesh;
  /** The volume cells, if the file has any. Its reader then leaves `mesh` empty. */
  cells?: CellMesh;
  /** Of a saved point set. `mesh` is then empty. */
  set?: NefSet;
  /** The length unit that the file states, such as "millimetre". Coordinates are in that unit. */
  unit?: string;
  /** The faces before they were split, if some had more than three corners. */
  polygons?: Polygons;
  /** Two vertex ids for each piece of the file's lines, if it has any. They are only drawn. */
  segments?: Uint32Array;
  /** Of a table whose points are named or set apart in groups, such as wells. */
  runs?: PointRun[];
  parts: Part[];
  warnings: Warning[];
  /** What the file holds besides geometry, such as "colours". It matters to a conversion only. */
  dropped: string[];
}

export interface Reader {
  /** How sure the content makes it that this is the format. Among those that are merely possible, the name decides. */
  recognise(source: Source): 'certain' | 'likely' | 'possible' | 'no';
  /** Throws a Refusal. */
  read(source: Source): MeshContent;
}

export interface SurfaceOptions {
  /** Text, in a format that has a binary form too. */
  ascii?: boolean;
  /** Written instead of the triangles, in a format that has polygons. */
  polygons?: Polygons;
  /** Two vertex ids for each piece of a line. A mesh with neither these nor triangles is a point cloud. */
  segments?: Uint32Array;
  parts?: Part[];
  /** Each part is a solid that is to be handled by itself. Their names only count them, and so are no loss. */
  separate?: boolean;
  unit?: string;
  /** A value for each segment and then each face. Only VTK's formats hold them. */
  elementValues?: Record<string, Float64Array | Int32Array>;
}

/** It leaves out what its format cannot hold: see `surfaceLosses` in losses.ts. */
export type SurfaceWriter = (mesh: SurfaceMesh, options: SurfaceOptions, name: string) => Uint8Array[];

/** A further file of an output. */
export interface Companion {
  /** From the folder of the named file, with "/" between folders. */
  path: string;
  pieces: Uint8Array[];
  /** Written only where there is no such file yet. */
  onlyIfMissing?: boolean;
  /** Files and folders that would contradict this one, and are removed. */
  supersedes?: string[];
  /** Other processes may be saving other companions of the same named file, whose bytes are the same for all. */
  standsAlone?: boolean;
  /** It belongs to the named file, and is replaced with it without a question. */
  goesWithFile?: boolean;
}

export interface WrittenCells {
  pieces: Uint8Array[];
  companions?: Companion[];
  /** What the format could not hold as it was. */
  warnings?: Warning[];
}

/** Throws a Refusal if the format cannot hold these cells. */
export type CellWriter = (cells: CellMesh, options: { ascii?: boolean }, name: string) => WrittenCells;

export interface SavedField extends CellField {
  /** Gives the values without keeping them, so that a file of many large fields needs only one of them at a time. */
  make?(): Float64Array;
}

/** Values on the cells of a grid. At most one of `piece` and `octree` is there. */
export interface GridContent {
  /** For a piece, its slab alone. For an octree, its base grid: the fields then have a value for each leaf. */
  grid: Grid;
  piece?: GridPiece;
  octree?: Octree;
  /** A format that holds one field takes the first. */
  fields: SavedField[];
}

/** Related formats. Readers go by their format's name, and writers by the extension. */
export interface Family {
  readers: Record<string, Reader>;
  surfaceWriters: Record<string, SurfaceWriter>;
  cellWriters: Record<string, CellWriter>;
}

/** The faces to write, whether polygons or triangles. Face i has the corners from `start(i)` up to `start(i + 1)`. */
export interface Faces {
  count: number;
  corners: Uint32Array;
  start(face: number): number;
}

export function polygonFaces({ starts, corners }: Polygons): Faces {
  return { count: Math.max(starts.length - 1, 0), corners, start: (face) => starts[face] };
}

export function facesOf({ triangles }: SurfaceMesh, polygons?: Polygons): Faces {
  if (polygons) return polygonFaces(polygons);
  return { count: triangles.length / 3, corners: triangles, start: (face) => 3 * face };
}
