/** What is drawn of a point set. */
import { vertexAt } from '../geometry/mesh/surface-mesh';
import {
  type Anatomy,
  anatomyOf,
  endsOf,
  indicesOf,
  LOOSE,
  MISSING,
  ON_FRAME,
  ORDINARY,
} from '../geometry/nef/anatomy';
import { firstFarVertex, isIn, type NefSet, rimsOf } from '../geometry/nef/nef-set';
import { leastFrameSize, type SetSpace, spaceOf, trianglesOf } from '../geometry/nef/set-space';
import type { Arena } from '../geometry/runtime/arena';
import type { Layer, LayerTone, SurfaceLayer } from './layers';
import { arrowAt, arrowLayer, surroundingBox, withBox } from './set-view-endless';

/** Triangles of a set, each with the mark that colours it. */
interface Faces {
  triangles: Uint32Array;
  marks: Int32Array;
}

function joined(first: Faces, second: Faces): Faces {
  return {
    triangles: Uint32Array.from([...first.triangles, ...second.triangles]),
    marks: Int32Array.from([...first.marks, ...second.marks]),
  };
}

function indicesWhere(kinds: Int32Array, kind: number, isChosen: (item: number) => boolean): number[] {
  return indicesOf(kinds, kind).filter(isChosen);
}

class SetPicture {
  private readonly positions: Float64Array;

  constructor(
    private readonly set: NefSet,
    private readonly space: SetSpace,
    private readonly anatomy: Anatomy,
  ) {
    this.positions = space.vertices.positions;
  }

  layers(): Layer[] {
    const layers = [...this.surfaces(), ...this.edges(), ...this.vertices(), ...this.endlessParts(), this.inside()];
    const drawn = layers.filter((layer) => {
      if (layer.kind === 'surface') return layer.mesh.triangles.length > 0;
      return layer.kind === 'lines' ? layer.segments.length > 0 : layer.kind === 'points' && layer.positions.length > 0;
    });
    return drawn.length > 0 ? drawn : layers.slice(0, 1);
  }

  private isFacet(kind: number): (facet: number) => boolean {
    const { marks } = this.set.facets;
    return (facet) => this.anatomy.facets[facet] === kind && (kind === MISSING || isIn(marks[facet]));
  }

  private markBeside(facet: number, side: number): number {
    return this.set.volumes[this.set.facets.sides[2 * facet + side]];
  }

  private facesOf(turnOf: (facet: number) => number, markOf: (facet: number) => number): Faces {
    const { triangles, facets } = trianglesOf(this.space, turnOf);
    return { triangles, marks: facets.map(markOf) };
  }

  /** Facets once for each side that `isShown`, and facing away from it. */
  private sidesOf(
    isShown: (facet: number, side: number) => boolean,
    markOf: (facet: number, side: number) => number,
  ): Faces {
    const [behind, ahead] = [0, 1].map((side) =>
      this.facesOf(
        (facet) => (isShown(facet, side) ? 1 - 2 * side : 0),
        (facet) => markOf(facet, side),
      ),
    );
    return joined(behind, ahead);
  }

  private surface(name: string, tone: LayerTone, { triangles, marks }: Faces, edges: number[]): SurfaceLayer {
    const { labels } = this.set;
    const hasClasses = labels.length > 0 && tone !== 'excluded' && tone !== 'endless';
    return {
      kind: 'surface',
      name,
      role: 'result',
      tone,
      mesh: { positions: this.positions, triangles },
      edges: endsOf(this.set, edges),
      classes: hasClasses ? { names: labels, ids: Uint32Array.from(marks, (mark) => mark - 1) } : undefined,
      enclosesNothing: tone !== 'inside',
    };
  }

  private edgesOn(kind: number, edgeKind: number): number[] {
    const { edges } = rimsOf(this.set, this.isFacet(kind));
    return indicesWhere(this.anatomy.edges, edgeKind, (edge) => edges[edge] === 1);
  }

  private plainFaces(kind: number): Faces {
    const isShown = this.isFacet(kind);
    return this.facesOf(
      (facet) => +isShown(facet),
      (facet) => this.set.facets.marks[facet],
    );
  }

  /** A wall between two materials is drawn for both, so that each is whole when it is shown alone or moved apart. */
  private surfaces(): Layer[] {
    const isIncluded = this.isFacet(ORDINARY);
    const isWall = (facet: number): boolean =>
      this.markBeside(facet, 0) !== this.markBeside(facet, 1) &&
      isIn(this.markBeside(facet, 0)) &&
      isIn(this.markBeside(facet, 1));
    const included = this.sidesOf(
      (facet, side) => isIncluded(facet) && isIn(this.markBeside(facet, side)),
      (facet, side) => (isWall(facet) ? this.markBeside(facet, side) : this.set.facets.marks[facet]),
    );
    return [
      this.surface('Included boundary', 'included', included, this.edgesOn(ORDINARY, ORDINARY)),
      this.surface('Excluded boundary', 'excluded', this.plainFaces(MISSING), this.edgesOn(MISSING, MISSING)),
      this.surface('Sheets', 'loose', this.plainFaces(LOOSE), this.edgesOn(LOOSE, ORDINARY)),
    ];
  }

  /** Those that the facets round them do not speak for. */
  private edges(): Layer[] {
    const { set, anatomy, positions } = this;
    const [isSolid, isSheet] = [this.isFacet(ORDINARY), this.isFacet(LOOSE)];
    const onIncluded = rimsOf(set, (facet) => isSolid(facet) || isSheet(facet)).edges;
    const onExcluded = rimsOf(set, this.isFacet(MISSING)).edges;
    const lines = (name: string, tone: LayerTone, edges: number[]): Layer => {
      return { kind: 'lines', name, role: 'highlight', tone, positions, segments: endsOf(set, edges) };
    };
    const standsOut = (edge: number): boolean => !onIncluded[edge] && isIn(set.edges.marks[edge]);
    const isGap = (edge: number): boolean => onIncluded[edge] === 1 || !onExcluded[edge];
    return [
      lines('Wires', 'loose', indicesOf(anatomy.edges, LOOSE)),
      lines('Included edges', 'included', indicesWhere(anatomy.edges, ORDINARY, standsOut)),
      lines('Excluded edges', 'excluded', indicesWhere(anatomy.edges, MISSING, isGap)),
    ];
  }

  /** Likewise. */
  private vertices(): Layer[] {
    const { set, anatomy, positions } = this;
    const [onIncluded, onExcluded] = [0, 1].map(() => new Uint8Array(anatomy.vertices.length));
    set.edges.ends.forEach((vertex, end) => {
      (isIn(set.edges.marks[end >> 1]) ? onIncluded : onExcluded)[vertex] = 1;
    });
    const points = (name: string, tone: LayerTone, vertices: number[]): Layer => {
      const chosen = Float64Array.from(vertices.flatMap((vertex) => vertexAt(positions, vertex)));
      return { kind: 'points', name, role: 'highlight', tone, positions: chosen };
    };
    const standsOut = (vertex: number): boolean =>
      isIn(set.vertices.marks[vertex]) && (onExcluded[vertex] === 1 || !onIncluded[vertex]);
    const isGap = (vertex: number): boolean => !onExcluded[vertex];
    return [
      points('Lone points', 'loose', indicesOf(anatomy.vertices, LOOSE)),
      points('Included vertices', 'included', indicesWhere(anatomy.vertices, ORDINARY, standsOut)),
      points('Excluded vertices', 'excluded', indicesWhere(anatomy.vertices, MISSING, isGap)),
    ];
  }

  /** The sides of the box at which the picture stops, where the set reaches them, and arrows that lead on. */
  private endlessParts(): Layer[] {
    const { set, anatomy, positions } = this;
    const sides = this.surface(
      'Solid without end',
      'endless',
      this.plainFaces(ON_FRAME),
      this.edgesOn(ON_FRAME, ON_FRAME),
    );
    if (isIn(set.volumes[0])) {
      const box = surroundingBox(positions);
      return [{ ...sides, mesh: box.mesh, edges: box.edges }, arrowLayer(box.arrows)];
    }
    const isReached = rimsOf(set, this.isFacet(ON_FRAME)).vertices;
    set.edges.ends.forEach((vertex, end) => {
      if (isIn(set.edges.marks[end >> 1])) isReached[vertex] = 1;
    });
    const reached = indicesWhere(anatomy.vertices, ON_FRAME, (k) => isReached[k] === 1 || isIn(set.vertices.marks[k]));
    const far = set.frame?.points ?? [];
    return [sides, arrowLayer(reached.map((vertex) => arrowAt(positions, vertex, far[vertex - firstFarVertex(set)])))];
  }

  /** The closed surface of each material, whether or not it is in the set. */
  private inside(): Layer {
    const faces = this.sidesOf(
      (facet, side) => isIn(this.markBeside(facet, side)) && this.markBeside(facet, 0) !== this.markBeside(facet, 1),
      (facet, side) => this.markBeside(facet, side),
    );
    const layer = this.surface('Inside, in a section', 'inside', faces, []);
    return isIn(this.set.volumes[0]) ? withBox(layer, this.set.volumes[0] - 1) : layer;
  }
}

export function setLayers(set: NefSet, space: SetSpace, anatomy: Anatomy): Layer[] {
  return new SetPicture(set, space, anatomy).layers();
}

export function layersOfSet(set: NefSet, arena: Arena): Layer[] {
  return setLayers(set, spaceOf(set, leastFrameSize(set), arena), anatomyOf(set));
}
