/** What the editor, the command and the library ask of a worker, and what they get back. All of it is plain data. */
import type { Companion } from '../formats/format';
import type { OutputKind } from '../formats/names';
import type { Warning } from '../geometry/runtime/problems';
import type { Shape } from '../geometry/shapes/shape';
import type { Defects } from './defect-types';
import type { MeshData } from './mesh-data';
import type { OperationContext, ReportRow, Save, ShapeFigures } from './operation';
import type { Scene } from './scene';

export type JobInput = {
  /** The name that messages use. For a file, its ending hints at the format. */
  name: string;
  /** As written after a file's name, such as "@scale=0.001@move=1,0,0". */
  placement?: string;
  /** What an expression calls it. */
  alias?: string;
  /** Where the bytes lie on a disk, for the formats that have further files beside them. */
  path?: string;
} & ({ bytes: Uint8Array } | { mesh: MeshData } | { shape: Shape });

export const CELL_MESH_FOUND = 'cell-mesh-found';

export interface Job {
  operation: string;
  inputs: JobInput[];
  /** Unchecked. Options that are left out take their defaults. */
  options: Record<string, unknown>;
  /** Encode the product for a file of this name. The worker itself writes nothing but its `spool`. */
  save?: Save;
  /** Refuse with the code `CELL_MESH_FOUND` if just one of several inputs is a cell mesh, so that the caller can say what it is for. */
  seeksCellMesh?: boolean;
  /** Return the scene. */
  draw?: boolean;
  /** Return the operation's data, as the library does. */
  data?: boolean;
  /** Return the product as the input of a further job. */
  passOn?: boolean;
  /** The coordinates in which the result must be valid. When saving, the file's format decides instead. */
  precision?: OperationContext['precision'];
  /** Add `fallbacks` and `stages` to the report. */
  statistics?: boolean;
}

export interface ShapeReport extends ShapeFigures {
  name: string;
}

export interface CommonReport {
  operation: string;
  warnings: Warning[];
  seconds: number;
  /** The inputs that were given as shapes, if there are any. */
  shapes?: ShapeReport[];
  /** With `statistics`: how often a floating-point filter could not decide a sign, over all threads. */
  fallbacks?: { extendedPrecision: number; bigInteger: number };
  /** With `statistics`: the seconds spent in each stage. */
  stages?: Record<string, number>;
}

export interface JobResult {
  report: CommonReport & Record<string, unknown>;
  rows: ReportRow[];
  /** The saved file's bytes, in pieces. There are none if they went to a spool. */
  file?: Uint8Array[];
  /** Further files that belong beside it. */
  companions?: Companion[];
  /** The paths of the files that were read beside the inputs, such as a model's buffers. */
  filesRead?: string[];
  /** With the scene: the kinds of file that this result can be saved as, the fullest first. */
  saves?: OutputKind[];
  scene?: Scene;
  /** With the scene: what is wrong with the inputs, if the operation looks for that. */
  defects?: Defects;
  data?: object;
  passed?: MeshData;
}

export interface Progress {
  stage: string;
  /** The share of the job that is done, from 0 to 1. */
  fraction: number;
}
