/** Reads the language of `set`: that of `csg`, with complements, functions, labels and comparisons. */
import { errorAt, isName, type Operator, Parser, type Token } from '../csg/expression';
import type { ExactPlane, ExactPoint } from '../exact/integers';
import { followedBy, moveBy, type RationalMap, rationalRotation } from '../exact/rational-maps';
import { inProportion, reduced } from '../exact/rationals';

const TOPOLOGICAL = ['interior', 'closure', 'boundary', 'exterior', 'regularize'] as const;
export type Unary = (typeof TOPOLOGICAL)[number] | 'complement';

/** What follows the set, if any, among a function's arguments. */
const NUMBERS_OF: Record<string, string[]> = {
  halfspace: ['A', 'B', 'C', 'D'],
  move: ['X', 'Y', 'Z'],
  rotate: ['X', 'Y', 'Z', 'DEGREES'],
};
const FUNCTIONS = [...TOPOLOGICAL, ...Object.keys(NUMBERS_OF)];

const COMPARISONS = ['==', '<=', '>='] as const;
export type Comparison = (typeof COMPARISONS)[number];

const DECIMAL = '(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?';
const NUMBER = new RegExp(`\\s*([-+]?${DECIMAL})(?:\\s*/\\s*(${DECIMAL}))?`, 'y');

/** Moves and turns are handed down to the leaves: they commute with every operator. */
export type Leaf = { at: number; map?: RationalMap } & (
  | { kind: 'name'; name: string; label?: Token }
  | { kind: 'halfSpace'; plane: ExactPlane }
);

export type SetTerm = Leaf | { kind: 'operator'; operator: Operator } | { kind: 'unary'; unary: Unary };

export interface SetExpression {
  text: string;
  /** In postfix order. They leave one set for each label, or just one. That of a comparison is where it fails. */
  terms: SetTerm[];
  labels: string[];
  comparison?: Comparison;
}

export function isLeaf(term: SetTerm): term is Leaf {
  return term.kind === 'name' || term.kind === 'halfSpace';
}

/** A double, or the exact quotient of two. */
type Ratio = [numerator: number, denominator: number];

/** Integers in the proportions of the ratios, and then that of 1. */
function withCommonDenominator(ratios: readonly Ratio[]): bigint[] {
  const pairs = ratios.map(inProportion);
  const common = pairs.reduce((product, [, denominator]) => product * denominator, 1n);
  return [...pairs.map(([numerator, denominator]) => (numerator * common) / denominator), common];
}

class SetParser extends Parser<SetTerm> {
  /** For each open bracket of a function, its name and the first term of its argument. */
  private readonly calls = new Map<Token, { name: string; firstTerm: number }>();

  constructor(
    text: string,
    private readonly angleTolerance: number,
  ) {
    super(text);
  }

  parseAll(): SetExpression {
    const labels: string[] = [];
    const whole = { text: this.text, terms: this.terms, labels };
    for (let label = this.readLabel(); label; label = this.readLabel()) {
      if (labels.includes(label.text)) throw errorAt(this.text, label.at, `The label "${label.text}" is given twice.`);
      labels.push(label.text);
      if (!this.parse([';']) || !this.peek()) return whole;
    }
    if (labels.length > 0) throw this.unexpected(this.peek(), 'a label and ":", as in "steel: a; rubber: b"');
    const sign = this.parse(COMPARISONS);
    if (!sign) return whole;
    const left = this.terms.length;
    this.parse();
    if (sign.text === '>=') this.terms.push(...this.terms.splice(0, left));
    this.terms.push({ kind: 'operator', operator: sign.text === '==' ? '^' : '-' });
    return { ...whole, comparison: sign.text as Comparison };
  }

  private readLabel(): Token | undefined {
    const start = this.at;
    const name = this.next();
    if (name && isName(name.text) && this.next()?.text === ':') return name;
    this.at = start;
    return undefined;
  }

  protected override readOperand(token: Token): boolean {
    if (token.text === '!') {
      this.pending.push(token);
      return true;
    }
    if (!isName(token.text)) return super.readOperand(token);
    if (this.peek()?.text === '(') return this.openCall(token, this.next() as Token);
    this.add({ kind: 'name', at: token.at, name: token.text, label: this.readChosenLabel() });
    return this.applyComplements();
  }

  protected override readOperator(token: Token): boolean {
    if (token.text !== ')' && token.text !== ',') return super.readOperator(token);
    this.applyPending(0);
    const call = this.calls.get(this.pending.at(-1) as Token);
    const numbers = call && NUMBERS_OF[call.name];
    if (!numbers) super.readOperator(token);
    else if (token.text === ')') throw errorAt(this.text, token.at, `Write ${call.name}(SET, ${numbers.join(', ')}).`);
    else {
      this.pending.pop();
      const map = this.readMap(call.name);
      for (const term of this.terms.slice(call.firstTerm) as SetTerm[])
        if (isLeaf(term)) term.map = followedBy(term.map, map);
    }
    if (call && !numbers) this.applyUnary(call.name as Unary);
    return this.applyComplements();
  }

  private readChosenLabel(): Token | undefined {
    if (this.peek()?.text !== '[') return undefined;
    this.next();
    const label = this.next();
    if (!label || !isName(label.text)) throw this.unexpected(label, 'a label');
    this.expect(']', '"]"');
    return label;
  }

  private openCall(token: Token, bracket: Token): boolean {
    const name = token.text === 'regularise' ? 'regularize' : token.text;
    if (!FUNCTIONS.includes(name))
      throw errorAt(this.text, token.at, `There is no function "${name}". The functions are: ${FUNCTIONS.join(', ')}.`);
    if (name !== 'halfspace') {
      this.pending.push(bracket);
      this.calls.set(bracket, { name, firstTerm: this.terms.length });
      return true;
    }
    const [a, b, c, d] = this.readDirected(name, 'A, B and C cannot all be 0.').integers;
    this.add({ kind: 'halfSpace', at: token.at, plane: reduced([a, b, c, d]) });
    return this.applyComplements();
  }

  private readMap(name: string): RationalMap {
    if (name === 'move') return moveBy(reduced(withCommonDenominator(this.readNumbers(name)) as unknown as ExactPoint));
    const { integers, last } = this.readDirected(name, 'The axis is missing: X, Y and Z cannot all be 0.');
    return rationalRotation([integers[0], integers[1], integers[2]], last, this.angleTolerance);
  }

  /** A direction and one more number. */
  private readDirected(name: string, ifZero: string): { integers: bigint[]; last: number } {
    const at = this.peek()?.at ?? this.at;
    const ratios = this.readNumbers(name);
    if (ratios.slice(0, 3).every(([numerator]) => numerator === 0)) throw errorAt(this.text, at, ifZero);
    return { integers: withCommonDenominator(ratios), last: ratios[3][0] / ratios[3][1] };
  }

  private readNumbers(name: string): Ratio[] {
    const parts = NUMBERS_OF[name];
    const form = `${name}(${name === 'halfspace' ? '' : 'SET, '}${parts.join(', ')})`;
    return parts.map((part, k) => {
      NUMBER.lastIndex = this.at;
      const start = this.peek();
      const match = NUMBER.exec(this.text);
      if (!match || !start) throw this.unexpected(start, `the number ${part} of ${form}`);
      const ratio: Ratio = [Number(match[1]), Number(match[2] ?? 1)];
      if (![...ratio, ratio[0] / ratio[1]].every(Number.isFinite))
        throw errorAt(this.text, start.at, 'This is no finite number.');
      this.at = NUMBER.lastIndex;
      if (k + 1 < parts.length) this.expect(',', `"," and the number ${parts[k + 1]} of ${form}`);
      else this.expect(')', `the ")" of ${form}`);
      return ratio;
    });
  }

  private expect(text: string, expected: string): void {
    const token = this.next();
    if (token?.text !== text) throw this.unexpected(token, expected);
  }

  private applyUnary(unary: Unary): void {
    this.operands.pop();
    this.add({ kind: 'unary', unary });
  }

  /** "!" binds tightest, so it is complete as soon as its operand is. An operator must follow. */
  private applyComplements(): false {
    for (; this.pending.at(-1)?.text === '!'; this.pending.pop()) this.applyUnary('complement');
    return false;
  }
}

/** Throws a UsageError that gives the column. The tolerance of rotations is in degrees. */
export function parseSetExpression(text: string, angleTolerance: number): SetExpression {
  return new SetParser(text, angleTolerance).parseAll();
}
