/** The set of an expression, from one arrangement of all its leaves. */
import { errorAt } from '../csg/expression';
import type { ExactPlane } from '../exact/integers';
import { followedBy, type RationalMap } from '../exact/rational-maps';
import type { Arena } from '../runtime/arena';
import type { Context } from '../runtime/context';
import { Refusal } from '../runtime/problems';
import { canonicalSet, type FrameAtSize } from './canonical';
import { settledSize } from './frame';
import {
  boundary,
  closure,
  combine,
  complement,
  exterior,
  interior,
  type Marks,
  PieceMarker,
  regularize,
} from './marks';
import { BEYOND, type NefSet } from './nef-set';
import { type Overlay, overlayOf } from './overlay';
import { boxPiece, type ClosedPiece, type Operand } from './pieces';
import { isLeaf, type Leaf, type SetExpression, type SetTerm, type Unary } from './set-expression';
import { type Instance, instanceOf, type Source } from './sources';

export interface PlacedSource {
  source: Source;
  map?: RationalMap;
}

const UNARY: Record<Unary, (marks: Marks, overlay: Overlay) => Marks> = {
  complement,
  interior,
  closure,
  boundary,
  exterior,
  regularize,
};

/** The pieces round a frame are some powers of two larger than it, and their corners must be near doubles. */
const LARGEST_SIZE = 1000;

export function refuseSize(size: number): void {
  if (size <= LARGEST_SIZE) return;
  throw new Refusal({
    code: 'coordinate-range',
    reason: 'Some planes meet, or some part lies, more than 1e300 from the origin.',
    remedy: 'Use smaller numbers, and make planes that are all but parallel exactly so.',
  });
}

/** A set with labels keeps them if it is the whole expression. */
function withOwnLabels(expression: SetExpression, sources: ReadonlyMap<string, PlacedSource>): SetExpression {
  const [leaf, ...others] = expression.terms;
  if (leaf.kind !== 'name' || leaf.label || others.length > 0 || expression.labels.length > 0) return expression;
  const { source } = sources.get(leaf.name) as PlacedSource;
  if (!('set' in source) || source.set.labels.length === 0) return expression;
  const { labels } = source.set;
  return { ...expression, labels, terms: labels.map((text) => ({ ...leaf, label: { text, at: leaf.at } })) };
}

function markOfLabel(text: string, leaf: Leaf, source: Source): number | undefined {
  if (leaf.kind !== 'name' || !leaf.label) return undefined;
  const labels = 'set' in source ? source.set.labels : [];
  if (labels.includes(leaf.label.text)) return labels.indexOf(leaf.label.text) + 1;
  const known =
    labels.length > 0 ? `Its labels are: ${labels.join(', ')}.` : 'Only a set that was saved with labels has any.';
  throw errorAt(text, leaf.label.at, `"${leaf.name}" has no label "${leaf.label.text}". ${known}`);
}

/** Leaves that are written alike share their instance. */
function instancesOf(
  { text, terms }: SetExpression,
  sources: ReadonlyMap<string, PlacedSource>,
  arena: Arena,
): Map<SetTerm, { instance: Instance; mark?: number }> {
  const known = new Map<string, Instance>();
  return new Map(
    terms.filter(isLeaf).map((leaf) => {
      const placed = leaf.kind === 'name' ? (sources.get(leaf.name) as PlacedSource) : { source: leaf, map: undefined };
      const map = leaf.map ? followedBy(placed.map, leaf.map) : placed.map;
      const key = [leaf.kind === 'name' ? leaf.name : leaf.plane, map?.rows, map?.shift, map?.w].join();
      const instance = known.get(key) ?? instanceOf(placed.source, map, arena);
      known.set(key, instance);
      return [leaf, { instance, mark: markOfLabel(text, leaf, placed.source) }];
    }),
  );
}

function distinctPlanes(instances: readonly Instance[]): ExactPlane[] {
  return [
    ...new Map(instances.flatMap(({ planes }) => planes.map((plane) => [plane.join(), plane] as const))).values(),
  ];
}

/** `sources` has each name of the expression. */
export function evaluate(written: SetExpression, sources: ReadonlyMap<string, PlacedSource>, context: Context): NefSet {
  const { arena } = context;
  const expression = withOwnLabels(written, sources);
  return arena.scope(() => {
    const leaves = instancesOf(expression, sources, arena);
    const instances = [...new Set([...leaves.values()].map(({ instance }) => instance))];
    const planes = distinctPlanes(instances);
    const size = settledSize(planes, Math.max(...instances.map((instance) => instance.size)));
    refuseSize(size);
    const operands = new Map(instances.map((instance) => [instance, new Map<number | undefined, Operand>()]));
    const operandOf = (leaf: SetTerm): Operand => {
      const { instance, mark } = leaves.get(leaf) as { instance: Instance; mark?: number };
      const known = operands.get(instance) as Map<number | undefined, Operand>;
      if (!known.has(mark)) known.set(mark, instance.operandAt(size, mark));
      return known.get(mark) as Operand;
    };
    const pieces = [...new Set([...leaves.keys()].flatMap((leaf) => operandOf(leaf).pieces))];
    const overlay = overlayOf(planes.length > 0 ? [...pieces, boxPiece(size)] : pieces, context);
    context.progress('Marking', 0.6);
    const marker = new PieceMarker(overlay, arena);
    const marks = firstLabels(valuesOf(expression.terms, operandOf, overlay, marker), arena);
    const surface = planes.length > 0 ? clipToFrame(marks, marker.marksOf(pieces.length), overlay) : undefined;
    context.progress('Simplifying', 0.65);
    const frame: FrameAtSize | undefined = surface && { size, planes, surface };
    return canonicalSet(overlay, marks, expression.labels, frame, arena);
  });
}

function valuesOf(
  terms: readonly SetTerm[],
  operandOf: (leaf: Leaf) => Operand,
  overlay: Overlay,
  marker: PieceMarker,
): Marks[] {
  const indexOf = new Map<ClosedPiece, number>(overlay.pieces.map((piece, index) => [piece, index]));
  const marksOf = ({ pieces, operator, isInverted }: Operand): Marks => {
    const [first = new Uint8Array(overlay.itemCount), ...others] = pieces.map((piece) =>
      marker.marksOf(indexOf.get(piece) as number),
    );
    const marks = others.reduce((sum, other) => combine(sum, operator, other), first);
    return isInverted ? complement(marks) : marks;
  };
  const stack: Marks[] = [];
  for (const term of terms) {
    if (isLeaf(term)) stack.push(marksOf(operandOf(term)));
    else if (term.kind === 'unary') UNARY[term.unary](stack[stack.length - 1], overlay);
    else combine(stack[stack.length - 2], term.operator, stack.pop() as Marks);
  }
  return stack;
}

/** For each item, which of the sets is the first to have it, counted from 1. */
function firstLabels(sets: readonly Marks[], arena: Arena): Int32Array {
  const marks = arena.filled(Int32Array, sets[0].length);
  sets.forEach((set, k) => {
    for (let item = 0; item < marks.length; item++) marks[item] ||= set[item] * (k + 1);
  });
  return marks;
}

/** Gives what is outside the closed `box` one mark. Returns the box's sides, unless the set is the same all round them. */
function clipToFrame(marks: Int32Array, box: Marks, overlay: Overlay): Marks | undefined {
  const surface = boundary(box.slice(), overlay);
  const usual = marks[surface.indexOf(1)];
  const unusual = closure(
    box.map((isInside, item) => isInside & +(marks[item] !== usual)),
    overlay,
  );
  const isNeeded = combine(unusual, '&', surface).includes(1);
  for (let item = 0; item < marks.length; item++) if (!box[item]) marks[item] = isNeeded ? BEYOND : usual;
  return isNeeded ? surface : undefined;
}
