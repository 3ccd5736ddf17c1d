/** The fields of `fractions`. An array is made when it is first read: a report needs none, and a picture only alpha. */
import { splitName } from '../formats/names';
import { AXIS_NAMES } from '../geometry/fractions/grid-request';
import type { Layout } from '../geometry/fractions/layout';
import { type SparseFractions, shareOf } from '../geometry/fractions/sparse-fractions';
import { findWetted, type WettedCells } from '../geometry/fractions/wetted-cells';
import type { CellField } from '../geometry/mesh/grid';
import type { Context } from '../geometry/runtime/context';
import type { FractionsRun } from './fractions-run';
import type { FractionsData } from './fractions-types';
import type { Input } from './operation';

export interface LazyField extends CellField {
  /** One value, without the array. */
  at(index: number): number;
  /** The array, which is not kept: a writer needs only one field at a time. */
  make(): Float64Array;
}

export interface FractionsFields {
  /** Alpha and the betas. */
  shares: LazyField[];
  materials: LazyField[];
  moments: LazyField[];
}

/** In characters that any solver takes in a name, and all different. `blank` stands for an empty one. */
export function solverNames(names: readonly string[], blank: string): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const plain = name.replace(/[^\p{L}\p{N}\p{M}_]+/gu, '_') || blank;
    let unique = plain;
    for (let number = 2; taken.has(unique.toLowerCase()); number++) unique = `${plain}_${number}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** The files' names without their endings. */
export function materialNames(inputs: readonly Pick<Input, 'name'>[]): string[] {
  const stems = inputs.map(({ name }) => {
    const bare = name.replace(/@(scale|move|rotate)=.*| \(\d+\)$/, '');
    return /^(sphere|cylinder|box):/.exec(bare)?.[1] ?? splitName(bare).stem;
  });
  return solverNames(stems, 'material');
}

export function fieldOfMaterial(name: string): string {
  return `alpha_${name}`;
}

function lazyField(name: string, make: () => Float64Array, at: (index: number) => number): LazyField {
  let values: Float64Array | undefined;
  return {
    name,
    at,
    make: () => values ?? make(),
    get values() {
      values ??= make();
      return values;
    },
  };
}

/** `elsewhere` gives the value of a cell that holds no surface, if that is not 0. */
function wettedField(
  name: string,
  { size }: Layout,
  wetted: WettedCells,
  valueAt: (place: number) => number,
  elsewhere?: (index: number) => number,
): LazyField {
  const make = (): Float64Array => {
    const values = new Float64Array(size);
    if (elsewhere) for (let index = 0; index < size; index++) values[index] = elsewhere(index);
    for (let place = 0; place < wetted.cells.length; place++) values[wetted.cells[place]] = valueAt(place);
    return values;
  };
  return lazyField(name, make, (index) => {
    const place = findWetted(wetted, index);
    return place >= 0 ? valueAt(place) : (elsewhere?.(index) ?? 0);
  });
}

function momentFields(layout: Layout, wetted: WettedCells): LazyField[] {
  const { centroids, areas, normals } = wetted;
  const axes = [...AXIS_NAMES];
  return [
    ...axes.map((name, axis) =>
      wettedField(
        `centroid_${name}`,
        layout,
        wetted,
        (place) => centroids[3 * place + axis],
        (index) => layout.center(index, axis),
      ),
    ),
    wettedField('wetted_area', layout, wetted, (place) => areas[place]),
    ...axes.map((name, axis) => wettedField(`normal_${name}`, layout, wetted, (place) => normals[3 * place + axis])),
  ];
}

const SHARE_NAMES = ['alpha', ...[...AXIS_NAMES].flatMap((axis) => [`beta_${axis}0`, `beta_${axis}1`])];

function storedShares({ options, found }: FractionsRun): Float64Array[] {
  return [found.alpha, ...(options.faces ? found.betas : [])];
}

export function fieldsOf(run: FractionsRun, context: Context): FractionsFields {
  const { options, layout, materials = [], wetted } = run;
  const shareField = (name: string, found: SparseFractions, values: Float64Array): LazyField =>
    lazyField(
      name,
      () => layout.expand(found, [values], context)[0],
      (index) => shareOf(values, layout.locate(found, index)),
    );
  return {
    shares: storedShares(run).map((values, i) => shareField(SHARE_NAMES[i], run.found, values)),
    materials: materials.map(({ name, found }) => shareField(fieldOfMaterial(name), found, found.alpha)),
    moments: options.moments ? momentFields(layout, wetted()) : [],
  };
}

export function dataOf(run: FractionsRun, fields: FractionsFields, context: Context): FractionsData {
  const { options, cells, layout, found, materials, wetted } = run;
  const data = { ...cells };
  const define = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(data, name, { enumerable: true, get });
  // Whoever takes one of these takes all, and together they can be made on several threads.
  let shares: Float64Array[] | undefined;
  const allShares = (): Float64Array[] => {
    shares ??= layout.expand(found, storedShares(run), context);
    return shares;
  };
  for (const [i, { name }] of fields.shares.entries()) define(name, () => allShares()[i]);
  if (materials)
    define('materials', () => materials.map(({ name }, m) => ({ name, alpha: fields.materials[m].values })));
  if (options.moments) define('wetted', wetted);
  return data as FractionsData;
}
