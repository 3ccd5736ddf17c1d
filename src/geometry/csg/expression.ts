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

export interface Token {
  text: string;
  at: number;
}

const NAME = '[\\p{L}_][\\p{L}\\p{N}_]*';
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const TOKEN = new RegExp(`${NAME}|[=<>]=|\\S`, 'gu');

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
  return new UsageError(`In the expression "${excerpt}", ${line}column ${before.length + 1}: ${reason}`, { text, at });
}

/** Dijkstra's shunting yard. A richer language adds terms of its own, and the brackets and prefixes that make them. */
export class Parser<Extra = never> {
  readonly terms: (Term | Extra)[] = [];
  /** The terms that no operator has taken yet. */
  protected readonly operands: number[] = [];
  /** Operators and opening brackets whose right side is not complete. */
  protected readonly pending: Token[] = [];
  /** The offset of what has not been read. */
  protected at = 0;

  constructor(protected readonly text: string) {
    if (text.trim() === '') throw new UsageError('The expression is empty. Write one such as "(a & b) - c".');
  }

  /** Reads one expression, up to the end of the text or one of the `stops`, which it returns. */
  parse(stops: readonly string[] = []): Token | undefined {
    let wantsOperand = true;
    let token = this.next();
    for (; token && (wantsOperand || !stops.includes(token.text)); token = this.next())
      wantsOperand = wantsOperand ? this.readOperand(token) : this.readOperator(token);
    if (wantsOperand) throw this.unexpected(undefined, 'a name or "("');
    this.applyPending(0);
    const bracket = this.pending.pop();
    if (bracket) throw errorAt(this.text, bracket.at, 'This "(" is never closed.');
    return token;
  }

  protected peek(): Token | undefined {
    TOKEN.lastIndex = this.at;
    const match = TOKEN.exec(this.text);
    return match ? { text: match[0], at: match.index } : undefined;
  }

  protected next(): Token | undefined {
    const token = this.peek();
    if (token) this.at = token.at + token.text.length;
    return token;
  }

  /** Like `readOperator`, it tells whether an operand must follow. */
  protected readOperand(token: Token): boolean {
    if (token.text === '(') this.pending.push(token);
    else if (isName(token.text)) this.add({ kind: 'name', at: token.at, name: token.text });
    else throw this.unexpected(token, 'a name or "("');
    return token.text === '(';
  }

  protected readOperator(token: Token): boolean {
    if (isOperator(token.text)) {
      this.applyPending(PRECEDENCE[token.text]);
      this.pending.push(token);
    } else if (token.text === ')') {
      this.applyPending(0);
      if (!this.pending.pop()) throw errorAt(this.text, token.at, 'This ")" closes nothing.');
    } else throw this.unexpected(token, 'one of the operators | & - ^');
    return token.text !== ')';
  }

  /** Completes the operators since the last open bracket that bind at least this tightly. */
  protected applyPending(precedence: number): void {
    for (let top = this.pending.at(-1); top; top = this.pending.at(-1)) {
      if (!isOperator(top.text) || PRECEDENCE[top.text] < precedence) return;
      this.pending.pop();
      const [left, right] = this.operands.splice(-2);
      this.add({ kind: 'operator', at: top.at, operator: top.text, left, right });
    }
  }

  protected add(term: Term | Extra): void {
    this.operands.push(this.terms.push(term) - 1);
  }

  protected unexpected(token: Token | undefined, expected: string): UsageError {
    if (!token) return errorAt(this.text, this.text.trimEnd().length, `It ends where ${expected} should follow.`);
    const hint = Object.hasOwn(HINTS, token.text) ? ` ${HINTS[token.text]}` : '';
    return errorAt(this.text, token.at, `Expected ${expected}, but found "${token.text}".${hint}`);
  }
}

/** Throws a UsageError that gives the column. */
export function parseExpression(text: string): Expression {
  const parser = new Parser(text);
  parser.parse();
  return { text, terms: parser.terms };
}
