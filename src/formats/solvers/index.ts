import type { Family } from '../format';
import { foamReader } from './foam/read';
import { writeFoamCase } from './foam/write';
import { gmshReader } from './gmsh/read';
import { writeGmshCells, writeGmshSurface } from './gmsh/writers';

export const solvers: Family = {
  readers: { msh: gmshReader, foam: foamReader },
  surfaceWriters: { msh: writeGmshSurface },
  cellWriters: { msh: writeGmshCells, foam: writeFoamCase },
};
