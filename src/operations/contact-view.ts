/** What is drawn of the contacts between parts, and their table. */
import { boundsOf, type SurfaceMesh, vertexAt } from '../geometry/mesh/surface-mesh';
import type { Arena } from '../geometry/runtime/arena';
import type { Chart } from './charts';
import { type ContactReport, measuresText } from './contact-report';
import { count, figure } from './figures';
import type { Layer } from './layers';
import type { Input } from './operation';
import { featureEdges } from './scene-edges';
import { frameAround, positionsInFrame } from './scene-frame';
import { ghostsOf } from './set-ghosts';

/** Where surfaces meet, in the nearest doubles. */
export interface ContactData {
  mesh: SurfaceMesh;
  /** Two vertices of the mesh for each. */
  segments: Uint32Array;
  /** Vertices of the mesh. */
  points: Uint32Array;
}

export interface ContactShapes extends ContactData {
  overlap: SurfaceMesh;
}

/** Of one file. More would crowd the key, and are drawn as that file's one ghost. */
const MOST_GHOSTS = 16;
const MOST_ROWS = 500;
/** A larger contact is pointed out by some of its edges. */
const MOST_OUTLINE_EDGES = 500;

function pointsOf(positions: Float64Array, vertices: Iterable<number>): number[] {
  return [...vertices].flatMap((vertex) => vertexAt(positions, vertex));
}

/** All four kinds are listed, so that each keeps its colour. */
export function contactLayers(inputs: Input[], parts: Input[], shapes: ContactShapes, arena: Arena): Layer[] {
  const { mesh, segments, points, overlap } = shapes;
  const { positions } = mesh;
  const role = 'highlight';
  return [
    ...ghostsOf(parts.length > MOST_GHOSTS ? inputs : parts, arena),
    { kind: 'surface', name: 'Contact areas', role, mesh },
    { kind: 'lines', name: 'Contact lines', role, positions, segments },
    { kind: 'points', name: 'Contact points', role, positions: Float64Array.from(pointsOf(positions, points)) },
    { kind: 'surface', name: 'Overlaps', role, mesh: overlap },
  ];
}

function outlineOf({ mesh, segments, points, overlap }: ContactShapes): number[] {
  const edgesOf = ({ positions, triangles }: SurfaceMesh): number[] => {
    const { creases, rims } = featureEdges(positionsInFrame(positions, frameAround(boundsOf(positions))), triangles);
    return pointsOf(positions, [...creases, ...rims]);
  };
  const ends = [...segments, ...[...points].flatMap((point) => [point, point])];
  const found = [...edgesOf(mesh), ...pointsOf(mesh.positions, ends), ...edgesOf(overlap)];
  // A smooth body within another has no edge to show.
  const all =
    found.length > 0
      ? found
      : pointsOf(
          overlap.positions,
          overlap.triangles.filter((_, at) => at % 3 < 2),
        );
  const stride = Math.ceil(all.length / 6 / MOST_OUTLINE_EDGES);
  return all.filter((_, at) => Math.floor(at / 6) % stride === 0);
}

function brief(x: number | null): string {
  return figure(x === null ? x : Number(x.toPrecision(5)));
}

/** The largest overlaps come first, since they are what is wrong with an assembly. */
export function pairCharts({ parts, pairs }: ContactReport, shapesOf: (pair: number) => ContactShapes): Chart[] {
  if (parts.length <= 2 || pairs.length === 0) return [];
  const order = [...pairs.keys()].sort((a, b) => pairs[b].overlapVolume - pairs[a].overlapVolume);
  const rows = order.slice(0, MOST_ROWS).map((k) => ({
    cells: [parts[pairs[k].first], parts[pairs[k].second], pairs[k].relation, measuresText(pairs[k], brief)],
    outline: outlineOf(shapesOf(k)),
  }));
  const title = pairs.length > MOST_ROWS ? `The first ${count(MOST_ROWS)} pairs. Save a CSV table for all` : 'Pairs';
  return [{ kind: 'table', title, columns: ['Part', 'With', 'Relation', 'Shared'], rows }];
}
