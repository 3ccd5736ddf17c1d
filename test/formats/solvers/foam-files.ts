/** Cases in memory, written independently of the product's writer. */
import { posix } from 'node:path';
import { readMesh } from '../../../src/formats';
import { Arena } from '../../../src/geometry/runtime/arena';

const arena = new Arena();

/** The folder of `input`, a file or a folder, among `files`: contents by path. */
export function folderAround(files, input) {
  const paths = Object.keys(files).map((path) => `/case/${path}`);
  const list = (folder) => {
    const names = paths
      .filter((path) => path.startsWith(posix.join(folder, '/')))
      .map((path) => posix.relative(folder, path).split('/')[0]);
    return names.length > 0 ? [...new Set(names)].sort() : undefined;
  };
  const read = (path) =>
    paths.includes(path) ? new Uint8Array(Buffer.from(files[path.slice('/case/'.length)])) : undefined;
  const path = posix.join('/case', input);
  const isInput = list(path) !== undefined;
  const root = isInput ? path : posix.dirname(path);
  return {
    trail: root.split('/'),
    isInput,
    read: (to) => read(posix.join(root, to)),
    list: (to) => list(posix.join(root, to)),
  };
}

export function openCase(files, input = 'a.foam') {
  return readMesh(new Uint8Array(Buffer.from(files[input] ?? '')), input, arena, folderAround(files, input));
}

export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

export function foamFile(className, body, { order, label = 32, scalar = 64, arch = true } = {}) {
  const format = order
    ? `binary;${arch ? `\n    arch "${order === 'LE' ? 'LSB' : 'MSB'};label=${label};scalar=${scalar}";` : ''}`
    : 'ascii;';
  const header = `/*---------*- C++ -*---------*\\\n| a "banner" (\n\\*---------*/\nFoamFile\n{\n    version 2.0;\n    format ${format}\n    class ${className};\n}\n// * * * //\n\n`;
  return Buffer.concat([header, body, '\n// *** //\n'].flat(Infinity).map((piece) => Buffer.from(piece)));
}

/** Items are numbers, or lists of numbers. */
export function listOf(items, kind, { order, label = 32, scalar = 64 } = {}) {
  if (!order)
    return `${items.length}\n(\n${items.map((item) => (item.join ? `(${item.join(' ')})` : item)).join('\n')}\n)\n`;
  const bits = kind === 'label' ? label : scalar;
  const method = { label32: 'writeInt32', label64: 'writeBigInt64', scalar32: 'writeFloat', scalar64: 'writeDouble' }[
    kind + bits
  ];
  const raw = items.flat().map((value) => {
    const bytes = Buffer.alloc(bits / 8);
    bytes[method + order](kind + bits === 'label64' ? BigInt(value) : value);
    return bytes;
  });
  return [`\n${items.length}\n(`, raw, ')\n'];
}

/** Two boxes along x, of volumes 1 and 1.5. */
export const POINTS = [0, 1, 2.5].flatMap((x) => [
  [x, 0, 0],
  [x, 1, 0],
  [x, 1, 1],
  [x, 0, 1],
]);
const walls = (first) => [0, 1, 2, 3].map((i) => [i, (i + 1) % 4, 4 + ((i + 1) % 4), 4 + i].map((p) => first + p));
export const FACES = [[4, 5, 6, 7], [0, 3, 2, 1], ...walls(0), ...walls(4), [8, 9, 10, 11]];
export const OWNER = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1];

export const patchesOf = (patches) =>
  `${patches.length}\n(\n${patches.map(([name, type, start, count]) => `${name} { type ${type}; inGroups List<word> 1(wall); nFaces ${count}; startFace ${start}; }\n`).join('')})`;

export const fieldOf = (value, { before = '', className = 'volScalarField', ...encoding } = {}) =>
  foamFile(
    className,
    [
      `dimensions [0 1 -1 0 0 0 0];\n${before}\ninternalField `,
      value,
      ';\nboundaryField { ".*" { type zeroGradient; } }',
    ],
    encoding,
  );

export function twoBoxes(encoding = {}) {
  const labels = (items) => listOf(items, 'label', encoding);
  const faces = encoding.compact
    ? [labels([...FACES.keys(), 11].map((i) => 4 * i)), labels(FACES.flat())]
    : ['11\n(\n', FACES.map(labels), ')'];
  const values = (type, items, on = 'vol') =>
    fieldOf([`nonuniform List<${type}> `, listOf(items, 'scalar', encoding)], {
      ...encoding,
      className: `${on}${type[0].toUpperCase()}${type.slice(1)}Field`,
    });
  return {
    ...under('constant/polyMesh', {
      points: foamFile('vectorField', listOf(POINTS, 'scalar', encoding), encoding),
      faces: foamFile(encoding.compact ? 'faceCompactList' : 'faceList', faces, encoding),
      owner: foamFile('labelList', labels(OWNER), encoding),
      neighbour: foamFile('labelList', labels([1]), encoding),
      boundary: foamFile(
        'polyBoundaryMesh',
        patchesOf([
          ['inlet', 'patch', 1, 1],
          ['walls', 'wall', 2, 9],
        ]),
        encoding,
      ),
      cellZones: foamFile(
        'regIOobject',
        ['1(porous { type cellZone; cellLabels List<label> ', labels([1]), '; })'],
        encoding,
      ),
    }),
    // The bytes of these numbers include brackets, quotes and semicolons.
    '0/p': values('scalar', [12.5, 27]),
    '0/R': values('symmTensor', [
      [11, 12, 13, 22, 23, 33],
      [9, 0, 0, 42.25, 0, 46.75],
    ]),
    '0/x': values('vector', POINTS, 'point'),
  };
}
