import type { Rounding } from '../geometry/boolean/rounding';
import type { CellPlanes } from '../geometry/level/cell-interface';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import type { Outcome } from './operation';
import type { SolidOptions } from './solid-input';

export interface LevelOptions extends SolidOptions {
  normal?: Vec3;
  fraction?: number;
  offset?: number;
  volume?: number;
  field?: string;
  threshold?: number;
  mesh: boolean;
}

/** The filled part is where normal · x ≤ offset. A figure that a double cannot hold is null. */
interface PlaneFigures {
  /** As given, and not scaled to length 1. */
  normal: Vec3;
  offset: number;
  /** The distance from the lowest point up to the plane. */
  depth: number;
  fraction: number;
  /** Null if nothing is filled. */
  centroid: Vec3 | null;
}

export interface SolidLevelReport extends PlaneFigures {
  subject: 'solid';
  volume: number | null;
  totalVolume: number | null;
  /** The area of the section. Where a face lies in the plane, that of the section just below. */
  capArea: number | null;
  /** Of the filled part's mesh. Null unless that is saved or returned. */
  triangles: number | null;
  rounding: Rounding | null;
}

export interface PolygonLevelReport extends PlaneFigures {
  subject: 'polygon';
  area: number | null;
  totalArea: number | null;
  /** How much of the line lies in the polygon. */
  capLength: number | null;
}

export interface FieldLevelReport {
  subject: 'field';
  field: string;
  cells: number;
  /** The cells that have a plane. */
  cutCells: number;
  /** Those that count as empty or full only because of the threshold. */
  faintCells: number;
  interfaceArea: number | null;
  /** The largest difference between a cell's value and the share of it under its plane. */
  maxVolumeError: number;
}

type AnyReport = SolidLevelReport | PolygonLevelReport | FieldLevelReport;
type KeysOf<Report> = Report extends unknown ? keyof Report : never;
type WithAllKeys<Report> = Report extends unknown
  ? Report & { [Key in Exclude<KeysOf<AnyReport>, keyof Report>]?: undefined }
  : never;

/** `subject` tells which it is. The others' fields can be read too, as undefined. */
export type LevelReport = WithAllKeys<AnyReport>;

export interface LevelData {
  /** The filled part of a solid or a polygon, or a field's interface. It is empty with `mesh: false`. */
  mesh: SurfaceMesh;
  /** Of a field: the interface as polygons over the same positions, the cell of each, and each cut cell's plane. */
  polygons?: Polygons;
  polygonCells?: Uint32Array;
  planes?: CellPlanes;
}

export type LevelOutcome = Outcome<LevelReport, LevelData>;
