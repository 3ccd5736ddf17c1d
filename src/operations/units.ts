/** Coordinates are never converted, so inputs in different units are pointed out. */
import { figure } from './figures';
import type { JobInput } from './job';
import type { Input, OperationContext } from './operation';
import { scaleOf } from './placement';

const METRES = new Map([
  ['micron', 1e-6],
  ['micrometre', 1e-6],
  ['millimetre', 1e-3],
  ['centimetre', 1e-2],
  ['inch', 0.0254],
  ['foot', 0.3048],
  ['metre', 1],
]);

interface Operand {
  name: string;
  unit?: string;
  scale: number;
}

/** A scale that is typed with four digits still counts as a conversion. */
function isOne(ratio: number): boolean {
  return Math.abs(ratio - 1) < 1e-3;
}

/** The scale that takes coordinates in one unit to another, or NaN. */
function conversion(from = '', to = ''): number {
  return (METRES.get(from) ?? NaN) / (METRES.get(to) ?? NaN);
}

/** Whoever scales a mesh that states no unit has thought about its size. */
function agrees(operand: Operand, base: Operand): boolean {
  if (operand.unit === undefined) return !isOne(operand.scale);
  return operand.unit === base.unit || isOne(operand.scale / base.scale / conversion(operand.unit, base.unit));
}

/** The unit of the result: that of the first input which states one and was not scaled, if there is such an input. */
export function sharedUnit(inputs: Input[], given: JobInput[], context: OperationContext): string | undefined {
  const operands = inputs.map(
    ({ name, unit }, i): Operand => ({ name, unit, scale: scaleOf(given[i].placement ?? '') }),
  );
  const stated = operands.filter(({ unit }) => unit !== undefined);
  const base = stated.find(({ scale }) => isOne(scale)) ?? stated.at(0);
  if (!base) return undefined;
  const odd = operands.filter((operand) => !agrees(operand, base));
  const other = odd.find(({ unit }) => unit !== undefined);
  const opening = `The unit of ${base.name} is the ${base.unit}, but`;
  if (other) {
    const scale = conversion(other.unit, base.unit) * base.scale;
    const remedy = scale
      ? ` To match them, give ${other.name} the scale ${figure(scale)}, as in @scale=${figure(scale)}.`
      : '';
    const message = `${opening} that of ${other.name} is the ${other.unit}. Coordinates are used as they are.${remedy}`;
    context.warn({ code: 'different-units', message });
  }
  // Scaling the one input that states a unit, to meet others that state none, leaves the result's unit open.
  if (!isOne(base.scale) && operands.some(({ unit, scale }) => unit === undefined && isOne(scale))) return undefined;
  const unknown = odd.find(({ unit }) => unit === undefined);
  if (unknown) {
    const message = `${opening} ${unknown.name} states none. It is taken to be the same; if it is not, use @scale.`;
    context.warn({ code: 'unknown-unit', message });
  }
  return base.unit;
}
