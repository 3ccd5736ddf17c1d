/** The nodes and elements of versions 1 and 2, where each element carries its own entity and physical group. */
import { malformed } from '../../source';
import type { ElementType } from './element-types';
import type { MshModel } from './model';

export function readNodes2(model: MshModel, parametric: boolean): void {
  const { stream } = model;
  const count = stream.textCount('the number of nodes');
  stream.startData();
  for (let node = model.addNodes(count); node < model.nodeCount; node++) {
    model.nodeTags[node] = stream.int('a node tag');
    model.readPosition(node);
    if (!parametric) continue;
    const dimension = stream.int("a node's dimension");
    stream.int("a node's entity");
    if (dimension === 1 || dimension === 2) stream.skipReals(dimension);
  }
}

function originOf(model: MshModel, physical: number, entity: number): number {
  const { origins } = model;
  const last = origins.length - 1;
  // An entity in several groups has its elements repeated in turn, so the origin is usually among the latest.
  for (let origin = last; origin >= 0 && origin > last - 8; origin--)
    if (origins[origin].entity === entity && origins[origin].physicals[0] === physical) return origin;
  return origins.push({ entity, physicals: [physical] }) - 1;
}

/** The labels after the first two name partitions. */
function readLabelsAndNodes(model: MshModel, tag: number, type: ElementType, labelCount: number): void {
  const { stream } = model;
  const physical = labelCount > 0 ? stream.int('a physical tag') : 0;
  const entity = labelCount > 1 ? stream.int('an entity tag') : 0;
  for (let i = 2; i < labelCount; i++) stream.int('a partition tag');
  model.readElement(tag, type, originOf(model, physical, entity), false);
}

function readTextElement(model: MshModel, version: number): void {
  const { stream } = model;
  const tag = stream.int('an element tag');
  const type = model.elementType(stream.int('an element type'));
  if (version >= 2) {
    readLabelsAndNodes(model, tag, type, stream.textCount('the number of tags'));
    return;
  }
  const origin = originOf(model, stream.int('a physical tag'), stream.int('an entity tag'));
  stream.int('the number of nodes');
  model.readElement(tag, type, origin, false);
}

export function readElements2(model: MshModel, version: number): void {
  const { stream } = model;
  let left = stream.fitting(stream.textCount('the number of elements'), 2, 'elements');
  if (!stream.encoding.binary) {
    for (; left > 0; left--) readTextElement(model, version);
    return;
  }
  stream.startData();
  while (left > 0) {
    const type = model.elementType(stream.int('an element type'));
    const count = stream.int('the number of elements');
    const labelCount = stream.fitting(stream.int('the number of tags'), 1, 'tags');
    if (count < 0 || count > left) stream.refuse(malformed(`A block has ${count} elements, but ${left} are left.`));
    for (let i = 0; i < count; i++) readLabelsAndNodes(model, stream.int('an element tag'), type, labelCount);
    left -= count;
  }
}
