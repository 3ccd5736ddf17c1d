/**
 * What is sent to be drawn. Positions are float32 in the scene's own frame, in which the part worth looking at lies
 * around the origin and is about 2 across, whatever the size and place of the model.
 */
import type { Bounds, Vec3 } from '../geometry/mesh/surface-mesh';
import type { Chart } from './charts';
import type { LayerRole, LayerTone } from './layers';
import type { CellLayout } from './scene-cell-index';
import type { ExactLayer } from './scene-exact-types';
import type { GridInterior } from './scene-grid-types';
import type { Interior, SceneFaces, SceneVolumes, Spans } from './scene-volume-types';

/** A scene position p stands for the model's point `origin` + `unit` · p. */
export interface Frame {
  origin: Vec3;
  unit: number;
}

interface SceneLayerBase {
  name: string;
  role: LayerRole;
  tone?: LayerTone;
  /** Null when the layer is empty. */
  bounds: Bounds | null;
}

/** The pieces of a surface that hang together through vertices. */
export interface Shells {
  /** Empty if there is only one. */
  ofVertex: Uint32Array;
  /** 1 for each that has no hole and no reversed face, and so has an inside. */
  closed: Uint8Array;
}

/** One shell that is not closed. */
export function openShell(): Shells {
  return { ofVertex: new Uint32Array(), closed: Uint8Array.of(0) };
}

export interface SceneSurface extends SceneLayerBase {
  kind: 'surface';
  positions: Float32Array;
  /** Sorted by class, if there are classes. */
  triangles: Uint32Array;
  /** Consecutive runs of `triangles`. A class without triangles stays listed, so that the others keep their colours. */
  classes: { name: string; triangles: number; closed: boolean }[];
  shells: Shells;
  /** Vertex pairs: the edges at which the surface bends sharply, branches or changes class. */
  creases: Uint32Array;
  /** Vertex pairs: the edges with a triangle on one side only. */
  rims: Uint32Array;
}

export interface SceneLines extends SceneLayerBase {
  kind: 'lines';
  positions: Float32Array;
  segments: Uint32Array;
}

export interface ScenePoints extends SceneLayerBase {
  kind: 'points';
  positions: Float32Array;
}

/** A cell's level is 0 only if it is empty, and this only if it is full. */
export const FULL_LEVEL = 255;

export interface SceneCells extends SceneLayerBase {
  kind: 'cells';
  field: string;
  layout: CellLayout;
  /** The k of the lowest cells, for labels. */
  firstLayer: number;
  /** The finest planes on each axis. */
  planes: Float32Array[];
  /** The same planes in the model's coordinates, for labels. */
  modelPlanes: Float64Array[];
  /** One byte for each cell, deflated: nearly all lie in long runs of empty or full cells. */
  levels: Uint8Array;
  materials: { field: string; levels: Uint8Array }[];
  /** The page can ask for the planar interface in its cut cells. */
  hasInterface: boolean;
}

export const INTERFACE_LAYER = 'Planar interface';

/** The outside of a cell mesh. */
export interface SceneVolume extends SceneLayerBase, SceneFaces {
  kind: 'volume';
  aside?: boolean;
  /** The bounds of the cells' middles, if there are several cells, and few enough to be moved apart. */
  middles?: Bounds;
  /** Those of each face's cell. */
  spans: Spans;
  /** Vertex pairs, which keep the shape in sight where cells are hidden. */
  creases: Uint32Array;
}

export type SceneLayer = SceneSurface | SceneLines | ScenePoints | SceneCells | SceneVolume;

export interface Scene {
  frame: Frame;
  /** What the camera shows at first. Null when there is nothing to draw. */
  focus: Bounds | null;
  layers: SceneLayer[];
  /** Present if there are volume layers. */
  volumes?: SceneVolumes;
  /** One for each volume layer. The editor takes them out before it passes the scene on. */
  interiors?: Interior[];
  /** For the layer of cells. It is taken out likewise. */
  grid?: GridInterior;
  /** One for each layer, and null for that of cells. They are taken out likewise. */
  exact?: (ExactLayer | null)[];
  charts: Chart[];
}
