/** The picture of a cut: its cells, in a ghost of the solids. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { cellCounts, type Grid } from '../geometry/mesh/grid';
import { boundsOf, mapAxes } from '../geometry/mesh/surface-mesh';
import type { CardRow, Layer, VolumeLayer } from './layers';
import type { Input } from './operation';
import { inputLayers } from './solid-output';

function cardOf(grid: Grid, hasOutside: boolean): CardRow[] {
  const counts = cellCounts(grid);
  // The boxes between free planes have only a number, and no sides along the axes.
  const isGrid = counts.some((count) => count > 1);
  const sides = [...'xyz'].map((axis) => ({
    label: `Open at ${axis}0, ${axis}1`,
    fields: [`open_${axis}0`, `open_${axis}1`],
    unless: isGrid ? undefined : 0,
  }));
  return [
    { label: 'Parent box', fields: ['box'], gridCounts: isGrid ? counts : undefined },
    { label: 'Inside', fields: ['inside'], unless: hasOutside ? undefined : 1 },
    { label: 'In a cut box', fields: ['cut'], unless: isGrid ? undefined : 1 },
    { label: 'Volume', fields: ['volume'] },
    { label: 'Share of box', fields: ['alpha'] },
    { label: 'Centroid', fields: ['centroid'] },
    { label: 'Open area', fields: ['open_area'] },
    ...sides,
    { label: 'Wall area', fields: ['wall_area'] },
    { label: 'Wall vector', fields: ['wall_vector'] },
  ];
}

/** `hasOutside` says that cells round the solid were kept. They would hide it, and so are cut open. */
export function cutLayers(inputs: readonly Input[], cells: CellMesh, grid: Grid, hasOutside: boolean): Layer[] {
  const box = boundsOf(inputs[0].mesh.positions);
  const through = box && mapAxes((axis) => box[axis] / 2 + box[3 + axis] / 2);
  const layer: VolumeLayer = {
    kind: 'volume',
    name: 'Cells',
    role: 'result',
    cells,
    colouredBy: cells.cellGroups.length > 1 ? 'cellGroups' : 'cells',
    card: cardOf(grid, hasOutside),
    ...(hasOutside && through && { firstCut: { axis: 1, through } }),
  };
  return [...inputLayers(inputs), layer];
}
