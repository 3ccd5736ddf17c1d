/** JSON with comments as a tree that knows its places, and the problems that are found in it. */
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { UsageError } from '../geometry/runtime/problems';
import { nearest } from '../operations/suggest';

export type { Node };

/** In UTF-16 units of the text, as an editor counts. */
export interface Span {
  offset: number;
  length: number;
}

export interface JobProblem extends Span {
  message: string;
}

export interface Property {
  key: Node;
  value: Node;
}

const BACKSLASH = 'A backslash begins an escape in JSON. Write paths with "/", which works on every system.';

const SYNTAX_MESSAGES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'This is not JSON. Put names and text in straight double quotes, and write numbers as in 0.5 or 1e-3.',
  InvalidNumberFormat: 'This is not a number. Write numbers as in 0.5 or 1e-3.',
  UnexpectedEndOfNumber: 'This number is unfinished. Write numbers as in 0.5 or 1e-3.',
  PropertyNameExpected: 'A name in double quotes is missing here.',
  ValueExpected: 'A value is missing here.',
  ColonExpected: 'A colon is missing before this.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'The job has ended before this. Look for a } too many.',
  UnexpectedEndOfComment: 'This comment has no closing */.',
  UnexpectedEndOfString: 'This text has no closing quote.',
  InvalidUnicode: BACKSLASH,
  InvalidEscapeCharacter: BACKSLASH,
  InvalidCharacter: 'Text in JSON cannot hold a tab or another control character. Remove it.',
};

const NOUNS = {
  object: 'an object in { }',
  array: 'a list in [ ]',
  string: 'text in quotes',
  boolean: 'true or false',
};

export class Problems {
  readonly found: JobProblem[] = [];

  add({ offset, length }: Span, message: string): undefined {
    this.found.push({ offset, length, message });
  }

  /** Notes the UsageError that `check` throws, and tells whether it passed. */
  passes(span: Span, check: () => unknown): boolean {
    try {
      check();
      return true;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.add(span, error.message);
      return false;
    }
  }

  /** The node, if it is there and of this type. */
  typed(node: Node | undefined, type: keyof typeof NOUNS, subject: string): Node | undefined {
    return !node || node.type === type ? node : this.add(node, `${subject} must be ${NOUNS[type]}.`);
  }

  /** Notes a missing property, unless one that is misspelt stands for it. */
  require(object: Node, key: string, message: string): void {
    if (!object.children?.some(({ children }) => nearest(children?.[0].value, [key])))
      this.add(opening(object), message);
  }

  /** The properties of an object that are `known`. */
  properties(object: Node, known: readonly string[], unknown: (key: string) => string): Map<string, Property> {
    const properties = new Map<string, Property>();
    for (const [key, value] of (object.children ?? []).map(({ children = [] }) => children)) {
      if (!known.includes(key.value)) this.add(key, unknown(key.value));
      else if (properties.has(key.value)) this.add(key, `"${key.value}" is given twice. Remove one.`);
      else properties.set(key.value, { key, value });
    }
    return properties;
  }
}

/** The first character of an object or a list, so that a remark about it does not underline all of it. */
export function opening({ offset }: Span): Span {
  return { offset, length: 1 };
}

/** Blanks that come with text pasted from a page, and a byte-order mark. Outside of strings they mean nothing. */
const STRING_OR_ODD_BLANK = /"(?:[^"\\\n]|\\.)*"|[\ufeff\u00a0\u200b\u202f]/g;

/** The tree is whole unless problems were noted. One slip upsets what follows it, so each line gets one at most. */
export function treeOf(text: string, problems: Problems): Node | undefined {
  const errors: ParseError[] = [];
  const plain = text.replace(STRING_OR_ODD_BLANK, (match) => (match.length === 1 ? ' ' : match));
  let tree: Node | undefined;
  try {
    tree = parseTree(plain, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return problems.add({ offset: 0, length: 1 }, 'The brackets are nested too deeply for a job file.');
  }
  let lineEnd = -1;
  for (const error of errors) {
    if (error.offset <= lineEnd) continue;
    const span = { offset: error.offset, length: Math.min(error.length, text.length - error.offset) };
    problems.add(span, SYNTAX_MESSAGES[printParseErrorCode(error.error)] ?? 'This is not JSON.');
    lineEnd = text.indexOf('\n', error.offset);
    if (lineEnd < 0) break;
  }
  return tree;
}

/** Such as "line 3, column 12". */
export function placeOf(text: string, offset: number): string {
  const lines = text
    .slice(0, offset)
    .replace(/^\ufeff/, '')
    .split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
