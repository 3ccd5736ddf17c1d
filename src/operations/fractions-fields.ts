/** The fields of `fractions`. An array is made when it is first read: a report needs none, and a picture only alpha. */
import { splitName } from '../formats/names';
import { AXIS_NAMES } from '../geometry/fractions/grid-request';
import type { Layout } from '../geometry/fractions/layout';
import { type SparseFractions, shareOf } from '../geometry/fractions/sparse-fractions';
import { findWetted, type WettedCells } from '../geometry/fractions/wetted-cells';
import type { CellField } from '../geometry/mesh/grid';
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

/** The files' names without their endings, in characters that any solver takes in a field's name, and all different. */
export function materialNames(inputs: readonly Pick<Input, 'name'>[]): string[] {
  const taken = new Set<string>();
  return inputs.map(({ name }) => {
    const bare = name.replace(/@(scale|move|rotate)=.*| \(\d+\)$/, '');
    const stem = /^(sphere|cylinder|box):/.exec(bare)?.[1] ?? splitName(bare).stem;
    const plain = stem.replace(/[^\p{L}\p{N}\p{M}_]+/gu, '_') || 'material';
    let unique = plain;
    for (let number = 2; taken.has(unique.toLowerCase()); number++) unique = `${plain}_${number}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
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

function shareField(name: string, layout: Layout, found: SparseFractions, values: Float64Array): LazyField {
  return lazyField(
    name,
    () => layout.expand(found, values),
    (index) => shareOf(values, layout.locate(found, index)),
  );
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

export function fieldsOf({ options, layout, found, materials = [], wetted }: FractionsRun): FractionsFields {
  const betas = (options.faces ? found.betas : []).map((values, face) =>
    shareField(`beta_${AXIS_NAMES[face >> 1]}${face & 1}`, layout, found, values),
  );
  return {
    shares: [shareField('alpha', layout, found, found.alpha), ...betas],
    materials: materials.map(({ name, found: own }) => shareField(fieldOfMaterial(name), layout, own, own.alpha)),
    moments: options.moments ? momentFields(layout, wetted()) : [],
  };
}

export function dataOf({ options, cells, materials, wetted }: FractionsRun, fields: FractionsFields): FractionsData {
  const data = { ...cells };
  const define = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(data, name, { enumerable: true, get });
  for (const field of fields.shares) define(field.name, () => field.values);
  if (materials)
    define('materials', () => materials.map(({ name }, m) => ({ name, alpha: fields.materials[m].values })));
  if (options.moments) define('wetted', wetted);
  return data as FractionsData;
}
