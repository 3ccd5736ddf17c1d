import type { CellResult } from '../complex/measured-cells';
import type { CutFigures } from './cut-fields';

/** The sides of the domain. The walls' patches follow these. */
export const PATCH_NAMES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
export const NO_PATCH = -1;

/** The cells of a cut before they get their fields and groups. */
export interface Draft extends Pick<CellResult, 'mesh' | 'shifts' | 'voids'> {
  figures: CutFigures;
  /** For each face, its patch. A wall has one even if it lies between two cells. */
  patches: Int32Array;
}
