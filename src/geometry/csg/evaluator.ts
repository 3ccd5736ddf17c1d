/**
 * Tells whether a place belongs to an expression's solid, at a cost that depends only on the operands that hold the
 * place. A part of the expression without any of them is false, so only the operators where two of them meet are
 * evaluated. On the way from one such operator to the next, a value either passes unchanged or is lost.
 */
import type { SparseWindings } from '../arrangement/windings';
import type { Operator, Term } from './expression';

const APPLY: Record<Operator, (left: boolean, right: boolean) => boolean> = {
  '|': (left, right) => left || right,
  '&': (left, right) => left && right,
  '-': (left, right) => left && !right,
  '^': (left, right) => left !== right,
};

type OperatorTerm = Term & { kind: 'operator' };

/** For each term, how many operators above it would lose its value if their other side were false. */
function barriersAbove(terms: readonly Term[]): Int32Array {
  const barriers = new Int32Array(terms.length);
  for (let index = terms.length - 1; index >= 0; index--) {
    const term = terms[index];
    if (term.kind === 'name') continue;
    barriers[term.left] = barriers[index] + Number(!APPLY[term.operator](true, false));
    barriers[term.right] = barriers[index] + Number(!APPLY[term.operator](false, true));
  }
  return barriers;
}

/** Row k holds the largest of each 2^k neighbouring values. */
function maximaOfRuns(values: Int32Array): Int32Array[] {
  const rows = [values];
  for (let half = 1; 2 * half <= values.length; half *= 2) {
    const row = rows[rows.length - 1];
    rows.push(row.subarray(half).map((value, i) => Math.max(value, row[i])));
  }
  return rows;
}

export class Evaluator {
  /** The terms in the order of the text: names at the even places, operators between them. */
  private readonly written: Int32Array;
  private readonly maxima: Int32Array[];
  private readonly barriers: Int32Array;
  /** For each operand, its places in `written`. */
  private readonly places: number[][];
  private readonly values: Uint8Array;

  /** `names` has each operand's name, and must cover the expression's. */
  constructor(
    private readonly terms: readonly Term[],
    names: readonly string[],
  ) {
    this.written = Int32Array.from(terms.keys()).sort((a, b) => terms[a].at - terms[b].at);
    this.maxima = maximaOfRuns(this.written);
    this.barriers = barriersAbove(terms);
    this.values = new Uint8Array(terms.length);
    const placesOf = new Map(names.map((name): [string, number[]] => [name, []]));
    this.written.forEach((index, place) => {
      const term = terms[index];
      if (term.kind === 'name') placesOf.get(term.name)?.push(place);
    });
    this.places = [...placesOf.values()];
  }

  holds(windings: SparseWindings): boolean {
    const places = this.truePlaces(windings);
    // An operator that waits for its right side, below it the term that stands for its left side, and so on.
    const waiting: number[] = [];
    let latest = -1;
    for (let i = 0; i < places.length; i++) {
      latest = this.written[places[i]];
      this.values[latest] = 1;
      const following = i + 1 < places.length ? this.joiningTerm(places[i], places[i + 1]) : this.terms.length;
      while (waiting.length > 0 && waiting[waiting.length - 1] < following) {
        latest = this.apply(waiting.pop() as number, waiting.pop() as number, latest);
      }
      waiting.push(latest, following);
    }
    return latest >= 0 && this.valueAt(this.terms.length - 1, latest);
  }

  private truePlaces(windings: SparseWindings): Int32Array {
    const places: number[] = [];
    for (let i = 0; i < windings.length; i += 2) for (const place of this.places[windings[i]]) places.push(place);
    return Int32Array.from(places).sort();
  }

  /** The smallest term that holds two places is the last, in postfix order, of those written between them. */
  private joiningTerm(first: number, last: number): number {
    const row = 31 - Math.clz32(last - first);
    return Math.max(this.maxima[row][first], this.maxima[row][last - (1 << row)]);
  }

  private apply(index: number, withinLeft: number, withinRight: number): number {
    const { operator, left, right } = this.terms[index] as OperatorTerm;
    this.values[index] = Number(APPLY[operator](this.valueAt(left, withinLeft), this.valueAt(right, withinRight)));
    return index;
  }

  /** The value of a term whose true names all lie in an evaluated part of it. */
  private valueAt(term: number, part: number): boolean {
    return this.values[part] === 1 && this.barriers[part] === this.barriers[term];
  }
}
