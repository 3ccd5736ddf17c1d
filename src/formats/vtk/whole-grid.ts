/** Puts the pieces of a structured grid together by their extents, so that points and cells have VTK's numbers. */
import type { Field } from '../../geometry/cells/cell-mesh';
import { type Dataset, type Extent, isExtent } from './dataset';
import { DUPLICATE, GHOST_FIELD, ghostFlags, isGhostField, LEFT_OUT_CELL } from './ghosts';
import { AXES, cellExtent, gridDimension, indicesWithin, pointTotal } from './grids';

const ABSENT = 0;
const GHOST = 1;
const REAL = 2;

interface Patch {
  extent: Extent;
  fields: Field[];
}

interface Merged {
  fields: Field[];
  /** For each item, whether it is ABSENT, a GHOST or REAL. */
  ranks: Uint8Array;
  /** How often a real item came again. */
  repeats: number;
}

/** Each item comes from the first patch in which it is no ghost. A field is NaN where its patch lacks it. */
function merged(patches: Patch[], whole: Extent, ghostMask: number): Merged {
  const ranks = new Uint8Array(pointTotal(whole));
  const fields = new Map<string, Field>();
  let repeats = 0;
  for (const patch of patches) {
    const places = indicesWithin(patch.extent, whole);
    const ghosts = ghostFlags(patch.fields, places.length, ghostMask);
    const taken = places
      .map((_, item) => item)
      .filter((item) => {
        const rank = ghosts[item] ? GHOST : REAL;
        if (rank === REAL && ranks[places[item]] === REAL) repeats++;
        if (rank <= ranks[places[item]]) return false;
        ranks[places[item]] = rank;
        return true;
      });
    for (const { name, components, values } of patch.fields) {
      const target = fields.get(name) ?? {
        name,
        components,
        values: new Float64Array(components * ranks.length).fill(Number.NaN),
      };
      fields.set(name, target);
      if (target.components !== components) continue;
      for (const item of taken)
        for (let k = 0; k < components; k++)
          target.values[components * places[item] + k] = values[components * item + k];
    }
  }
  return { fields: [...fields.values()], ranks, repeats };
}

function enclosing(extents: Extent[]): Extent {
  return extents.reduce((a, b) => {
    const first = AXES.map((axis) => Math.min(a.first[axis], b.first[axis]));
    const end = AXES.map((axis) => Math.max(a.first[axis] + a.counts[axis], b.first[axis] + b.counts[axis]));
    return { first, counts: AXES.map((axis) => end[axis] - first[axis]) };
  });
}

/** Nothing if the pieces are not grids, or cannot fill one. `repeats` counts the unmarked cells that they share. */
export function wholeGrid(pieces: Dataset[]): { grid: Dataset; repeats: number } | undefined {
  const extents = pieces.map(({ cells }) => cells).filter(isExtent);
  if (extents.length < 2) return undefined;
  const whole = enclosing(extents);
  if (pointTotal(whole) > extents.reduce((sum, extent) => sum + pointTotal(extent), 0)) return undefined;

  // No field has an empty name, so the positions can go along under it.
  const pointPatches = pieces.map(({ positions, pointFields }, i) => ({
    extent: extents[i],
    fields: [{ name: '', components: 3, values: positions }, ...pointFields],
  }));
  const cellPatches = pieces.flatMap(({ cellFields }, i) =>
    gridDimension(extents[i]) === gridDimension(whole) ? [{ extent: cellExtent(extents[i]), fields: cellFields }] : [],
  );
  const [{ values: positions }, ...pointFields] = merged(pointPatches, whole, DUPLICATE).fields;
  const { fields, ranks, repeats } = merged(cellPatches, cellExtent(whole), LEFT_OUT_CELL);
  const values = new Float64Array(ranks).map((rank) => (rank === REAL ? 0 : DUPLICATE));
  const cellFields = [...fields.filter((field) => !isGhostField(field)), { name: GHOST_FIELD, components: 1, values }];
  return ranks.includes(ABSENT) ? undefined : { grid: { positions, cells: whole, pointFields, cellFields }, repeats };
}
