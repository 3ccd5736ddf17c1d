/** What is wrong with a mesh, place by place. */
import type { Vec3 } from '../geometry/mesh/surface-mesh';

export type DefectKind = 'hole' | 'non-manifold-edge' | 'self-intersection' | 'reversed-faces' | 'zero-area-faces';

export interface Defect {
  /** Short, and without the place, such as "Hole with 12 edges". */
  message: string;
  /** A point on it. */
  near: Vec3;
  /** A triangle at it, counted from 0 in the order of the file. */
  triangle: number;
  /** Where that triangle stands in a text file, counted from 1. */
  line?: number;
  /** x, y, z of both ends of each segment that marks it. A defect without extent has a segment without length. */
  outline: Float64Array;
}

export interface DefectGroup {
  kind: DefectKind;
  /** Such as "Holes". */
  title: string;
  /** The position of the input that has them. */
  input: number;
  count: number;
  /** The largest of them, and those first. */
  listed: Defect[];
}

/** It is empty if nothing is wrong. */
export type Defects = DefectGroup[];
