/**
 * Cell meshes are too large to send whole. The page gets their outside once, and then asks for a view: the colours of
 * one field, and the faces that a cut lays bare.
 */
import type { CellMesh, Group } from '../geometry/cells/cell-mesh';
import type { VolumeLayer } from './layers';

/** The cells that one plane passes through. The cells on one side of them, or on both, are hidden. */
export interface Slice {
  axis: number;
  index: number;
  /** Which side stays: 1 for higher indices, −1 for lower ones, 0 for neither. */
  keep: number;
}

/** In the scene's frame. What stays has ax + by + cz + d > 0. */
export type SectionPlane = [a: number, b: number, c: number, d: number];

/** Set in `edges` for the first triangle of each face. */
export const STARTS_FACE = 8;

/** Shifted by i in `edges`, it says that the edge from corner i parts two faces of one smooth wall. */
export const SEAM = 16;

/** Polygons, split into triangles face by face. */
export interface SceneFaces {
  positions: Float32Array;
  triangles: Uint32Array;
  /** For each triangle: bit i is set if the edge from its corner i to the next belongs to the polygon's outline. */
  edges: Uint8Array;
}

/** Six numbers for each cell: on x, y and z, how many planes lie below all of it; then how many below some of it. */
export type Spans = Uint8Array;

export interface ColourSource {
  /** With 'cells', each has a colour that its neighbours have not. */
  kind: 'plain' | 'cells' | 'cellFields' | 'pointFields' | 'cellGroups' | 'faceGroups' | 'origins';
  /** A field's name, which is users' text. Otherwise empty. */
  name: string;
  components: number;
}

/** What a scene's cell meshes have in common. */
export interface SceneVolumes {
  /** Where they can be cut on each axis, in the scene's frame. */
  planes: Float32Array[];
  sources: ColourSource[];
  /** The one of `sources` to show until the user chooses. */
  firstSource: number;
  /** In the model's coordinates. */
  firstCut?: VolumeLayer['firstCut'];
}

export interface Colouring extends ColourSource {
  /** Of a field with several. Without it, the magnitude is shown. */
  component?: number;
  /** The ends of the scale, where they are not to be the field's least and greatest values. */
  low?: number;
  high?: number;
  /** Puts 0 in the middle of a scale that has both signs, unless an end is given. */
  centred?: boolean;
  /** The name of the one group to show. */
  only?: string;
}

/** A level is a place on the scale from 0 to this, or else the index of a group. */
export const TOP_LEVEL = 0xfffe;

/** For a value that is not finite, and for what is in no group. */
export const NO_LEVEL = 0xffff;

/** A level for each face or for each point. Null for a plain colour. */
export type Paint = { per: 'face' | 'point'; levels: Uint16Array } | null;

export type Legend =
  | { kind: 'plain' }
  /** The `unused` names keep their places, and so the others their colours, but are not listed. */
  | { kind: 'groups'; names: string[]; unused?: string[] }
  /** `ends` is null if no value is finite. */
  | { kind: 'scale'; ends: [low: number, high: number] | null; notFinite: number; gapsAreUncovered?: boolean };

export interface ViewRequest {
  /** Comes back in the answer. */
  ticket: number;
  colouring: Colouring;
  slice: Slice | null;
  section?: SectionPlane;
  /** The volume layer whose cells are moved apart, if any. All its cells' faces then take the place of its outside. */
  apart?: number;
  /** The page lacks those faces. */
  lacksApart?: boolean;
  /** The page lacks the outside's paint for this colouring. */
  repaint: boolean;
}

export interface FacesApart extends SceneFaces {
  /** For each face. */
  cells: Uint32Array;
  /** Those of each face's cell. */
  spans: Spans;
  /** x, y and z for each cell. */
  middles: Float32Array;
}

export interface LayerView {
  bared: SceneFaces;
  baredPaint: Paint;
  outsidePaint?: Paint;
  apart?: FacesApart;
  /** `cells` has one for each face. */
  cap?: { faces: SceneFaces; paint: Paint; cells: Uint32Array };
}

export interface VolumeView extends ViewRequest {
  legend: Legend;
  /** In the order of the scene's volume layers. */
  layers: LayerView[];
}

/** Faces of a cell mesh, and the points that they use, in the order in which they are drawn. */
export interface FaceIds {
  faces: Uint32Array;
  points: Uint32Array;
}

export interface DrawnCells extends CellMesh {
  origins: Group[];
}

/** What views are made from. It never reaches the page. */
export interface Interior {
  /** In the scene's frame. */
  cells: DrawnCells;
  spans: Spans;
  outside: FaceIds;
  gapsAreUncovered?: boolean;
}
