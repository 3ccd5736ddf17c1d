/** A depth image as a 16-bit grey PNG, or as the points that were hit. */
import { deflateSync } from 'node:zlib';
import { type DepthImage, depthRangeOf, hitPointsOf } from '../geometry/probe/depth-image';
import { packed, writeSurface } from '.';
import { checkOutputName } from './names';
import { crc32 } from './scenes/zip';

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
const WHITE = 0xffff;
/** PNG's filter that stores each byte less the one above it. */
const UP = 2;

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  view.setUint32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** The nearest hit is 65535 and the furthest 1. No hit is 0. */
function scanlinesOf(image: DepthImage): Uint8Array {
  const { width, height, depths } = image;
  const [nearest, furthest] = depthRangeOf(image) ?? [0, 0];
  const greyOf = (depth: number): number =>
    depth >= 0 ? WHITE - Math.round((WHITE - 1) * ((depth - nearest) / (furthest - nearest || 1))) : 0;
  const bytes = new Uint8Array(height * (2 * width + 1));
  const above = new Uint16Array(width);
  for (let row = 0, at = 0; row < height; row++) {
    bytes[at++] = UP;
    for (let column = 0; column < width; column++) {
      const grey = greyOf(depths[row * width + column]);
      bytes[at++] = (grey >> 8) - (above[column] >> 8);
      bytes[at++] = grey - above[column];
      above[column] = grey;
    }
  }
  return bytes;
}

function writePng(image: DepthImage): Uint8Array[] {
  const header = new DataView(new ArrayBuffer(13));
  header.setUint32(0, image.width);
  header.setUint32(4, image.height);
  header.setUint8(8, 16);
  return [
    SIGNATURE.slice(),
    chunk('IHDR', new Uint8Array(header.buffer)),
    chunk('IDAT', deflateSync(scanlinesOf(image))),
    chunk('IEND', new Uint8Array(0)),
  ];
}

export function writeDepths(name: string, image: DepthImage, ascii?: boolean): Uint8Array[] {
  if (checkOutputName('depths', name) === 'png') return packed(name, writePng(image));
  return writeSurface(name, { positions: hitPointsOf(image), triangles: new Uint32Array(0) }, { ascii });
}
