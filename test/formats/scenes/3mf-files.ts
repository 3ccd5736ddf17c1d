/** Generated 3MF packages. */
import { deflateRawSync, gzipSync } from 'node:zlib';
import { box } from '../../support/shapes';
import { bytesOf, triples } from '../files';

const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';
export const CUBE = box([0, 0, 0], [1, 1, 1]);

export function meshXml({ positions, triangles } = CUBE, extra = '') {
  const vertices = triples(positions).map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`);
  const faces = triples(triangles).map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`);
  return `<mesh><vertices>\n${vertices.join('\n')}\n</vertices><triangles>${faces.join('')}</triangles>${extra}</mesh>`;
}

export const object = (id, attributes = '', content = meshXml()) =>
  `<object id="${id}" ${attributes}>${content}</object>`;

export const group = (id, components, attributes = '') =>
  object(id, attributes, `<components>${components.map((text) => `<component ${text}/>`).join('')}</components>`);

export const model = (resources = object(1), items = ['objectid="1"'], attributes = '') =>
  `<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="${SCHEMAS}/core/2015/02" xmlns:p="${SCHEMAS}/production/2015/06" xmlns:b="${SCHEMAS}/beamlattice/2017/02"
 xmlns:m="${SCHEMAS}/material/2015/02" xmlns:t="${SCHEMAS}/trianglesets/2021/07" ${attributes}>
<resources>${resources}</resources><build>${items.map((text) => `<item ${text}/>`).join('')}</build></model>`;

export const relationships = (target) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="a" Target="/t.png" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail"/>
<Relationship Id="b" Target="${target}" Type="${SCHEMAS}/2013/01/3dmodel"/></Relationships>`;

/** Little-endian numbers, each as [bytes, value]. */
const numbers = (...fields) =>
  bytesOf(...fields.map(([bytes, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer).subarray(0, bytes)));

/** `stated` overrides what the directory says of each entry. */
export function zip(files, { wide = false, stored = false, comment = '', stated = {} } = {}) {
  const records = [];
  const directory = [];
  let at = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content as string)];
    const packed = stored ? data : deflateRawSync(data);
    const checksum = gzipSync(data).subarray(-8).readUInt32LE();
    const entry = { flags: 0, method: stored ? 0 : 8, checksum, size: data.length, ...stated };
    const narrow = (value) => [4, wide ? 0xffffffff : value];
    const extra = wide
      ? numbers([2, 0x5455], [2, 1], [1, 0], [2, 1], [2, 24], [8, entry.size], [8, packed.length], [8, at])
      : '';
    const sizes = [narrow(packed.length), narrow(entry.size), [2, name.length], [2, extra.length]];
    const common = numbers([2, 45], [2, entry.flags], [2, entry.method], [4, 0], [4, entry.checksum], ...sizes);
    records.push(bytesOf('PK\x03\x04', common, name, extra, packed));
    directory.push(bytesOf('PK\x01\x02', [45, 0], common, Buffer.alloc(10), numbers(narrow(at)), name, extra));
    at += records.at(-1).length;
  }
  const [count, size] = [directory.length, bytesOf(...directory).length];
  const wideEnd = bytesOf('PK\x06\x06', numbers([8, 44], [4, 45], [8, 0], [8, count], [8, count], [8, size], [8, at]));
  const locator = bytesOf('PK\x06\x07', numbers([4, 0], [8, at + size], [4, 1]));
  const totals = wide ? Buffer.alloc(12, 0xff) : numbers([2, count], [2, count], [4, size], [4, at]);
  const end = bytesOf('PK\x05\x06', Buffer.alloc(4), totals, numbers([2, comment.length]), comment);
  return bytesOf(...records, ...directory, ...(wide ? [wideEnd, locator] : []), end);
}

export const packaged = (root = model(), others = {}, options = {}) =>
  zip({ ...others, '3D/3dmodel.model': root, '_rels/.rels': relationships('/3D/3dmodel.model') }, options);
