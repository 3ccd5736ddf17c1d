import type { SparseWindings } from '../arrangement/windings';

/** Whether a place belongs to the result. An operand is listed just where its winding number is not zero. */
export type Rule = (windings: SparseWindings) => boolean;

export const inAny: Rule = (windings) => windings.length > 0;

export const inOddNumber: Rule = (windings) => (windings.length / 2) % 2 === 1;

export const inFirstOnly: Rule = (windings) => windings.length === 2 && windings[0] === 0;

export const inSecondOnly: Rule = (windings) => windings.length === 2 && windings[0] === 1;

export function inAll(operandCount: number): Rule {
  return (windings) => windings.length === 2 * operandCount;
}
