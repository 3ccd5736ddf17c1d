/** The messages between the extension host and the page that shows a result. The host owns the state. */
import type { Vec3 } from '../geometry/mesh/surface-mesh';
import type { Mistake, Warning } from '../geometry/runtime/problems';
import type { DefectGroup } from '../operations/defect-types';
import type { Progress } from '../operations/job';
import type { OptionSpec, ReportRow } from '../operations/operation';
import type { Scene } from '../operations/scene-types';
import type { ViewAnswer, ViewQuestion } from './view-protocol';

/** As typed into the panel. What is absent leaves the operand as it is in its file. */
export interface Placement {
  scale?: number;
  /** An axis, then degrees. */
  rotate?: number[];
  move?: number[];
}

export interface OperandSetup {
  name: string;
  path: string;
  /** It has no file, and `path` is its text, such as "sphere:0,0,0,1". */
  isShape: boolean;
  /** What an expression calls it, or its role. */
  alias?: string;
  placement: Placement;
}

/** What is being asked for, from which the page makes its form. */
export interface Setup {
  operation: string;
  title: string;
  summary: string;
  /** The operations that can be switched between, this one included. */
  family: { name: string; title: string }[];
  specs: Record<string, OptionSpec>;
  options: Record<string, unknown>;
  /** The option that says what to compute, such as an expression. It is always in sight. */
  leadingOption?: string;
  /** Empty when a file is only being viewed, or an expression needs none. */
  operands: OperandSetup[];
  /** How many operands there may be. A most of null is no limit. */
  operandCount: { least: number; most: number | null };
  /** Where the first file's format says which way is up. */
  upAxis?: UpAxis;
  /** The main button, such as Save. */
  action?: Action;
}

export interface Action {
  label: string;
  request: Request;
}

export interface Notice {
  tone: 'error' | 'warning' | 'info';
  title: string;
  message: string;
  actions: Action[];
  /** In the leading option. */
  mistake?: Mistake;
}

export interface Report {
  rows: ReportRow[];
  warnings: Warning[];
  /** The values that options left blank turned out to have, where the report gives them. */
  chosen: Record<string, unknown>;
  followUp?: Action;
  /** What else can be done with the result. */
  uses: Action[];
}

export interface Findings {
  /** `file` is given where there are several. */
  groups: (DefectGroup & { file?: string; repair: Action })[];
  /** Why the lists may lack something. */
  notes: string[];
  searching?: boolean;
}

export type UpAxis = 'y' | 'z';

export type ToPage =
  | { type: 'setup'; setup: Setup; upAxis: UpAxis }
  /** A run is `live` if a slider or a change of the files started it. The page then stays as calm as it can. */
  | { type: 'progress'; progress: Progress; live?: boolean }
  | { type: 'result'; report: Report; scene: Scene; live?: boolean }
  | ViewAnswer
  /** A run ended without a result. */
  | { type: 'stopped'; notice: Notice }
  /** After `stopped`: the input that was refused, and the point that the notice names. */
  | { type: 'refused'; notice: Notice; scene: Scene; place: Vec3 }
  /** The files have changed, but give no result. The picture stays. */
  | { type: 'stale'; notice: Notice }
  /** The panel was changed, and so has left this job file. Without one it is back. */
  | { type: 'detached'; job?: string }
  /** Without findings, nobody looks for defects. */
  | { type: 'defects'; findings?: Findings }
  | { type: 'showDefect'; group: number; index: number }
  /** For the page to hand to VS Code, which gives it back to the host after the window is loaded again. */
  | { type: 'store'; panel: object }
  /** Saving ended, well or not. The picture stays. */
  | { type: 'saved'; notice: Notice; report?: Report };

export type Request =
  | { type: 'ready' }
  | { type: 'reloadPage' }
  /** Reads the files again. If `steady`, the picture and the camera stay until there is a new result. */
  | { type: 'run'; steady?: boolean }
  | { type: 'cancel' }
  | { type: 'setOperation'; name: string }
  /** A value of null restores the default. */
  | { type: 'setOption'; name: string; value: unknown }
  /** The same from a slider or a handle, which may be followed by many more. */
  | { type: 'slide'; name: string; value: number | number[][] | null }
  /** The options are for the panel's own call, or for the one at position `earlier` in its chain. */
  | { type: 'retry'; options: Record<string, unknown>; earlier?: number }
  /** Drops the changes that were made to a job file's preview. */
  | { type: 'followJob' }
  /** If it was `dragged` in the picture, the form does not show it yet, and the camera must stay. */
  | { type: 'place'; operand: number; placement: Placement; dragged?: boolean }
  /** Exchanges an operand with the one after it. */
  | { type: 'swap'; operand: number }
  | { type: 'addOperand' }
  | { type: 'editShape'; operand: number }
  | { type: 'removeOperand'; operand: number }
  | ViewQuestion
  | { type: 'save' }
  | { type: 'savePicture'; png: Uint8Array }
  | { type: 'openSaved' }
  | { type: 'chain' }
  | { type: 'copyCommandLine' }
  | { type: 'saveJob' }
  | { type: 'openAsText'; operand: number }
  /** Starts another operation on an operand, in a panel of its own. */
  | { type: 'start'; operation: string; operand: number }
  | { type: 'rememberUpAxis'; axis: UpAxis };
