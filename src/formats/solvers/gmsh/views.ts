/** $NodeData, $ElementData and $ElementNodeData, which Gmsh calls views, as fields. */
import type { CellMesh, Field } from '../../../geometry/cells/cell-mesh';
import { counted, type Warning } from '../../../geometry/runtime/problems';
import { cutOff, malformed } from '../../source';
import { listed } from '../listed';
import { Renamer } from '../renamer';
import type { MshModel } from './model';
import type { Encoding, MshStream } from './stream';
import { TagIndex } from './tag-index';

export type ViewKind = 'nodedata' | 'elementdata' | 'elementnodedata';

/** A field has room for every item, however few have a value. So much room is given whatever the file's length. */
const FREE_VALUES = 2 ** 25;

/** One section: one time step of a view, or one partition's share of that. */
interface Section {
  at: number;
  encoding: Encoding;
  count: number;
}

interface View {
  name: string;
  kind: ViewKind;
  steps: Set<number>;
  /** These are of the last step. */
  step: number;
  time: number;
  components: number;
  sections: Section[];
}

/** The points or cells that get values. */
interface Items {
  count: number;
  /** The item of a tag, or −1. */
  find(tag: number): number;
  /** How many of an element's nodes are corners. */
  cornerCount?(item: number): number;
}

function readList<Value>(stream: MshStream, what: string, read: () => Value): Value[] {
  return Array.from({ length: stream.fitting(stream.textCount(`the number of ${what}`), 0.5, what) }, read);
}

/** Notes where the values are, so that only the last time step has to be read. */
export class Views {
  private readonly views = new Map<string, View>();
  private room: number;

  constructor(private readonly model: MshModel) {
    this.room = FREE_VALUES + model.stream.scanner.bytes.length;
  }

  get isEmpty(): boolean {
    return this.views.size === 0;
  }

  /** Moves past the section. */
  note(kind: ViewKind): void {
    const { stream } = this.model;
    const [title] = readList(stream, 'string tags', () => (stream.scanner.nextWord() ? stream.textName() : ''));
    const [time = 0] = readList(stream, 'real tags', () => stream.textReal());
    const [step, components, count] = readList(stream, 'integer tags', () => stream.textInt('an integer tag'));
    if (count === undefined || components < 1)
      stream.refuse(malformed('A view does not give its time step, its number of components and its length.'));
    stream.startData();
    stream.fitting(count, 1 + components, 'values');
    const section = { at: stream.scanner.at, encoding: stream.encoding, count };
    if (!stream.skipSection(kind)) stream.refuse(cutOff('The file ends in the middle of a view.'));

    const name = title || 'view';
    const view = this.views.get(kind + name) ?? { name, kind, steps: new Set(), step, time, components, sections: [] };
    this.views.set(kind + name, view);
    view.steps.add(step);
    if (step < view.step) return;
    if (step > view.step || components !== view.components) view.sections = [];
    Object.assign(view, { step, time, components }).sections.push(section);
  }

  /** `pointOf` renumbers the nodes, and `cellOf` the volume elements. */
  fields(
    pointOf: Int32Array,
    pointCount: number,
    cellOf: Int32Array,
    cellCount: number,
    warnings: Warning[],
  ): Pick<CellMesh, 'pointFields' | 'cellFields'> {
    const { nodes } = this.model;
    const points: Items = { count: pointCount, find: (tag) => pointOf[nodes.find(tag)] ?? -1 };
    const all = [...this.views.values()];
    const read = (views: View[], items: () => Items): Field[] => {
      if (views.length === 0) return [];
      const targets = items();
      return new Renamer().renamed(views.flatMap((view) => this.read(view, targets, warnings) ?? []));
    };
    const onNodes = all.filter((view) => view.kind === 'nodedata');
    const onElements = all.filter((view) => view.kind !== 'nodedata');
    warnings.push(...choiceWarnings(all));
    return {
      pointFields: read(onNodes, () => points),
      cellFields: read(onElements, () => this.cells(cellOf, cellCount)),
    };
  }

  private cells(cellOf: Int32Array, count: number): Items {
    const { elements } = this.model;
    const volumes = elements[3];
    const index = new TagIndex(volumes.tags.subarray(0, volumes.count));
    // In version 4.0 meshio counts its elements from 0, but their values from 1.
    const fromZero = elements.some(({ tags, count }) => count > 0 && tags[0] === 0);
    const shift = fromZero && !this.namesElementZero() ? 1 : 0;
    const cornerCounts = new Uint8Array(count);
    for (let element = 0; element < volumes.count; element++)
      cornerCounts[cellOf[element]] = volumes.cornerCount(element);
    return { count, find: (tag) => cellOf[index.find(tag - shift)] ?? -1, cornerCount: (cell) => cornerCounts[cell] };
  }

  /** False only if every view lists all elements, starting with the tag 1. */
  private namesElementZero(): boolean {
    const total = this.model.elements.reduce((sum, { count }) => sum + count, 0);
    return [...this.views.values()].some(
      ({ kind, sections: [first] }) =>
        kind !== 'nodedata' && (first.count !== total || this.seek(first).int('a tag') !== 1),
    );
  }

  private seek({ at, encoding }: Section): MshStream {
    const { stream } = this.model;
    stream.scanner.at = at;
    stream.encoding = encoding;
    return stream;
  }

  private read(view: View, items: Items, warnings: Warning[]): Field | undefined {
    const { name, kind, components } = view;
    const skip = (why: string): undefined => {
      warnings.push({ code: 'field-skipped', message: `Skipped the view "${name}": ${why}.` });
    };
    this.room -= components * items.count;
    if (this.room < 0) return skip('with the views before it, it is far larger than the file');
    const values = new Float64Array(components * items.count).fill(Number.NaN);
    const given = new Uint8Array(items.count);
    for (const section of view.sections) {
      const stream = this.seek(section);
      for (let i = 0; i < section.count; i++) {
        const item = items.find(stream.int('a tag'));
        const nodes = kind === 'elementnodedata' ? stream.fitting(stream.int('a node count'), components, 'values') : 1;
        const used = item < 0 ? 0 : Math.min(nodes, items.cornerCount?.(item) ?? 1);
        if (used > 0) {
          readMean(stream, used, components, values, components * item);
          given[item] = 1;
        }
        stream.skipReals((nodes - used) * components);
      }
      stream.endSection(kind);
    }
    const missing = given.reduce((sum, has) => sum + 1 - has, 0);
    if (missing === items.count) return skip('it has no values on the volume mesh');
    if (missing > 0) {
      const where = counted(missing, kind === 'nodedata' ? 'point' : 'cell');
      warnings.push({
        code: 'field-incomplete',
        message: `The view "${name}" has no value for ${where}: there it is NaN.`,
      });
    }
    return { name, components, values };
  }
}

function readMean(stream: MshStream, count: number, components: number, values: Float64Array, at: number): void {
  for (let k = 0; k < components; k++) values[at + k] = stream.real();
  if (count === 1) return;
  for (let i = 1; i < count; i++) for (let k = 0; k < components; k++) values[at + k] += stream.real();
  for (let k = 0; k < components; k++) values[at + k] /= count;
}

function choiceWarnings(views: View[]): Warning[] {
  const warnings: Warning[] = [];
  const timed = views.filter(({ steps }) => steps.size > 1).map(({ name, time }) => `"${name}" at time ${time}`);
  if (timed.length > 0)
    warnings.push({ code: 'time-chosen', message: `Of several time steps, the last is read: ${listed(timed)}.` });
  const averaged = views.filter(({ kind }) => kind === 'elementnodedata').map(({ name }) => `"${name}"`);
  if (averaged.length > 0) {
    const message = `Values at each element's own nodes become one value for the cell, the mean of its corners: ${listed(averaged)}.`;
    warnings.push({ code: 'field-averaged', message });
  }
  return warnings;
}
