/** The fields of the result. A cell has its parent's values, and a new point those that its parent has there. */
import { type Field, NO_CELL } from '../cells/cell-mesh';
import { PointWeights } from '../cells/point-weights';
import type { Assembly } from './assemble';
import type { Children } from './children';
import type { Plan } from './plan';

export const VOLUME_FIELD = 'volume';

/** A field of the result, with the field of each source that goes into it. */
interface Heir extends Field {
  from: (Field | undefined)[];
}

export interface CarriedFields {
  cellFields: Field[];
  pointFields: Field[];
  /** The names of the fields that are NaN somewhere because no parent there has them. */
  partial: string[];
}

export function carriedFields(plan: Plan, children: Children, assembly: Assembly): CarriedFields {
  const parentFields = plan.sources.map(({ operand, firstCell }, source): Field => {
    const values = new Float64Array(children.count);
    for (let cell = 0; cell < values.length; cell++)
      values[cell] = Math.max(children.parents[plan.sources.length * cell + source] - firstCell, NO_CELL);
    return { name: `parent_${operand + 1}`, components: 1, values };
  });
  const own = [...parentFields, { name: VOLUME_FIELD, components: 1, values: children.volumes }];
  const onCells = heirsOf(plan, 'cellFields', children.count, own);
  const onPoints = heirsOf(plan, 'pointFields', assembly.shifts.length, []);
  const partial = [
    ...onCells.filter((heir) => !fillCells(plan, parentFields, heir)),
    ...fillPoints(plan, parentFields, assembly, onPoints),
  ];
  const plain = ({ name, components, values }: Field): Field => ({ name, components, values });
  return {
    cellFields: [...onCells.map(plain), ...own],
    pointFields: onPoints.map(plain),
    partial: [...new Set(partial.map(({ name }) => name))],
  };
}

/**
 * In a union, fields of one name and size are one field. Any other name that is taken gets the number of its operand.
 * The volumes and parents that an earlier operation noted give way to the new ones.
 */
function heirsOf(plan: Plan, kind: 'cellFields' | 'pointFields', count: number, own: readonly Field[]): Heir[] {
  const heirs: Heir[] = [];
  plan.sources.forEach(({ cells, operand }, source) => {
    for (const field of cells[kind]) {
      if (own.length > 0 && (field.name === VOLUME_FIELD || /^parent_\d+$/.test(field.name))) continue;
      const { components } = field;
      let heir = heirs.find((known) => plan.isUnion && known.name === field.name && known.components === components);
      if (!heir) {
        let { name } = field;
        while ([...heirs, ...own].some((known) => known.name === name)) name += `_${operand + 1}`;
        heir = { name, components, values: new Float64Array(components * count).fill(Number.NaN), from: [] };
        heirs.push(heir);
      }
      heir.from[source] = field;
    }
  });
  return heirs;
}

/** The sources, with the one that has the last word last. */
function risingInRank({ sources, combination }: Plan): number[] {
  return sources.map((_, i) => (combination === 'last' ? i : sources.length - 1 - i));
}

function copyItem({ values, components }: Field, item: number, from: Field, fromItem: number): void {
  for (let k = 0; k < components; k++) values[components * item + k] = from.values[components * fromItem + k];
}

/** False if some cell gets no value. */
function fillCells(plan: Plan, parentFields: readonly Field[], heir: Heir): boolean {
  const isFilled = new Uint8Array(heir.values.length / heir.components);
  for (const source of risingInRank(plan)) {
    const from = heir.from[source];
    const parents = parentFields[source].values;
    for (let cell = 0; from && cell < parents.length; cell++) {
      if (parents[cell] === NO_CELL) continue;
      copyItem(heir, cell, from, parents[cell]);
      isFilled[cell] = 1;
    }
  }
  return !isFilled.includes(0);
}

/** Returns the fields in which some point gets no value. */
function fillPoints(plan: Plan, parentFields: readonly Field[], assembly: Assembly, heirs: Heir[]): Heir[] {
  const { positions } = assembly.mesh;
  const hostsBySource: Int32Array[] = [];
  for (const source of risingInRank(plan)) {
    const { cells, firstPoint } = plan.sources[source];
    const pairs = heirs.flatMap((heir) => (heir.from[source] ? { heir, from: heir.from[source] } : []));
    if (pairs.length === 0) continue;
    const hosts = hostsOf(assembly, parentFields[source].values);
    hostsBySource[source] = hosts;
    const originals = new Int32Array(hosts.length).fill(-1);
    for (let point = 0; 3 * point < cells.positions.length; point++)
      if (assembly.pointIds[firstPoint + point] >= 0) originals[assembly.pointIds[firstPoint + point]] = point;
    const weights = new PointWeights(cells);
    for (let point = 0; point < hosts.length; point++) {
      if (hosts[point] === NO_CELL) continue;
      if (originals[point] < 0) weights.locate(hosts[point], positions, point);
      for (const { heir, from } of pairs) {
        if (originals[point] >= 0) copyItem(heir, point, from, originals[point]);
        else
          for (let k = 0; k < heir.components; k++) heir.values[heir.components * point + k] = weights.valueOf(from, k);
      }
    }
  }
  return heirs.filter(({ from }) => {
    const lists = hostsBySource.filter((_, source) => from[source]);
    return lists[0].some((host, point) => host === NO_CELL && lists.every((hosts) => hosts[point] === NO_CELL));
  });
}

/** For each point, the parent of some cell at it, or NO_CELL. */
function hostsOf({ mesh: { faces, owner, neighbour, positions } }: Assembly, parents: Float64Array): Int32Array {
  const hosts = new Int32Array(positions.length / 3).fill(NO_CELL);
  for (let face = 0; face < owner.length; face++) {
    const parent = Math.max(parents[owner[face]], neighbour[face] === NO_CELL ? NO_CELL : parents[neighbour[face]]);
    for (let at = faces.starts[face]; parent !== NO_CELL && at < faces.starts[face + 1]; at++)
      hosts[faces.corners[at]] = parent;
  }
  return hosts;
}
