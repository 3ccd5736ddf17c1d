/** The sections of versions 4.0 and 4.1, where nodes and elements come in blocks, and entities carry the groups. */
import { malformed } from '../../source';
import type { MshModel, Origin } from './model';
import type { MshStream } from './stream';

function readTags(stream: MshStream, what: string): number[] {
  const length = stream.fitting(stream.size(`the number of ${what}`), 1, what);
  return Array.from({ length }, () => stream.int('a tag'));
}

function readEntity(model: MshModel, dimension: number, version: number, partitioned: boolean): void {
  const { stream } = model;
  const entity = stream.int('an entity tag');
  const parentDimension = partitioned ? stream.int('a dimension') : dimension;
  if (partitioned) {
    stream.int('an entity tag');
    readTags(stream, 'partitions');
  }
  stream.skipReals(dimension === 0 && version >= 4.1 ? 3 : 6);
  const physicals = readTags(stream, 'physical tags');
  if (dimension > 0) readTags(stream, 'bounding entities');
  // A wall between partitions bears the physical tags of the entity that it cuts, which are of another dimension.
  const extra = parentDimension > dimension ? 'partitionWall' : undefined;
  model.entities[dimension].set(entity, { entity, physicals, extra });
}

export function readEntities(model: MshModel, version: number, partitioned: boolean): void {
  const { stream } = model;
  stream.startData();
  if (partitioned) {
    stream.size('the number of partitions');
    for (let left = stream.size('the number of ghost entities'); left > 0; left--) {
      model.ghostEntities.add(stream.int('an entity tag'));
      stream.int('a partition tag');
    }
  }
  const counts = [0, 1, 2, 3].map(() => stream.size('the number of entities'));
  for (const [dimension, count] of counts.entries())
    for (let i = 0; i < count; i++) readEntity(model, dimension, version, partitioned);
}

interface Block {
  dimension: number;
  entity: number;
  /** Whether the nodes are parametric, or the elements' type. */
  kind: number;
  count: number;
}

/** The totals and the range of tags in the section's first line are not needed, and not always right. */
function* blocks(stream: MshStream, version: number): Generator<Block> {
  stream.startData();
  const blockCount = stream.size('the number of blocks');
  for (let i = version >= 4.1 ? 3 : 1; i > 0; i--) stream.size('a total');
  for (let block = 0; block < blockCount; block++) {
    const pair = [stream.int("a block's entity"), stream.int("a block's entity")];
    const [dimension, entity] = version >= 4.1 ? pair : pair.reverse();
    if (dimension < 0 || dimension > 3) stream.refuse(malformed(`A block has the dimension ${dimension}.`));
    yield { dimension, entity, kind: stream.int("a block's type"), count: stream.size("a block's size") };
  }
}

export function readNodes4(model: MshModel, version: number): void {
  const { stream } = model;
  for (const { dimension, kind, count } of blocks(stream, version)) {
    const first = model.addNodes(count);
    if (version >= 4.1) for (let i = 0; i < count; i++) model.nodeTags[first + i] = stream.size('a node tag');
    for (let node = first; node < first + count; node++) {
      if (version < 4.1) model.nodeTags[node] = stream.int('a node tag');
      model.readPosition(node);
      if (kind !== 0) stream.skipReals(dimension);
    }
  }
}

function originOf(model: MshModel, dimension: number, entity: number): Origin {
  const unlisted: Origin = { entity, physicals: [], extra: model.ghostEntities.has(entity) ? 'ghost' : undefined };
  return model.entities[dimension].get(entity) ?? unlisted;
}

export function readElements4(model: MshModel, version: number): void {
  const { stream } = model;
  const wide = version >= 4.1;
  for (const { dimension, entity, kind, count } of blocks(stream, version)) {
    if (count === 0) continue;
    const type = model.elementType(kind);
    const origin = model.origins.push(originOf(model, dimension, entity)) - 1;
    stream.fitting(count, 1 + type.nodes, 'elements');
    for (let i = 0; i < count; i++)
      model.readElement(wide ? stream.size('an element tag') : stream.int('an element tag'), type, origin, wide);
  }
}
