/** The cells of a cut as a mesh, with their figures as fields, and with named patches. */
import { type Group, NO_CELL } from '../cells/cell-mesh';
import { faceOf } from '../complex/flat-faces';
import { type CellResult, groupsByKey, type MeasuredCells, measuredCells } from '../complex/measured-cells';
import type { Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { type CutFigures, fieldsOf, figuresOf, figuresOfAll, sideOfBox } from './cut-fields';
import type { CutSolid } from './cut-solid';
import { withPlainBoxes } from './plain-boxes';

const PATCH_NAMES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
const NO_PATCH = -1;

/** The walls' patches follow those of the domain's sides. */
interface Draft extends Pick<CellResult, 'mesh' | 'shifts' | 'voids'> {
  figures: CutFigures;
  patches: Int32Array;
}

/** `wallNames` has a name for each label of the walls. */
export function cutCells(cut: CutSolid, grid: Grid, wallNames: readonly string[], context: Context): CellResult {
  const { arena } = context;
  const cells = measuredCells(cut.complex, context);
  const touched = { ...cells, figures: figuresOf(cut, cells, grid), patches: patchesOf(cut, cells) };
  context.progress('Adding whole boxes', 0.83);
  const { mesh, shifts, voids, figures, patches } = arena.scope(() =>
    completed(touched, cells.sources, cut, grid, arena),
  );
  const kinds = [
    ...PATCH_NAMES.map((name) => ({ name, type: 'patch' })),
    ...wallNames.map((name) => ({ name, type: 'wall' })),
  ];
  const data = {
    cellFields: fieldsOf(figures),
    faceGroups: groupsByKey(patches, kinds, arena),
    cellGroups: zonesOf(figures.inside, arena),
  };
  const { openedFaces } = cells;
  return {
    mesh: { ...mesh, ...data },
    volumes: figures.volume,
    centroids: figures.centroid,
    shifts,
    voids,
    openedFaces,
  };
}

function patchesOf(cut: CutSolid, { mesh, sources }: MeasuredCells): Int32Array {
  return sources.map((half, face) => {
    const label = cut.complex.faces.labels[faceOf(half)];
    if (label >= 0) return PATCH_NAMES.length + label;
    const isInner = mesh.neighbour[face] !== NO_CELL || (cut.plain && cut.plain.boxes[half ^ 1] !== NO_CELL);
    return isInner ? NO_PATCH : sideOfBox(cut, ~label, half);
  });
}

function completed(touched: Draft, sources: Int32Array, { plain, complex }: CutSolid, grid: Grid, arena: Arena): Draft {
  if (!plain) return touched;
  const beyond = sources.map((half) => plain.boxes[half ^ 1]);
  const sides = new Uint8Array(complex.regions).map((region) => region & 1);
  const all = withPlainBoxes(
    { mesh: touched.mesh, marks: plain.marks, boxes: touched.figures.box, beyond, sides },
    grid,
    arena,
  );
  const shifts = new Float64Array(all.mesh.positions.length / 3);
  shifts.set(touched.shifts);
  const patches = new Int32Array(all.mesh.owner.length);
  patches.set(touched.patches);
  patches.set(all.borders, touched.patches.length);
  const voids = touched.voids.map((cell) => all.moved[cell]);
  return { mesh: all.mesh, shifts, voids, figures: figuresOfAll(touched.figures, all, grid), patches };
}

function zonesOf(inside: Float64Array, arena: Arena): Group[] {
  if (!inside.includes(0) || !inside.includes(1)) return [];
  return groupsByKey(new Int32Array(inside), [{ name: 'outside' }, { name: 'inside' }], arena);
}
