/** glTF's typed views of its buffers: interleaved, sparse or normalised. */
import { counted } from '../../geometry/runtime/problems';
import { LIMITS, tooMany } from '../limits';
import { badIndex, malformed, notFinite } from '../source';
import type { GltfFile } from './gltf-buffers';
import type { Json } from './gltf-json';
import * as gltf from './gltf-schema';

interface ComponentType {
  bytes: number;
  /** What stands for 1 when normalised. */
  largest: number;
  read(view: DataView, at: number): number;
}

const COMPONENT_TYPES = new Map<number, ComponentType>([
  [gltf.BYTE, { bytes: 1, largest: 127, read: (view, at) => view.getInt8(at) }],
  [gltf.UNSIGNED_BYTE, { bytes: 1, largest: 255, read: (view, at) => view.getUint8(at) }],
  [gltf.SHORT, { bytes: 2, largest: 32767, read: (view, at) => view.getInt16(at, true) }],
  [gltf.UNSIGNED_SHORT, { bytes: 2, largest: 65535, read: (view, at) => view.getUint16(at, true) }],
  [gltf.UNSIGNED_INT, { bytes: 4, largest: 2 ** 32 - 1, read: (view, at) => view.getUint32(at, true) }],
  [gltf.FLOAT, { bytes: 4, largest: 1, read: (view, at) => view.getFloat32(at, true) }],
]);

const INDEX_TYPES = [gltf.UNSIGNED_BYTE, gltf.UNSIGNED_SHORT, gltf.UNSIGNED_INT];
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };

/** Checked against its buffer, but not decoded until `values` is first called. */
export interface Accessor<Values = Float64Array | Uint32Array> {
  count: number;
  values(): Values;
}

/** `count` elements of `width` components each. */
interface Run {
  view: DataView;
  stride: number;
  type: ComponentType;
  count: number;
  width: number;
}

function componentTypeOf(owner: Json, isIndex: boolean): ComponentType {
  const code = owner.get('componentType').count();
  const type = !isIndex || INDEX_TYPES.includes(code) ? COMPONENT_TYPES.get(code) : undefined;
  return type ?? owner.refuse(malformed(`The component type ${code} is not allowed here.`));
}

function copyElement(
  { view, stride, type, width }: Run,
  from: number,
  values: Float64Array | Uint32Array,
  to: number,
): void {
  for (let i = 0; i < width; i++) values[width * to + i] = type.read(view, stride * from + type.bytes * i);
}

export class Accessors {
  private readonly opened = new Map<string, Accessor>();
  private readonly decodedCounts = { vectors: 0, indices: 0 };

  constructor(private readonly file: GltfFile) {}

  /** Scalars are indices. */
  open(index: Json, type: 'SCALAR'): Accessor<Uint32Array>;
  open(index: Json, type: 'VEC3' | 'VEC4'): Accessor<Float64Array>;
  open(index: Json, type: keyof typeof WIDTHS): Accessor {
    const json = index.itemOf(this.file.json.get('accessors'));
    if (!json.get('type').is(type)) json.refuse(malformed(`${index.path} needs an accessor of the type ${type}.`));
    const accessor = this.opened.get(json.path) ?? this.checked(json, WIDTHS[type]);
    this.opened.set(json.path, accessor);
    return accessor;
  }

  private checked(json: Json, width: number): Accessor {
    const isIndex = width === 1;
    const count = json.get('count').count();
    const type = componentTypeOf(json, isIndex);
    const dense = json.get('bufferView').exists ? this.runOf(json, type, count, width) : undefined;
    // Without a view, the elements are zeros that take no room in the file.
    if (!dense && count > this.file.source.bytes.length + json.get('sparse').get('count').count(0))
      json.refuse(malformed(`It announces ${counted(count, 'element')}, but has no data for them.`));
    const sparse = json.get('sparse').exists ? this.sparseRuns(json.get('sparse'), type, width) : undefined;
    this.charge(json, isIndex, Math.max(count, sparse?.indices.count ?? 0));

    const decode = (): Float64Array | Uint32Array => {
      const values = isIndex ? new Uint32Array(count) : new Float64Array(width * count);
      if (dense) for (let i = 0; i < count; i++) copyElement(dense, i, values, i);
      if (sparse) substitute(sparse, values, json);
      return values instanceof Float64Array ? scaledAndFinite(values, json, type) : values;
    };
    let decoded: Float64Array | Uint32Array | undefined;
    return { count, values: () => (decoded ??= decode()) };
  }

  /** Any number of accessors may view the same bytes, so the file's length is no bound on their sum. */
  private charge(json: Json, isIndex: boolean, count: number): void {
    const kind = isIndex ? 'indices' : 'vectors';
    const limit = isIndex ? 3 * LIMITS.triangles : LIMITS.points;
    this.decodedCounts[kind] += count;
    if (this.decodedCounts[kind] > limit) json.refuse(tooMany(kind, this.decodedCounts[kind], limit));
  }

  private sparseRuns(sparse: Json, type: ComponentType, width: number): { indices: Run; values: Run } {
    const count = sparse.get('count').count();
    const indices = sparse.get('indices');
    return {
      indices: this.runOf(indices, componentTypeOf(indices, true), count, 1),
      values: this.runOf(sparse.get('values'), type, count, width),
    };
  }

  private runOf(owner: Json, type: ComponentType, count: number, width: number): Run {
    const { bytes, stride: stated } = this.file.viewBytes(owner.get('bufferView'));
    const elementBytes = width * type.bytes;
    const stride = stated || elementBytes;
    if (stride < elementBytes)
      owner.refuse(malformed(`Its elements overlap at a stride of ${counted(stride, 'byte')}.`));
    const own = bytes.subarray(owner.get('byteOffset').count(0));
    if (count > 0 && (count - 1) * stride + elementBytes > own.length)
      owner.refuse(malformed(`Its buffer view is too short for the ${counted(count, 'element')} that it announces.`));
    return { view: new DataView(own.buffer, own.byteOffset, own.length), stride, type, count, width };
  }
}

function substitute(sparse: { indices: Run; values: Run }, values: Float64Array | Uint32Array, json: Json): void {
  const { view, stride, type, count } = sparse.indices;
  for (let i = 0; i < count; i++) {
    const target = type.read(view, stride * i);
    if (target * sparse.values.width >= values.length)
      json.refuse(badIndex(`A sparse value replaces element ${target}, which is not there.`));
    copyElement(sparse.values, i, values, target);
  }
}

function scaledAndFinite(values: Float64Array, json: Json, { largest }: ComponentType): Float64Array {
  const normalised = largest > 1 && json.get('normalized').is(true);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) json.refuse(notFinite(values[i]));
    if (normalised) values[i] = Math.max(values[i] / largest, -1);
  }
  return values;
}
