import { mapAxes, type SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { contactsOf, type PairContact } from '../geometry/nef/contact';
import { refuseSize } from '../geometry/nef/evaluate';
import { sizeOfPositions } from '../geometry/nef/frame';
import { type Overlay, overlayOf } from '../geometry/nef/overlay';
import { compacted, partsOf, piecesOf } from './contact-parts';
import { type ContactReport, describeContact, reportOf } from './contact-report';
import { type ContactData, type ContactShapes, contactLayers, pairCharts } from './contact-view';
import { flushTrianglesWarning } from './input-notes';
import type { Operation } from './operation';
import { SET_INPUT_OPTIONS, type SetInputOptions } from './set-input';

function nearestOf({ points, exponent }: Overlay, corners: readonly number[]): SurfaceMesh {
  return compacted((point) => mapAxes((axis) => points.coordinate(point, axis) * 2 ** exponent), corners);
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

function shapesOf(overlay: Overlay, pairs: readonly PairContact[]): ContactShapes {
  const corners = pairs.flatMap(({ overlap }) => [...overlap]);
  return { ...dataOf(overlay, pairs), overlap: nearestOf(overlay, corners) };
}

export const contact: Operation<SetInputOptions, ContactReport, ContactData> = {
  name: 'contact',
  title: 'Contact',
  summary:
    'Whether parts are apart, touch or overlap, with the exact area, lines and points where their surfaces meet.',
  examples: [
    'contact shaft.stl bearing.stl',
    'contact base.stl lid.stl@move=0,0,20 -o contact.obj',
    'contact hub.stl rim.stl tyre.stl -o pairs.csv',
  ],
  inputs: { min: 1, max: Number.POSITIVE_INFINITY, usage: 'A B...', exact: true },
  options: SET_INPUT_OPTIONS,
  saves: 'contacts',
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    const parts = partsOf(inputs, context.arena);
    const pieces = piecesOf(parts, options, context);
    for (const { mesh } of pieces.flat()) refuseSize(sizeOfPositions(mesh.positions));
    const partOf = pieces.flatMap((own, part) => own.map(() => part));
    const overlay = overlayOf(pieces.flat(), context);
    const owners = partOf.map((part) => parts[part]);
    if (overlay.nearlyFlush) context.warn(flushTrianglesWarning(owners, overlay.soup, overlay.nearlyFlush));
    context.progress('Measuring', 0.7);
    const pairs = contactsOf(overlay, partOf, parts.length, context);
    const data = dataOf(overlay, pairs);
    const names = parts.map(({ name }) => name);
    const report = reportOf(names, pairs);
    return {
      report,
      data,
      product: { kind: 'contacts', surface: { mesh: data.mesh, segments: data.segments }, table: report },
      layers: () => contactLayers(inputs, parts, shapesOf(overlay, pairs), context.arena),
      charts: () => pairCharts(report, (pair) => shapesOf(overlay, [pairs[pair]])),
    };
  },
  describe: describeContact,
};
