/** Generated glTF files. */
import { box } from '../../support/shapes';
import { bytesOf } from '../files';

export const CUBE = box([0, 0, 0], [1, 1, 1]);

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };

const padded = (bytes, filler) => bytesOf(bytes, Buffer.alloc(-bytes.length & 3, filler));
const words = (...values) => Uint32Array.from(values).buffer;

export class Asset {
  json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [],
    accessors: [],
    bufferViews: [],
  };
  binary = Buffer.alloc(0);

  view(values, extra = {}) {
    const view = { buffer: 0, byteOffset: this.binary.length, byteLength: values.byteLength, ...extra };
    this.binary = padded(bytesOf(this.binary, values.buffer), 0);
    return this.json.bufferViews.push(view) - 1;
  }

  accessor(values, type = 'VEC3', extra = {}, viewExtra = {}) {
    const componentType = COMPONENT_TYPES[values.constructor.name];
    const accessor = {
      bufferView: this.view(values, viewExtra),
      componentType,
      type,
      count: values.length / WIDTHS[type],
    };
    return this.json.accessors.push({ ...accessor, ...extra }) - 1;
  }

  mesh(POSITION, indices?, extra = {}) {
    const primitive = { attributes: { POSITION }, indices: indices && this.accessor(indices, 'SCALAR'), ...extra };
    this.json.meshes.push({ primitives: [primitive] });
    return this;
  }

  with(json) {
    Object.assign(this.json, json);
    return this;
  }

  gltf(uri = `data:application/gltf-buffer;base64,${this.binary.toString('base64')}`) {
    return JSON.stringify({ buffers: [{ byteLength: this.binary.length, uri }], ...this.json }, null, 1);
  }

  glb(filler = ' ') {
    const text = padded(
      Buffer.from(JSON.stringify({ buffers: [{ byteLength: this.binary.length }], ...this.json })),
      filler,
    );
    const total = 28 + text.length + this.binary.length;
    return bytesOf('glTF', words(2, total, text.length), 'JSON', text, words(this.binary.length), 'BIN\0', this.binary);
  }
}

export function assetOf({ positions, triangles } = CUBE, primitive = {}) {
  const asset = new Asset();
  return asset.mesh(asset.accessor(Float32Array.from(positions)), Uint16Array.from(triangles), primitive);
}
