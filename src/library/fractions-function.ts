import type { CellFractionsData, CellFractionsReport } from '../operations/fractions-on';
import type { FractionsOptions } from '../operations/fractions-options';
import type { FractionsData, FractionsReport } from '../operations/fractions-types';
import type { CommonReport } from '../operations/job';
import type { CommonOptions, LibraryFunction, MeshInput } from './call';

type SolidsOnCells = Pick<FractionsOptions, 'faces' | 'materials' | 'moments' | 'piece' | 'assumeClean' | 'closeHoles'>;

type OnCells = (
  inputs: MeshInput | readonly MeshInput[],
  options: { on: MeshInput | true } & Partial<SolidsOnCells> & CommonOptions,
) => Promise<CellFractionsData & { report: CellFractionsReport & CommonReport }>;

/** What it gives depends on whether it is given a cell mesh. */
export type FractionsFunction = OnCells & LibraryFunction<Omit<FractionsOptions, 'on'>, FractionsReport, FractionsData>;
