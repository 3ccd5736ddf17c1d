/** Divides cell meshes into the outside, which goes to the page, and the interior, from which views are made. */
import type { Field } from '../geometry/cells/cell-mesh';
import { cellMiddles } from '../geometry/cells/cell-middles';
import { boundsOf } from '../geometry/mesh/surface-mesh';
import type { VolumeLayer } from './layers';
import { fitsApart } from './scene-apart';
import { featureEdges } from './scene-edges';
import { drawnFaces, outsideFaces, spansOfCells } from './scene-faces';
import { inFrame } from './scene-frame';
import { cellBoxes, cutPlanes, spansOf } from './scene-planes';
import type { Frame, SceneLayer, SceneVolume } from './scene-types';
import type { ColourSource, DrawnCells, Interior, SceneVolumes, Spans } from './scene-volume-types';

/** More than a warped face bends along its diagonal. */
const CREASE_DEGREES = 40;

/** Fields that only number things, such as "cellID" and "vtkOriginalPointIds", make a poor first picture. */
const NUMBERING = /(^|[_ :])ids?$|I[Dd]s?$|^gmsh:|^vtk[A-Z]/;

type Outside = Omit<SceneVolume, keyof SceneLayer>;

function sourcesOf(meshes: DrawnCells[]): ColourSource[] {
  const fields = (['cellFields', 'pointFields'] as const).flatMap((kind) =>
    meshes.flatMap((cells) => cells[kind].map(({ name, components }) => ({ kind, name, components }))),
  );
  const groups = (['faceGroups', 'cellGroups', 'origins'] as const).filter((kind) =>
    meshes.some((cells) => cells[kind].length > 0),
  );
  return [
    ...new Map(fields.map((source) => [JSON.stringify(source), source])).values(),
    ...[...groups, 'cells' as const, 'plain' as const].map((kind) => ({ kind, name: '', components: 1 })),
  ];
}

function varies({ components, values }: Field): boolean {
  return values.some((value, i) => i >= components && value !== values[i - components]);
}

/** Whether it would make a telling picture: a constant, a few small patches, or one group of all cells would not. */
function isTelling({ kind, name }: ColourSource, { cells, outside }: Interior): boolean {
  if (kind === 'plain' || kind === 'cells' || kind === 'origins') return false;
  if (kind === 'cellGroups') return cells.cellGroups.length > 1;
  if (kind === 'faceGroups') {
    return 2 * cells.faceGroups.reduce((sum, group) => sum + group.members.length, 0) > outside.faces.length;
  }
  return !NUMBERING.test(name) && cells[kind].some((field) => field.name === name && varies(field));
}

function firstSourceOf(sources: ColourSource[], layers: VolumeLayer[], interiors: Interior[]): number {
  const preferences = [
    ({ kind, name }: ColourSource) => layers.some((layer) => layer.field === name || layer.colouredBy === kind),
    (source: ColourSource) => interiors.some((interior) => isTelling(source, interior)),
    ({ kind, name }: ColourSource) => kind.endsWith('Fields') && !NUMBERING.test(name),
  ];
  return preferences.map((fits) => sources.findIndex(fits)).find((index) => index >= 0) ?? sources.length - 1;
}

function divided(cells: DrawnCells, spans: Spans): { outside: Outside; interior: Interior } {
  const boundary = outsideFaces(cells);
  const { drawn, ids } = drawnFaces(cells, boundary);
  const { creases } = featureEdges(drawn.positions, drawn.triangles, undefined, CREASE_DEGREES);
  const owners = boundary.map((face) => cells.owner[face]);
  // A cell without faces has no middle.
  const middles = cells.cellCount > 1 && fitsApart(cells) && boundsOf(cellMiddles(cells).filter(Number.isFinite));
  return {
    outside: { ...drawn, creases, spans: spansOfCells(owners, spans), ...(middles && { middles }) },
    interior: { cells, spans, outside: ids },
  };
}

export function volumesInFrame(
  layers: VolumeLayer[],
  frame: Frame,
): { volumes: SceneVolumes; outsides: Outside[]; interiors: Interior[] } {
  const meshes = layers.map(({ cells, origins = [] }) => ({
    ...cells,
    origins,
    positions: cells.positions.map((x, i) => inFrame(x, i % 3, frame)),
  }));
  const boxes = meshes.map(cellBoxes);
  const planes = cutPlanes(boxes);
  const parts = meshes.map((cells, i) => divided(cells, spansOf(boxes[i], planes)));
  const sources = sourcesOf(meshes);
  const firstCut = layers.find((layer) => layer.firstCut)?.firstCut;
  const interiors = parts.map(({ interior }, i) => ({ ...interior, gapsAreUncovered: layers[i].gapsAreUncovered }));
  return {
    volumes: { planes, sources, firstSource: firstSourceOf(sources, layers, interiors), ...(firstCut && { firstCut }) },
    // The creases of a selection are only its steps, and would veil a cut.
    outsides: parts.map(({ outside }, i) => (layers[i].cellIds ? { ...outside, creases: new Uint32Array() } : outside)),
    interiors,
  };
}
