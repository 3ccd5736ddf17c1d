/** A cell mesh as an OpenFOAM case. The named file is only the marker by which ParaView and others open it. */
import { type CellMesh, type Field, type Group, NO_CELL } from '../../../geometry/cells/cell-mesh';
import { reverseLoop, selectLoops } from '../../../geometry/cells/loops';
import { gathered, gatheredField, usedPoints } from '../../../geometry/cells/used-points';
import type { Polygons } from '../../../geometry/mesh/polygons';
import type { Companion, WrittenCells } from '../../format';
import { gzip } from '../../gzip';
import { splitName } from '../../names';
import { Renamer } from '../renamer';
import { faceFieldFile } from './face-field';
import { type FaceOrder, faceOrderOf, type Patch } from './face-order';
import { dictionaryText, foamWord, startFile, writeLabels, writeScalars } from './file-writer';
import { fieldFile, fieldFileName, type PlacedField, typedFields } from './write-fields';

const MESH_FOLDER = 'constant/polyMesh';

/** Whatever else OpenFOAM keeps about a mesh, by the numbers of its points, faces or cells. */
const OTHER_MESH_FILES = [
  'cells',
  'cellZones',
  'faceZones',
  'pointZones',
  'sets',
  'meshModifiers',
  'cellLevel',
  'pointLevel',
  'level0Edge',
  'refinementHistory',
  'surfaceIndex',
  'tetBasePtIs',
  'parallelData',
  ...['cell', 'face', 'point', 'boundary'].flatMap((noun) => [`${noun}ProcAddressing`, `${noun}RegionAddressing`]),
];

const SCHEMES = ['ddt', 'grad', 'div', 'laplacian', 'interpolation', 'snGrad'];

/** The least with which OpenFOAM's utilities and ParaView open a case. */
const SETTINGS = {
  controlDict: `startFrom       latestTime;
startTime       0;
stopAt          endTime;
endTime         1;
deltaT          1;
writeControl    timeStep;
writeInterval   1;
writeFormat     binary;
`,
  fvSchemes: SCHEMES.map((term) => `${term}Schemes\n{\n}\n`).join('\n'),
  fvSolution: 'solvers\n{\n}\n',
};

type Files = Map<string, Uint8Array[]>;

function facesFile({ starts, corners }: Polygons, binary: boolean): Uint8Array[] {
  const out = startFile(binary ? 'faceCompactList' : 'faceList', 'faces', binary);
  if (binary) return writeLabels(writeLabels(out, starts, true), corners, true).finish();
  out.number(starts.length - 1).ascii('\n(\n');
  for (let face = 0; face + 1 < starts.length; face++) {
    out.number(starts[face + 1] - starts[face]);
    for (let i = starts[face]; i < starts[face + 1]; i++) out.ascii(i === starts[face] ? '(' : ' ').number(corners[i]);
    out.ascii(')\n');
  }
  return out.ascii(')\n').finish();
}

function boundaryFile(patches: Patch[]): Uint8Array[] {
  const out = startFile('polyBoundaryMesh', 'boundary', false).ascii(`${patches.length}\n(\n`);
  for (const { name, type, count, start } of patches)
    out.utf8(dictionaryText(name, { type, nFaces: count, startFace: start }));
  return out.ascii(')\n').finish();
}

function zonesFile(noun: 'cell' | 'face', zones: Group[], flipOf?: (face: number) => number): Uint8Array[] {
  const out = startFile('regIOobject', `${noun}Zones`, false).ascii(`${zones.length}\n(\n`);
  for (const { name, members } of zones) {
    writeLabels(out.utf8(`${name}\n{\ntype ${noun}Zone;\n${noun}Labels List<label>\n`), members, false).ascii(';\n');
    if (flipOf) writeLabels(out.ascii('flipMap List<bool>\n'), members.map(flipOf), false).ascii(';\n');
    out.ascii('}\n');
  }
  return out.ascii(')\n').finish();
}

/** Between two cell zones, a face zone points into the earlier one, so that all its faces agree. */
function flipsOf({ owner, neighbour, cellCount, cellGroups }: CellMesh, order: Int32Array): (face: number) => number {
  const zoneOf = new Int32Array(cellCount).fill(-1);
  for (const [zone, { members }] of cellGroups.entries()) for (const cell of members) zoneOf[cell] = zone;
  return (face) => {
    const [a, b] = [owner[order[face]], neighbour[order[face]]];
    return +(b !== NO_CELL && zoneOf[Math.min(a, b)] < zoneOf[Math.max(a, b)]);
  };
}

/** Each inner face belongs to the lower of its cells. `pointNumbers` leaves out the points that no face uses. */
function connectionFiles(
  cells: CellMesh,
  { order, innerCount }: FaceOrder,
  pointNumbers: Int32Array,
  binary: boolean,
): Files {
  const faces = selectLoops(cells.faces, order);
  faces.corners = faces.corners.map((point) => pointNumbers[point]);
  const owner = order.map((face) => cells.owner[face]);
  const neighbour = order.subarray(0, innerCount).map((face) => cells.neighbour[face]);
  for (let face = 0; face < innerCount; face++) {
    const cell = owner[face];
    if (cell < neighbour[face]) continue;
    owner[face] = neighbour[face];
    neighbour[face] = cell;
    reverseLoop(faces, face);
  }
  const pointCount = 1 + pointNumbers.reduce((a, b) => Math.max(a, b), -1);
  const note = `    note        "nPoints:${pointCount}  nCells:${cells.cellCount}  nFaces:${order.length}  nInternalFaces:${innerCount}";\n`;
  return new Map([
    ['faces', facesFile(faces, binary)],
    ['owner', writeLabels(startFile('labelList', 'owner', binary, note), owner, binary).finish()],
    ['neighbour', writeLabels(startFile('labelList', 'neighbour', binary, note), neighbour, binary).finish()],
  ]);
}

function renumbered(zones: Group[], order: Int32Array): Group[] {
  const numbers = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) numbers[order[i]] = i;
  return zones.map((zone) => ({ ...zone, members: zone.members.map((face) => numbers[face]).sort() }));
}

/** OpenFOAM reads a file with or without ".gz", so either one supersedes the other. */
function companionsOf(folder: string, files: Files, gzipped: boolean): Companion[] {
  return Array.from(files, ([name, pieces]) => {
    const [plain, packed] = [`${folder}/${name}`, `${folder}/${name}.gz`];
    return gzipped
      ? { path: packed, pieces: gzip(pieces), supersedes: [plain] }
      : { path: plain, pieces, supersedes: [packed] };
  });
}

export function writeFoamCase(
  cells: CellMesh,
  { ascii, faceField }: { ascii?: boolean; faceField?: Pick<Field, 'name' | 'values'> },
  marker: string,
): WrittenCells {
  const binary = !ascii;
  const words = new Renamer(foamWord);
  const layout = faceOrderOf(cells);
  const { warnings } = layout;
  const patches = words.renamed(layout.patches);
  const { kept, numbers } = usedPoints(cells.positions.length / 3, cells.faces.corners);

  const mesh = connectionFiles(cells, layout, numbers, binary);
  mesh.set(
    'points',
    writeScalars(startFile('vectorField', 'points', binary), gathered(cells.positions, 3, kept), 3, binary).finish(),
  );
  mesh.set('boundary', boundaryFile(patches));
  if (cells.cellGroups.length > 0) mesh.set('cellZones', zonesFile('cell', words.renamed(cells.cellGroups)));
  if (layout.zones.length > 0)
    mesh.set(
      'faceZones',
      zonesFile('face', renumbered(words.renamed(layout.zones), layout.order), flipsOf(cells, layout.order)),
    );

  const placed: PlacedField[] = [
    ...cells.cellFields.map((field) => ({ ...field, on: 'vol' as const })),
    ...cells.pointFields.map((field) => ({ ...gatheredField(field, kept), on: 'point' as const })),
  ];
  // Some disks do not tell "p" from "P".
  const fields = words.renamed(typedFields(placed, warnings), fieldFileName, (name) => name.toLowerCase());
  const start: Files = new Map(fields.map((field) => [field.name, fieldFile(field, patches, binary)]));
  if (faceField) {
    let { name } = faceField;
    while (fields.some((field) => field.name.toLowerCase() === name)) name += '_';
    const values = Float64Array.from(layout.order, (face) => faceField.values[face]);
    const runs = patches.map((patch) => ({
      ...patch,
      members: new Uint32Array(patch.count).map((_, i) => patch.start + i),
    }));
    start.set(name, faceFieldFile(name, values, layout.innerCount, runs, binary));
  }

  const { gzipped } = splitName(marker);
  const companions = [...companionsOf(MESH_FOLDER, mesh, gzipped), ...companionsOf('0', start, gzipped)];
  for (const name of OTHER_MESH_FILES)
    if (!mesh.has(name)) companions[0].supersedes?.push(`${MESH_FOLDER}/${name}`, `${MESH_FOLDER}/${name}.gz`);
  for (const [name, text] of Object.entries(SETTINGS))
    companions.push({
      path: `system/${name}`,
      pieces: startFile('dictionary', name, false).ascii(text).finish(),
      onlyIfMissing: true,
    });
  return { pieces: [new Uint8Array()], companions, warnings: [...warnings, ...words.warnings('OpenFOAM')] };
}
