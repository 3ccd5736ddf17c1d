/** Reads set expressions such as "(a & b) - c". It uses stacks of its own, so any depth of nesting is safe. */
import { UsageError } from '../runtime/problems';

/** Higher binds tighter; equals go from left to right. */
const PRECEDENCE = { '|': 1, '-': 1, '^': 1, '&': 2 } as const;

export type Operator = keyof typeof PRECEDENCE;

/** `at` is its offset in the text; `left` and `right` are indices of earlier terms. */
export type Term =
  | { kind: 'name'; at: number; name: string }
  | { kind: 'operator'; at: number; operator: Operator; left: number; right: number };

export interface Expression {
  text: string;
  /** In postfix order: the last one is the whole. */
  terms: Term[];
}

interface Token {
  text: string;
  at: number;
}

const NAME = '[\\p{L}_][\\p{L}\\p{N}_]*';
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const TOKEN = new RegExp(`${NAME}|\\S`, 'gu');

const EXCERPT_REACH = 20;

const FILES_HINT = 'The expression comes first and holds names, not files: "a - b" a=FILE b=FILE.';
const HINTS: Record<string, string> = {
  '=': FILES_HINT,
  '.': FILES_HINT,
  '/': FILES_HINT,
  '+': 'Write | for a union.',
  '*': 'Write & for an intersection.',
};

/** Whether an expression can use the text as a name. */
export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

function isOperator(text: string): text is Operator {
  return Object.hasOwn(PRECEDENCE, text);
}

/** An error that points to an offset in the expression. Lines and columns count characters from 1. */
export function errorAt(text: string, at: number, reason: string): UsageError {
  const lines = text.slice(0, at).split('\n');
  const before = [...lines[lines.length - 1]];
  const after = [...text.slice(at).split(/\r?\n/)[0]];
  const excerpt = [
    before.length > EXCERPT_REACH ? '…' : '',
    ...before.slice(-EXCERPT_REACH),
    ...after.slice(0, EXCERPT_REACH),
    after.length > EXCERPT_REACH ? '…' : '',
  ].join('');
  const line = text.includes('\n') ? `line ${lines.length}, ` : '';
  return new UsageError(`In the expression "${excerpt}", ${line}column ${before.length + 1}: ${reason}`);
}

/** Dijkstra's shunting yard. */
class Parser {
  private readonly terms: Term[] = [];
  /** The terms that no operator has taken yet. */
  private readonly operands: number[] = [];
  /** Operators and opening brackets whose right side is not complete. */
  private readonly pending: Token[] = [];

  constructor(private readonly text: string) {}

  parse(): Term[] {
    let wantsOperand = true;
    for (const match of this.text.matchAll(TOKEN)) {
      const token = { text: match[0], at: match.index };
      if (wantsOperand) this.readOperand(token);
      else this.readOperator(token);
      wantsOperand = token.text === '(' || isOperator(token.text);
    }
    if (wantsOperand)
      throw errorAt(this.text, this.text.trimEnd().length, 'It ends where a name or "(" should follow.');
    this.applyPending(0);
    const bracket = this.pending.pop();
    if (bracket) throw errorAt(this.text, bracket.at, 'This "(" is never closed.');
    return this.terms;
  }

  private readOperand(token: Token): void {
    if (token.text === '(') this.pending.push(token);
    else if (isName(token.text)) this.add({ kind: 'name', at: token.at, name: token.text });
    else throw this.unexpected(token, 'a name or "("');
  }

  private readOperator(token: Token): void {
    if (isOperator(token.text)) {
      this.applyPending(PRECEDENCE[token.text]);
      this.pending.push(token);
    } else if (token.text === ')') {
      this.applyPending(0);
      if (!this.pending.pop()) throw errorAt(this.text, token.at, 'This ")" closes nothing.');
    } else throw this.unexpected(token, 'one of the operators | & - ^');
  }

  /** Completes the operators since the last open bracket that bind at least this tightly. */
  private applyPending(precedence: number): void {
    for (let top = this.pending.at(-1); top; top = this.pending.at(-1)) {
      if (!isOperator(top.text) || PRECEDENCE[top.text] < precedence) return;
      this.pending.pop();
      const [left, right] = this.operands.splice(-2);
      this.add({ kind: 'operator', at: top.at, operator: top.text, left, right });
    }
  }

  private add(term: Term): void {
    this.operands.push(this.terms.push(term) - 1);
  }

  private unexpected({ text, at }: Token, expected: string): UsageError {
    const hint = Object.hasOwn(HINTS, text) ? ` ${HINTS[text]}` : '';
    return errorAt(this.text, at, `Expected ${expected}, but found "${text}".${hint}`);
  }
}

/** Throws a UsageError that gives the column. */
export function parseExpression(text: string): Expression {
  if (text.trim() === '') throw new UsageError('The expression is empty. Write one such as "(a & b) - c".');
  return { text, terms: new Parser(text).parse() };
}
