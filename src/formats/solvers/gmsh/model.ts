/** What the sections of a .msh file say, in the same form for every version. */
import { IntList, withRoom } from '../../../geometry/runtime/int-list';
import { LIMITS, tooMany } from '../../limits';
import { badIndex, malformed } from '../../source';
import { ELEMENT_TYPES, type ElementType } from './element-types';
import type { MshStream } from './stream';
import { TagIndex } from './tag-index';

/** What a run of elements has in common. */
export interface Origin {
  entity: number;
  /** The tags of its physical groups. A negative one stands for the elements turned over. */
  physicals: number[];
  /** Copies of another partition's elements, or the walls between partitions. Neither is part of the mesh. */
  extra?: 'ghost' | 'partitionWall';
}

/** The elements of one dimension, by their corners. */
export class Elements {
  tags: Float64Array = new Float64Array(16);
  /** Positions in the model's `origins`. */
  readonly origins = new IntList();
  readonly starts = new IntList();
  readonly corners = new IntList();
  curvedCount = 0;

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.origins.length;
  }

  cornersOf(element: number): Int32Array {
    return this.corners.items.subarray(this.starts.items[element], this.starts.items[element + 1]);
  }

  cornerCount(element: number): number {
    return this.starts.items[element + 1] - this.starts.items[element];
  }
}

export class MshModel {
  nodeCount = 0;
  positions: Float64Array = new Float64Array(0);
  nodeTags: Float64Array = new Float64Array(0);
  nodes = new TagIndex(this.nodeTags);
  /** By dimension, as are the next two. */
  readonly elements = [0, 1, 2, 3].map(() => new Elements());
  /** By the physical tag. */
  readonly names = [0, 1, 2, 3].map(() => new Map<number, string>());
  /** By the entity's tag. */
  readonly entities = [0, 1, 2, 3].map(() => new Map<number, Origin>());
  readonly ghostEntities = new Set<number>();
  readonly origins: Origin[] = [];
  ghostCount = 0;

  constructor(readonly stream: MshStream) {}

  /** Makes room for more nodes, and gives the position of the first. */
  addNodes(count: number): number {
    const first = this.nodeCount;
    this.nodeCount += this.stream.fitting(count, 4, 'nodes');
    if (this.nodeCount > LIMITS.points) this.stream.refuse(tooMany('nodes', this.nodeCount, LIMITS.points));
    this.positions = withRoom(this.positions, 3 * this.nodeCount);
    this.nodeTags = withRoom(this.nodeTags, this.nodeCount);
    return first;
  }

  readPosition(node: number): void {
    for (let i = 3 * node; i < 3 * node + 3; i++) this.positions[i] = this.stream.coordinate();
  }

  /** A node may be listed again, as when partitions are put end to end, but not at another place. */
  indexNodes(): void {
    const { positions, nodeTags } = this;
    this.nodes = new TagIndex(nodeTags.subarray(0, this.nodeCount));
    for (let node = 0; node < this.nodeCount; node++) {
      const first = this.nodes.find(nodeTags[node]);
      for (let axis = 0; axis < 3 && first !== node; axis++) {
        if (positions[3 * first + axis] === positions[3 * node + axis]) continue;
        this.stream.refuse(malformed(`Two nodes at different places have the tag ${nodeTags[node]}.`));
      }
    }
  }

  elementType(number: number): ElementType {
    const reason = `Elements of type ${number} are not supported.`;
    const remedy = 'Mesh with points, lines, triangles, quadrangles, tetrahedra, pyramids, prisms and hexahedra only.';
    return ELEMENT_TYPES[number] ?? this.stream.refuse({ code: 'unsupported-element', reason, remedy });
  }

  /** Reads an element's nodes, whose tags are sizes if `wide`. */
  readElement(tag: number, type: ElementType, origin: number, wide: boolean): void {
    const { stream } = this;
    const elements = this.elements[type.dimension];
    const { extra } = this.origins[origin];
    for (let i = 0; i < type.nodes; i++) {
      const nodeTag = wide ? stream.size('a node tag') : stream.int('a node tag');
      if (extra || i >= type.corners) continue;
      const node = this.nodes.find(nodeTag);
      if (node < 0)
        stream.refuse(badIndex(`Element ${tag} names node ${nodeTag}, which the file does not list before it.`));
      elements.corners.push(node);
    }
    if (extra === 'ghost') this.ghostCount++;
    if (extra) return;
    if (elements.count === LIMITS.cells) stream.refuse(tooMany('elements or more', LIMITS.cells + 1, LIMITS.cells));
    elements.tags = withRoom(elements.tags, elements.count + 1);
    elements.tags[elements.count] = tag;
    elements.origins.push(origin);
    elements.starts.push(elements.corners.length);
    if (type.nodes > type.corners) elements.curvedCount++;
  }
}
