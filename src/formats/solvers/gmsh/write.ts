/** Version 4.1 of Gmsh's format. Elements keep their order: each run of one type and one set of groups is a block. */
import type { Field } from '../../../geometry/cells/cell-mesh';
import type { Polygons } from '../../../geometry/mesh/polygons';
import { boundsOf } from '../../../geometry/mesh/surface-mesh';
import { PieceWriter } from '../../piece-writer';
import { fieldValueText } from '../field-value';
import { type ElementFamily, familyOf } from './element-types';

/** The elements of one dimension. */
export interface ElementList {
  dimension: number;
  elements: Polygons;
  groups: { name: string; members: Iterable<number> }[];
  /** For each element, the item of the element fields whose value it gets. By default it is its own number. */
  items?: Int32Array;
}

export interface MshContent {
  positions: Float64Array;
  /** The highest dimension first. */
  lists: ElementList[];
  nodeFields?: Field[];
  elementFields?: Field[];
}

interface Layout extends ElementList {
  count: number;
  /** The entities' physical tags. */
  entities: number[][];
  /** For each element, a position in `entities`. */
  entityOf: Int32Array;
  /** The first element of each block, and the count at the end. */
  blockStarts: number[];
}

/** Numbers in the file's encoding. */
class MshWriter {
  readonly out = new PieceWriter();
  private separator = '';

  constructor(private readonly binary: boolean) {}

  int(value: number): this {
    if (this.binary) this.out.uint32(value);
    else this.word().number(value);
    return this;
  }

  size(value: number): this {
    this.int(value);
    if (this.binary) this.out.uint32(0);
    return this;
  }

  real(value: number): this {
    if (this.binary) this.out.float64(value);
    else this.word().ascii(fieldValueText(value));
    return this;
  }

  endLine(): void {
    if (!this.binary) this.out.ascii('\n');
    this.separator = '';
  }

  /** `heading` is the part that is text in either encoding. */
  section(name: string, heading: string, writeData?: () => void): void {
    this.out.utf8(`$${name}\n${heading}`);
    writeData?.();
    this.out.ascii(`${this.binary && writeData ? '\n' : ''}$End${name}\n`);
  }

  private word(): PieceWriter {
    this.out.ascii(this.separator);
    this.separator = ' ';
    return this.out;
  }
}

/** Groups belong to entities, so each combination of groups that occurs is an entity. */
function entitiesOf(count: number, { groups }: ElementList, firstTag: number): Pick<Layout, 'entities' | 'entityOf'> {
  const combinations: number[][] = [[]];
  const entityOf = new Int32Array(count);
  for (const [i, { members }] of groups.entries()) {
    const widened = new Map<number, number>();
    for (const member of members) {
      const before = entityOf[member];
      if (!widened.has(before)) widened.set(before, combinations.push([...combinations[before], firstTag + i]) - 1);
      entityOf[member] = widened.get(before) as number;
    }
  }
  const numbers = new Int32Array(combinations.length).fill(-1);
  const entities: number[][] = [];
  for (let element = 0; element < count; element++) {
    const combination = entityOf[element];
    if (numbers[combination] < 0) numbers[combination] = entities.push(combinations[combination]) - 1;
    entityOf[element] = numbers[combination];
  }
  return { entities, entityOf };
}

function layoutOf(list: ElementList, firstTag: number): Layout {
  const { starts } = list.elements;
  const count = Math.max(0, starts.length - 1);
  const { entities, entityOf } = entitiesOf(count, list, firstTag);
  const blockStarts: number[] = [];
  for (let i = 0; i < count; i++) {
    const continues =
      i > 0 && entityOf[i] === entityOf[i - 1] && starts[i + 1] - starts[i] === starts[i] - starts[i - 1];
    if (!continues) blockStarts.push(i);
  }
  return { ...list, count, entities, entityOf, blockStarts: [...blockStarts, count] };
}

function sumOf(layouts: Layout[], term: (layout: Layout) => number): number {
  return layouts.reduce((sum, layout) => sum + term(layout), 0);
}

function writeEntities(writer: MshWriter, positions: Float64Array, layouts: Layout[]): void {
  const box = boundsOf(positions) ?? [0, 0, 0, 0, 0, 0];
  const grouped = layouts.some(({ groups }) => groups.length > 0);
  const byDimension = [0, 1, 2, 3].map((d) => layouts.find(({ dimension }) => dimension === d)?.entities ?? []);
  for (const entities of byDimension) writer.size(entities.length);
  writer.endLine();
  for (const [dimension, entities] of byDimension.entries())
    for (const [i, physicals] of entities.entries()) {
      writer.int(i + 1);
      for (const x of box.slice(0, dimension === 0 ? 3 : 6)) writer.real(x);
      // Zero is no group. Without it Gmsh would not save these elements again, and meshio would not read the file.
      const tags = grouped && physicals.length === 0 ? [0] : physicals;
      writer.size(tags.length);
      for (const tag of tags) writer.int(tag);
      if (dimension > 0) writer.size(0);
      writer.endLine();
    }
}

function writeTotals(writer: MshWriter, blocks: number, count: number): void {
  writer.size(blocks).size(count).size(Math.min(1, count)).size(count).endLine();
}

function writeNodes(writer: MshWriter, positions: Float64Array, dimension: number): void {
  const count = positions.length / 3;
  writeTotals(writer, Math.min(1, count), count);
  if (count === 0) return;
  writer.int(dimension).int(1).int(0).size(count).endLine();
  for (let node = 1; node <= count; node++) writer.size(node).endLine();
  for (let i = 0; i < positions.length; i += 3)
    writer
      .real(positions[i])
      .real(positions[i + 1])
      .real(positions[i + 2])
      .endLine();
}

function writeElements(writer: MshWriter, layouts: Layout[]): void {
  const blockCount = sumOf(layouts, ({ blockStarts }) => blockStarts.length - 1);
  writeTotals(
    writer,
    blockCount,
    sumOf(layouts, ({ count }) => count),
  );
  let tag = 1;
  for (const { dimension, elements, entityOf, blockStarts } of layouts) {
    const { starts, corners } = elements;
    for (let block = 0; block + 1 < blockStarts.length; block++) {
      const [first, end] = [blockStarts[block], blockStarts[block + 1]];
      const { linearType } = familyOf(dimension, starts[first + 1] - starts[first]) as ElementFamily;
      writer
        .int(dimension)
        .int(entityOf[first] + 1)
        .int(linearType)
        .size(end - first)
        .endLine();
      for (let element = first; element < end; element++) {
        writer.size(tag++);
        for (let i = starts[element]; i < starts[element + 1]; i++) writer.size(corners[i] + 1);
        writer.endLine();
      }
    }
  }
}

function writeView(writer: MshWriter, section: string, field: Field, runs: Pick<Layout, 'count' | 'items'>[]): void {
  const { name, components, values } = field;
  const total = runs.reduce((sum, { count }) => sum + count, 0);
  writer.section(section, `1\n"${name}"\n1\n0\n3\n0\n${components}\n${total}\n`, () => {
    let tag = 1;
    for (const { count, items } of runs)
      for (let i = 0; i < count; i++) {
        const at = components * (items ? items[i] : i);
        writer.int(tag++);
        for (let k = 0; k < components; k++) writer.real(values[at + k]);
        writer.endLine();
      }
  });
}

/** The names must have passed `gmshName`. */
export function writeMsh(
  { positions, lists, nodeFields = [], elementFields = [] }: MshContent,
  binary: boolean,
): Uint8Array[] {
  const names: string[] = [];
  const layouts = lists.map((list) => {
    const layout = layoutOf(list, names.length + 1);
    for (const { name } of list.groups) names.push(`${list.dimension} ${names.length + 1} "${name}"\n`);
    return layout;
  });
  const writer = new MshWriter(binary);
  writer.section('MeshFormat', `4.1 ${Number(binary)} 8\n`, binary ? () => writer.int(1) : undefined);
  if (names.length > 0) writer.section('PhysicalNames', `${names.length}\n${names.join('')}`);
  writer.section('Entities', '', () => writeEntities(writer, positions, layouts));
  writer.section('Nodes', '', () =>
    writeNodes(writer, positions, layouts.find(({ count }) => count > 0)?.dimension ?? 0),
  );
  writer.section('Elements', '', () => writeElements(writer, layouts));
  for (const field of nodeFields) writeView(writer, 'NodeData', field, [{ count: positions.length / 3 }]);
  for (const field of elementFields) writeView(writer, 'ElementData', field, layouts);
  return writer.out.finish();
}

/** Gmsh keeps 127 bytes of a name. This leaves room for a number that makes it distinct. */
const LONGEST_NAME = 120;

/** A name stands between quotes on one line, and has no escapes. A last backslash would be one to meshio. */
export function gmshName(name: string): string {
  const plain = name.replaceAll('"', "'").replace(/[\p{Cc}\p{Cs}]/gu, ' ');
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(LONGEST_NAME));
  return plain.slice(0, read).replace(/\\$/, '/') || 'unnamed';
}
