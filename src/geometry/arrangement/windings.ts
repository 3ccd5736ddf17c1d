/** A whole number for each operand, most of them zero: the operands that have one, rising, each followed by it. */
export type SparseWindings = readonly number[];

/** A vector of winding numbers as one integer: 0 is the zero vector, −w is the opposite of w, and equal means equal. */
export type Winding = number;

/** One turn round one operand. These have the same id in every table. */
function unitWinding(operand: number): Winding {
  return operand + 1;
}

const FIRST_COMPOUND = 1 << 24;
/** One turn round each of the first two operands. It is the first compound of every table. */
const BOTH: SparseWindings = [0, 1, 1, 1];

/** Which operands a soup's triangles bound. */
export interface Owners {
  operands: Int32Array;
  /** 1 for each triangle of the first operand that stands for a copy in the second as well. */
  inBoth?: Uint8Array;
}

/** The winding behind a triangle less that in front. */
export function jumpAcross({ operands, inBoth }: Owners, triangle: number): Winding {
  return inBoth?.[triangle] ? FIRST_COMPOUND : unitWinding(operands[triangle]);
}

/** Gives ids to the vectors of winding numbers that occur. A positive id's first number is positive. */
export class Windings {
  readonly compounds: SparseWindings[] = [BOTH];
  private readonly ids = new Map<string, Winding>([[BOTH.join(), FIRST_COMPOUND]]);
  private readonly sums = new Map<number, Winding>();

  add(a: Winding, b: Winding): Winding {
    if (a === 0 || b === 0 || a + b === 0) return a + b;
    const key = a * 2 ** 27 + b;
    let sum = this.sums.get(key);
    if (sum === undefined) {
      sum = this.idOf(merged(this.vector(a), this.vector(b)));
      this.sums.set(key, sum);
    }
    return sum;
  }

  vector(winding: Winding): SparseWindings {
    if (winding < 0) return negated(this.vector(-winding));
    if (winding === 0) return [];
    return winding < FIRST_COMPOUND ? [winding - 1, 1] : this.compounds[winding - FIRST_COMPOUND];
  }

  /** This table's id for a positive id of another table, whose `compounds` are given. */
  adopt(winding: Winding, compounds: readonly SparseWindings[]): Winding {
    return winding < FIRST_COMPOUND ? winding : this.idOf(compounds[winding - FIRST_COMPOUND]);
  }

  /** The vector with 0 for all operands but the chosen ones. */
  restricted(winding: Winding, isChosen: (operand: number) => boolean): Winding {
    const vector = this.vector(winding).filter((_, i, all) => isChosen(all[i & ~1]));
    return vector.length === 0 ? 0 : this.idOf(vector);
  }

  private idOf(vector: SparseWindings): Winding {
    if (vector[1] < 0) return -this.idOf(negated(vector));
    if (vector.length === 2 && vector[1] === 1) return unitWinding(vector[0]);
    const key = vector.join();
    const id = this.ids.get(key) ?? FIRST_COMPOUND + this.compounds.push(vector) - 1;
    this.ids.set(key, id);
    return id;
  }
}

function negated(vector: SparseWindings): SparseWindings {
  return vector.map((value, i) => (i & 1 ? -value : value));
}

function merged(a: SparseWindings, b: SparseWindings): SparseWindings {
  const sum: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const operand = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    let turns = 0;
    if (a[i] === operand) {
      turns += a[i + 1];
      i += 2;
    }
    if (b[j] === operand) {
      turns += b[j + 1];
      j += 2;
    }
    if (turns !== 0) sum.push(operand, turns);
  }
  return sum;
}
