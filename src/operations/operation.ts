import type { ContactTable } from '../formats/contact-table';
import type { FilledCells } from '../formats/filled-cells';
import type { GridContent, Part, PointRun } from '../formats/format';
import type { MappedCells } from '../formats/mapped-cells';
import type { Source } from '../formats/source';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Polygons } from '../geometry/mesh/polygons';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { NefSet } from '../geometry/nef/nef-set';
import type { DepthImage } from '../geometry/probe/depth-image';
import type { PlaceTable } from '../geometry/probe/place-table';
import type { Context } from '../geometry/runtime/context';
import type { Warning } from '../geometry/runtime/problems';
import type { Pieces } from '../geometry/trace/pieces';
import type { Wells } from '../geometry/trace/trace';
import type { Chart } from './charts';
import type { Defects } from './defect-types';
import type { Layer } from './layers';
import type { Memory, Reading } from './memory';
import type { PlacementStep } from './placement';

interface OptionBase {
  /** Shown in the panel. */
  label: string;
  /** One sentence, for the command's help, the panel and the reference. */
  help: string;
  /** An option that cannot be given with this one. Setting either in the panel clears the other. */
  insteadOf?: string;
  /** The report's field that has the value which applied, if not the one of the option's name. The panel shows it greyed. */
  reportedAs?: string;
}

interface NumberLimits {
  integer?: boolean;
  /** The value must be greater than this. */
  above?: number;
  atLeast?: number;
  atMost?: number;
}

/** An option `someName` is the flag `--some-name`; a flag that is on by default is turned off by `--no-some-name`. */
export type OptionSpec = OptionBase &
  (
    | { kind: 'flag'; default: boolean }
    | { kind: 'choice'; choices: readonly string[]; default: string }
    | { kind: 'text'; placeholder: string }
    | ({ kind: 'number'; placeholder: string; default?: number; slider?: boolean } & NumberLimits)
    | ({ kind: 'numbers'; parts: readonly string[] } & NumberLimits)
  );

/** Triangles, lines or bare points, with what a file may say about them. */
export interface Surface {
  /** It has finite coordinates and valid indices. */
  mesh: SurfaceMesh;
  /** The same faces as vertex loops, in the same order, for formats that have polygons. */
  polygons?: Polygons;
  /** Two vertex ids for each piece of a line. */
  segments?: Uint32Array;
  /** Groups of bare points, such as wells. */
  runs?: PointRun[];
  parts?: Part[];
  /** Each part is a solid that is to be handled by itself. */
  separate?: boolean;
  /** The length unit that the file states. */
  unit?: string;
}

/** How well a mesh stands for its shape. */
export interface ShapeFigures {
  triangles: number;
  /** No point of the mesh is further from the true surface, nor the other way round. */
  maxDistance: number;
  /** The mesh's volume over the true one, less 1. */
  volumeError: number;
}

/** Read and placed. It must not be changed. */
export interface Input extends Surface {
  /** The file's base name, or "input 1" and so on for a mesh in memory. It is users' text. */
  name: string;
  /** Of a cell mesh. The surface is then its boundary, and the parts are its face groups. */
  cells?: CellMesh;
  /** Of a saved point set. The surface is then empty. */
  set?: NefSet;
  /** For an operation that is `exact`: the mesh before the first turn that doubles would round, and the steps from there on. */
  beforeTurn?: { mesh: SurfaceMesh; steps: PlacementStep[] };
  /** Of a saved overlap matrix, if the operation `takesMatrix`. The surface is then empty. */
  matrixFile?: Source;
  /** What an expression calls it. */
  alias?: string;
  /** The format that it was read from. */
  format?: string;
  /** What the file held besides geometry, such as colours. */
  dropped?: string[];
  /** Of a shape that was given without a file. */
  shape?: ShapeFigures;
  /** It is known not to cross or touch itself. */
  clean?: boolean;
  /** What a memory may keep of its file. */
  reading?: Reading;
  /** The lines in which some triangles stand, if it was read from text. It costs as much as reading did. */
  linesOf?(triangles: readonly number[]): Map<number, number>;
}

/** A file to be written. The ending of its name picks the format. */
export interface Save {
  name: string;
  ascii?: boolean;
  /** Where it will lie on a disk. An OpenFOAM field is made to fit the case there. */
  path?: string;
  /** An empty file that takes a grid's bytes as they are made, so that they are never all in memory. */
  spool?: string;
}

export interface JobContext extends Context {
  /** What the thread keeps from job to job. Only a job that is drawn adds to it. */
  readonly memory?: Memory;
}

export interface OperationContext extends JobContext {
  readonly isDrawn?: boolean;
  /** The coordinates that the product will be stored in: float64 unless it is being saved in a float32 format. */
  readonly precision: 'float32' | 'float64';
  /** The file that the product is for, if it is being saved. */
  readonly save?: Save;
  warn(warning: Warning): void;
}

/** What Save and `-o` write. Its kind decides the formats on offer. A format may drop an operation's own patches unsaid. */
export type Product =
  | ({ kind: 'surface' } & Surface)
  | { kind: 'set'; set: NefSet }
  | { kind: 'contacts'; surface: Surface; table: ContactTable }
  | { kind: 'cells'; cells: CellMesh; hasOwnPatches?: boolean }
  | ({ kind: 'mappedCells' } & MappedCells)
  | { kind: 'places'; table: PlaceTable }
  | { kind: 'depths'; image: DepthImage }
  | { kind: 'pieces'; pieces: Pieces; wells?: Wells }
  | ({ kind: 'filledCells' } & FilledCells)
  | { kind: 'lines'; positions: Float64Array; polylines: Polygons }
  | ({ kind: 'grid' } & GridContent);

export interface Outcome<Report, Data> {
  /** The job runner adds `operation`, `warnings` and `seconds`, and turns a figure that is not finite into null. */
  report: Report;
  /** What the library returns beside the report. Nothing in it, or in the product, may lie in the arena. */
  data: Data;
  product?: Product;
  /** Called only when the result is drawn. */
  layers(): Layer[];
  /** Likewise. */
  charts?(): Chart[];
  /** Likewise. */
  defects?(): Defects;
}

/** The part of an outcome that tells about a mesh. */
export type Findings<Report> = Pick<Outcome<Report, unknown>, 'report' | 'layers'>;

/** One line of the readable report, in the terminal and in the panel. */
export interface ReportRow {
  label: string;
  value: string;
  /** The figure that users came for: shown first and large. */
  headline?: boolean;
  /** A chart says the same, so the panel leaves it out. */
  isCharted?: boolean;
}

/** An operation, declared once. Flags, help, the panel's form and the reference page all come from here. */
export interface Operation<Options = Record<string, unknown>, Report = object, Data = object> {
  /** As on the command line. */
  name: string;
  /** As in the editor's menus. */
  title: string;
  /** One sentence. */
  summary: string;
  /** Command lines, without the program's name. */
  examples: readonly string[];
  /**
   * `named` inputs have aliases: NAME=FILE on the command line, otherwise a, b, c and so on in order.
   * `exact` inputs are turned without rounding, and may be point sets.
   */
  inputs: { min: number; max: number; usage: string; named?: boolean; takesMatrix?: boolean; exact?: boolean };
  /**
   * A flag that makes the last input a cell mesh to work on, which is then read, placed and watched as any input is.
   * The command takes that mesh as the flag's value, and the library may.
   */
  cellMeshOption?: string;
  /** The options that do not go with that flag. The panel hides them while it is on, unless they have a value. */
  gridOptions?: readonly string[];
  /** A text option that the command takes as its first argument. The editor and the library may leave it out. */
  leadingOption?: string;
  /** The command is pointless without `-o`. */
  needsOutput?: boolean;
  options: { [Name in keyof Options]-?: OptionSpec };
  /** The kind of product, if the operation has one. `cutCells` is a cell mesh, or its pieces in a format for surfaces. */
  saves?: Product['kind'] | 'cutCells';
  /** The kind of product while one of these options is on. */
  savesInstead?: { kind: Product['kind']; flags: readonly string[] };
  /** There is no product while one of these flags has the value given here. */
  savesNothing?: Record<string, boolean>;
  /**
   * Given a cell mesh, its product is a cell mesh too, unless the format holds only surfaces. With
   * 'whole', the product is the mesh itself, which a table of its values would lose. With 'ifGiven', its usual inputs
   * are surfaces, and files that can hold nothing else are not expected to give cells.
   */
  savesCells?: boolean | 'whole' | 'ifGiven';
  /** The options that only a cell mesh has a use for. The panel hides them from surfaces, unless they have a value. */
  cellOptions?: readonly string[];
  /** The reverse: those that do nothing to a cell mesh. */
  surfaceOptions?: readonly string[];
  /**
   * What a cell mesh among the inputs means to an operation on surfaces. Other operations find it in `Input.cells`; with
   * 'cellsAlone', its surface is left empty, which saves time.
   */
  cellMeshes?: 'boundary' | 'refused' | 'cellsAlone';
  /** Operations with the same family take the same inputs, and the panel switches between them. */
  family?: string;
  /** Throws the UsageError that `run` would, as far as that can be told before the inputs are read. */
  check?(options: Options, aliases: readonly string[]): void;
  /** `options` are checked and have their defaults. Throws a Refusal or a UsageError. */
  run(inputs: Input[], options: Options, context: OperationContext): Outcome<Report, Data>;
  describe(report: Report): ReportRow[];
  /** The operation that this report calls for on the same input, if any. The editor offers it as a button. */
  followUp?(report: Report): string | undefined;
}
