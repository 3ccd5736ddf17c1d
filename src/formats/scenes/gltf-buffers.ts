/** Where a glTF file keeps its bytes: in a GLB chunk, in data URIs, or in files beside it. */
import { Buffer } from 'node:buffer';
import { counted } from '../../geometry/runtime/problems';
import { LIMITS, tooMany } from '../limits';
import { cutOff, EXPORT_AGAIN, type Fault, malformed, type Source } from '../source';
import { plainBytes } from '../text/encoding';
import { quoted } from '../text/scanner';
import { type Json, parseJson } from './gltf-json';
import { BINARY_CHUNK, CHUNK_HEADER_BYTES, GLB_HEADER_BYTES, GLB_MAGIC, JSON_CHUNK } from './gltf-schema';
import { percentDecoded, shownPath } from './uri';

const DATA_URI = /^data:[^,]*;base64,/i;
const COMPRESSIONS = /draco|meshopt/i;

export function isGlb({ bytes, view }: Source): boolean {
  return bytes.length >= 4 && view.getUint32(0, true) === GLB_MAGIC;
}

export function unsupportedVersion(version: string | number): Fault {
  const reason = `This is glTF ${quoted(String(version))}, and only version 2 is read.`;
  return { code: 'unsupported-variant', reason, remedy: 'Export it as glTF 2.0.' };
}

export function unsupportedExtension(name: string): Fault {
  const code = 'unsupported-variant';
  if (!COMPRESSIONS.test(name)) {
    const reason = `It requires the glTF extension "${quoted(name)}", which may change its shape.`;
    return { code, reason, remedy: 'Export it without that extension.' };
  }
  const remedy = 'Export it without compression, or unpack it: npx @gltf-transform/cli copy packed.glb plain.glb';
  return { code, reason: `Its geometry is compressed with ${quoted(name)}.`, remedy };
}

/** For an accessor or a buffer that has no data of its own. */
export function refuseIfCompressed(owner: Json): void {
  const compression = owner
    .get('extensions')
    .keys()
    .find((name) => COMPRESSIONS.test(name));
  if (compression) owner.refuse(unsupportedExtension(compression));
}

/** The first chunk of each type. */
function glbChunks(source: Source): Map<number, Uint8Array> {
  const { bytes, view } = source;
  if (bytes.length < GLB_HEADER_BYTES) source.refuseAtByte(cutOff('The file ends within its header.'), bytes.length);
  if (view.getUint32(4, true) !== 2) source.refuseAtByte(unsupportedVersion(view.getUint32(4, true)), 4);
  const chunks = new Map<number, Uint8Array>();
  // Some programs state a wrong total length, so the chunks' own lengths decide.
  for (let at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= bytes.length && !chunks.has(BINARY_CHUNK); ) {
    const type = view.getUint32(at + 4, true);
    const start = at + CHUNK_HEADER_BYTES;
    const end = start + view.getUint32(at, true);
    if (type === JSON_CHUNK || type === BINARY_CHUNK) {
      if (end > bytes.length) source.refuseAtByte(cutOff('The file ends within this chunk.'), at);
      if (!chunks.has(type)) chunks.set(type, bytes.subarray(start, end));
    }
    at = end;
  }
  return chunks;
}

function decodeDataUri(uri: Json): Uint8Array {
  const decoded: Uint8Array[] = [];
  let digits = '';
  for (const piece of uri.textPieces()) {
    digits += (decoded.length === 0 ? piece.replace(DATA_URI, '') : piece).replace(/\s/g, '');
    // Node would skip any other character, and so shift every later number.
    if (!/^[\w+/-]*={0,2}$/.test(digits)) uri.refuse(malformed('The data is not base64.', EXPORT_AGAIN));
    const whole = digits.length - (digits.length % 4);
    decoded.push(Buffer.from(digits.slice(0, whole), 'base64'));
    digits = digits.slice(whole);
  }
  return plainBytes(Buffer.concat([...decoded, Buffer.from(digits, 'base64')]));
}

export class GltfFile {
  readonly json: Json;
  private readonly binaryChunk?: Uint8Array;
  private readonly buffers = new Map<string, Uint8Array>();
  private bufferBytes = 0;

  constructor(readonly source: Source) {
    const chunks = isGlb(source) ? glbChunks(source) : undefined;
    const text = chunks ? chunks.get(JSON_CHUNK) : source.text;
    if (!text) source.refuseAtByte(cutOff('The file has no JSON chunk.'), GLB_HEADER_BYTES);
    this.json = parseJson(source, text);
    this.binaryChunk = chunks?.get(BINARY_CHUNK);
  }

  /** The bytes of the buffer view that `index` names. */
  viewBytes(index: Json): { bytes: Uint8Array; stride: number } {
    const view = index.itemOf(this.json.get('bufferViews'));
    const buffer = view.get('buffer').itemOf(this.json.get('buffers'));
    if (!buffer.get('uri').exists) refuseIfCompressed(buffer);
    const bytes = this.buffers.get(buffer.path) ?? this.load(buffer);
    const start = view.get('byteOffset').count(0);
    const end = start + view.get('byteLength').count();
    if (end > bytes.length)
      view.refuse(cutOff(`It ends at byte ${end}, but its buffer has ${counted(bytes.length, 'byte')}.`));
    return { bytes: bytes.subarray(start, end), stride: view.get('byteStride').count(0) };
  }

  private load(buffer: Json): Uint8Array {
    const uri = buffer.get('uri');
    const bytes = uri.exists ? this.bytesAt(uri) : buffer.path === 'buffers[0]' && this.binaryChunk;
    if (!bytes) buffer.refuse(cutOff('The buffer has neither an address nor a chunk of the file.'));
    this.bufferBytes += bytes.length;
    if (this.bufferBytes > LIMITS.bytes) buffer.refuse(tooMany('bytes in its buffers', this.bufferBytes, LIMITS.bytes));
    this.buffers.set(buffer.path, bytes);
    return bytes;
  }

  private bytesAt(uri: Json): Uint8Array {
    const [address] = uri.textPieces();
    if (/^data:/i.test(address)) return decodeDataUri(uri);
    const path = percentDecoded(address).replaceAll('\\', '/');
    const shown = `"${shownPath(path)}"`;
    if (/^(\/|[a-z][a-z\d+.-]*:)/i.test(path)) {
      const remedy = 'Put that file beside this one and name it without a path, or export a .glb.';
      uri.refuse({
        code: 'external-reference',
        reason: `The address ${shown} is absolute, and is not followed.`,
        remedy,
      });
    }
    const { folder } = this.source;
    const bytes = folder?.read(path) ?? folder?.read(address.replaceAll('\\', '/').replace(/^\/+/, ''));
    if (bytes) return bytes;
    uri.refuse({
      code: 'missing-file',
      reason: `Its geometry is in ${shown}, which ${folder ? 'is not there' : 'can only be found from a file on a disk'}.`,
      remedy: 'Keep the two files together, or export a .glb, which holds everything.',
    });
  }
}
