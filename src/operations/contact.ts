import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { type ContactFigures, contactsOf, type PairContact } from '../geometry/nef/contact';
import { refuseSize } from '../geometry/nef/evaluate';
import { sizeOfPositions } from '../geometry/nef/frame';
import { type Overlay, overlayOf } from '../geometry/nef/overlay';
import { type MeshSource, piecesOfMesh } from '../geometry/nef/sources';
import { counted, Refusal } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import { count, figure, firstRows } from './figures';
import { flushTrianglesWarning } from './input-notes';
import type { Layer } from './layers';
import type { Input, Operation, ReportRow } from './operation';
import { SET_INPUT_OPTIONS, type SetInputOptions, sourcesOf } from './set-input';
import { inputLayers } from './solid-output';

export interface PairReport extends ContactFigures {
  /** Their places among the `parts`. */
  first: number;
  second: number;
}

/** With more than two parts, the figures are sums over the pairs, and the relation is `apart`, `touching` or `overlapping`. */
export interface ContactReport extends ContactFigures {
  parts: string[];
  /** Those that are not apart. */
  pairs: PairReport[];
}

/** Where surfaces meet, in the nearest doubles. */
export interface ContactData {
  mesh: SurfaceMesh;
  /** Two vertices of the mesh for each. */
  segments: Uint32Array;
  /** Vertices of the mesh. */
  points: Uint32Array;
}

/** The named parts of a file that is the only input. */
function partsOf(inputs: Input[]): Input[] {
  if (inputs.length > 1) return inputs;
  const [{ parts = [], mesh, beforeTurn }] = inputs;
  const names = [...new Set(parts.map(({ name }) => name))];
  if (names.length < 2) {
    throw new Refusal({
      code: 'one-part',
      input: 0,
      reason: 'It has no two named parts, so there is nothing to compare.',
      remedy: 'Give two or more files, or one with several objects, such as a 3MF, glTF or OBJ assembly.',
    });
  }
  return names.map((name) => {
    const runs = parts.filter((part) => part.name === name);
    const own = (whole: SurfaceMesh): SurfaceMesh =>
      compacted(
        whole.positions,
        runs.flatMap(({ firstTriangle: first, triangleCount }) => [
          ...whole.triangles.subarray(3 * first, 3 * (first + triangleCount)),
        ]),
      );
    return { name, mesh: own(mesh), beforeTurn: beforeTurn && { ...beforeTurn, mesh: own(beforeTurn.mesh) } };
  });
}

/** Only the vertices that `corners` names, in that order. */
function compacted(
  positions: Float64Array | ((vertex: number, axis: number) => number),
  corners: readonly number[],
): SurfaceMesh {
  const numbers = new Map([...new Set(corners)].map((vertex, k) => [vertex, k]));
  const at =
    typeof positions === 'function'
      ? positions
      : (vertex: number, axis: number): number => positions[3 * vertex + axis];
  return {
    positions: Float64Array.from([...numbers.keys()].flatMap((vertex) => [0, 1, 2].map((axis) => at(vertex, axis)))),
    triangles: Uint32Array.from(corners, (vertex) => numbers.get(vertex) as number),
  };
}

function nearestOf({ points, exponent }: Overlay, corners: readonly number[]): SurfaceMesh {
  return compacted((point, axis) => points.coordinate(point, axis) * 2 ** exponent, corners);
}

function dataOf(overlay: Overlay, pairs: readonly PairContact[]): ContactData {
  const corners = pairs.flatMap(({ meeting }) => [...meeting.corners]);
  const ends = pairs.flatMap(({ meeting }) => [...meeting.ends]);
  const { positions, triangles: all } = nearestOf(overlay, [
    ...corners,
    ...ends,
    ...pairs.flatMap(({ meeting }) => meeting.points),
  ]);
  return {
    mesh: { positions, triangles: all.slice(0, corners.length) },
    segments: all.slice(corners.length, corners.length + ends.length),
    points: all.slice(corners.length + ends.length),
  };
}

function layersOf({ mesh, segments, points }: ContactData, overlap: SurfaceMesh): Layer[] {
  const { positions } = mesh;
  const layers: [size: number, layer: Layer][] = [
    [overlap.triangles.length, { kind: 'surface', name: 'Overlap', role: 'result', tone: 'removed', mesh: overlap }],
    [mesh.triangles.length, { kind: 'surface', name: 'Contact areas', role: 'highlight', mesh }],
    [segments.length, { kind: 'lines', name: 'Contact lines', role: 'highlight', positions, segments }],
    [
      points.length,
      {
        kind: 'points',
        name: 'Contact points',
        role: 'highlight',
        positions: compacted(positions, [...points]).positions,
      },
    ],
  ];
  return layers.flatMap(([size, layer]) => (size > 0 ? layer : []));
}

function reportOf(parts: string[], contacts: readonly PairContact[]): ContactReport {
  const pairs = contacts.map(({ parts: [first, second], figures }) => ({ first, second, ...figures }));
  const total = (key: Exclude<keyof ContactFigures, 'relation'>): number => sumOf(pairs.length, (k) => pairs[k][key]);
  const ofMany = pairs.every(({ relation }) => relation === 'touching') ? 'touching' : 'overlapping';
  return {
    relation: pairs.length === 0 ? 'apart' : parts.length === 2 ? pairs[0].relation : ofMany,
    area: total('area'),
    length: total('length'),
    points: total('points'),
    overlapVolume: total('overlapVolume'),
    parts,
    pairs,
  };
}

function pairRow(parts: readonly string[], pair: PairReport): ReportRow {
  const { relation, area, length, points, overlapVolume } = pair;
  const details = [
    overlapVolume > 0 && `volume ${figure(overlapVolume)}`,
    area > 0 && `area ${figure(area)}`,
    length > 0 && `length ${figure(length)}`,
    points > 0 && counted(points, 'point'),
  ];
  return {
    label: `${parts[pair.first]}, ${parts[pair.second]}`,
    value: [relation, ...details].filter(Boolean).join(', '),
  };
}

function describeContact({ relation, area, length, points, overlapVolume, parts, pairs }: ContactReport): ReportRow[] {
  const isDirected = relation === 'inside' || relation === 'contains';
  const value = isDirected ? `${parts[0]} ${relation === 'inside' ? 'is inside' : relation} ${parts[1]}` : relation;
  const all = (parts.length * (parts.length - 1)) / 2;
  return [
    { label: 'Relation', value, headline: true },
    { label: 'Contact area', value: figure(area) },
    { label: 'Contact length', value: figure(length) },
    { label: 'Contact points', value: count(points) },
    { label: 'Overlap volume', value: figure(overlapVolume) },
    ...(parts.length > 2
      ? [
          { label: 'Pairs that meet', value: `${count(pairs.length)} of ${count(all)}` },
          ...firstRows(
            pairs.map((pair) => pairRow(parts, pair)),
            'pairs',
          ),
        ]
      : []),
  ];
}

export const contact: Operation<SetInputOptions, ContactReport, ContactData> = {
  name: 'contact',
  title: 'Contact',
  summary:
    'Whether parts are apart, touch or overlap, with the exact area, lines and points where their surfaces meet.',
  examples: [
    'contact shaft.stl bearing.stl',
    'contact base.stl lid.stl@move=0,0,20 -o contact.obj',
    'contact hub.stl rim.stl tyre.stl',
  ],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: 'A B...', exact: 'turns' },
  options: SET_INPUT_OPTIONS,
  saves: 'surface',
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    const parts = partsOf(inputs);
    const pieces = sourcesOf(parts, options, context).map(({ source, map }) => piecesOfMesh(source as MeshSource, map));
    for (const { mesh } of pieces.flat()) refuseSize(sizeOfPositions(mesh.positions));
    const partOf = pieces.flatMap((own, part) => own.map(() => part));
    const overlay = overlayOf(pieces.flat(), context);
    const owners = partOf.map((part) => parts[part]);
    if (overlay.nearlyFlush) context.warn(flushTrianglesWarning(owners, overlay.soup, overlay.nearlyFlush));
    context.progress('Measuring', 0.7);
    const pairs = contactsOf(overlay, partOf, parts.length, context);
    const data = dataOf(overlay, pairs);
    return {
      report: reportOf(
        parts.map(({ name }) => name),
        pairs,
      ),
      data,
      product: { kind: 'surface', mesh: data.mesh, segments: data.segments },
      layers: () => [
        ...inputLayers(parts),
        ...layersOf(
          data,
          nearestOf(
            overlay,
            pairs.flatMap(({ overlap }) => [...overlap]),
          ),
        ),
      ],
    };
  },
  describe: describeContact,
};
