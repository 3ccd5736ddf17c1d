/** Moves a job's arrays to the worker and back with as few fresh pages as possible. */
import { types } from 'node:util';
import { LARGEST_VIEW } from '../formats/piece-writer';
import type { Arena } from '../geometry/runtime/arena';
import type { JobInput } from '../operations/job';
import { checkMeshArrays } from '../operations/mesh-arrays';
import { isCellData, isSetData } from '../operations/mesh-data';

/** A value, and the buffers in it that `postMessage` is to move and not copy. */
export interface Parcel<Value> {
  value: Value;
  transfer: ArrayBuffer[];
}

/** Smaller buffers are cloned: that is as quick, and a constant such as an empty list must not be detached. */
const SMALLEST_TRANSFER = 1 << 12;

function fillsMostOfOwnBuffer(array: ArrayBufferView): boolean {
  return !types.isSharedArrayBuffer(array.buffer) && 2 * array.byteLength > array.buffer.byteLength;
}

/**
 * Surfaces are copied into `staging`, where they stay valid until it is next used, and cell meshes are cloned. A file's
 * bytes are copied once, or not at all if the caller gives them up.
 */
export function packInputs(inputs: JobInput[], staging: Arena, consumeBytes: boolean): Parcel<JobInput[]> {
  const transfer = new Set<ArrayBuffer>();
  const pack = (input: JobInput): JobInput => {
    if ('bytes' in input) {
      const bytes = consumeBytes && fillsMostOfOwnBuffer(input.bytes) ? input.bytes : new Uint8Array(input.bytes);
      transfer.add(bytes.buffer as ArrayBuffer);
      return { ...input, bytes };
    }
    if ('shape' in input || isCellData(input.mesh) || isSetData(input.mesh)) return input;
    checkMeshArrays(input.mesh, input.name);
    const positions = staging.take(Float64Array, input.mesh.positions.length);
    const triangles = staging.take(Uint32Array, input.mesh.triangles.length);
    positions.set(input.mesh.positions);
    triangles.set(input.mesh.triangles);
    return { ...input, mesh: { ...input.mesh, positions, triangles } };
  };
  return { value: staging.scope(() => inputs.map(pack)), transfer: [...transfer] };
}

/** A file may hold a huge array as several views. */
function isWorthMoving(array: ArrayBufferView): boolean {
  return fillsMostOfOwnBuffer(array) || (array.byteLength === LARGEST_VIEW && !types.isSharedArrayBuffer(array.buffer));
}

function copyOf(array: NodeJS.TypedArray): NodeJS.TypedArray {
  // A Buffer's own slice makes no copy.
  return array instanceof Uint8Array ? new Uint8Array(array) : array.slice();
}

/** Copies only the arrays that lie in shared memory, as an input passed through does, or in a far larger buffer. */
export function packResult<Result>(result: Result): Parcel<Result> {
  const transfer = new Set<ArrayBuffer>();
  const packed = new Map<NodeJS.TypedArray, NodeJS.TypedArray>();
  const pack = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(pack);
    if (!types.isTypedArray(value)) return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, pack(v)]));
    const array = packed.get(value) ?? (isWorthMoving(value) ? value : copyOf(value));
    packed.set(value, array);
    if (array.byteLength >= SMALLEST_TRANSFER) transfer.add(array.buffer as ArrayBuffer);
    return array;
  };
  return { value: pack(result) as Result, transfer: [...transfer] };
}
