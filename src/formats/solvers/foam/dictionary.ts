/**
 * OpenFOAM's dictionaries. An entry is known by where it lies in the file: a reader goes there for the values that it
 * wants, and a writer can replace one entry and keep every other byte. Directives are noted, and never carried out.
 */
import { LIMITS } from '../../limits';
import { cutOff, malformed, type Source } from '../../source';
import { type Binary, CLOSE, CLOSE_BRACE, END, FoamLexer, OPEN, OPEN_BRACE, SEMICOLON } from './lexer';
import { skipRaw, takeListType } from './lists';

const LETTER_L = 76;

export interface Entry {
  /** Without quotes. A directive's starts with "#". */
  keyword: string;
  /** Offsets in the lexer's bytes. The entry ends after its semicolon or brace. */
  start: number;
  valueStart: number;
  end: number;
  /** If the value is a dictionary. */
  entries?: Entry[];
}

export interface FoamFile {
  /** Placed after the header, and set to the file's encoding. */
  lexer: FoamLexer;
  /** The header's class in lower case, such as "volscalarfield". Empty without a header. */
  className: string;
}

/** Only a list with its type before it can be binary here, and only that tells its length in bytes. */
function skipRawList(lexer: FoamLexer): boolean {
  const { binary } = lexer;
  const type = binary && takeListType(lexer);
  if (!binary || !type) return false;
  if (lexer.peek() === OPEN) return true;
  const count = lexer.count('the length of a list');
  if (count > 0 && lexer.take(OPEN)) skipRaw(lexer, binary, type, count);
  return true;
}

/** Moves past a value and its semicolon. A directive's arguments have none, and end with their line. */
function skipValue(lexer: FoamLexer, isDirective: boolean): void {
  for (let depth = 0; ; ) {
    const before = lexer.at;
    const byte = lexer.peek();
    const closes = byte === CLOSE || byte === CLOSE_BRACE;
    const opens = byte === OPEN || byte === OPEN_BRACE;
    if (depth === 0 && (closes || (isDirective && (byte === END || (!opens && lexer.hasLineBreakSince(before)))))) {
      lexer.at = before;
      return;
    }
    if (byte === END) lexer.refuse(cutOff('The file ends in the middle of an entry.'));
    if (lexer.skipQuoted() || (byte === LETTER_L && skipRawList(lexer))) continue;
    lexer.at++;
    if (opens) depth++;
    else if (closes) depth--;
    else if (byte === SEMICOLON && depth === 0) return;
  }
}

function readEntry(lexer: FoamLexer, depth: number): Entry {
  const start = lexer.at;
  const keyword = lexer.name();
  if (lexer.at === start) lexer.refuseWord('a keyword');
  const valueStart = lexer.at;
  const isDirective = keyword.startsWith('#');
  if (!isDirective && lexer.take(OPEN_BRACE)) {
    const entries = readEntries(lexer, CLOSE_BRACE, depth + 1);
    return { keyword, start, valueStart, end: lexer.at, entries };
  }
  lexer.at = valueStart;
  skipValue(lexer, isDirective);
  return { keyword, start, valueStart, end: lexer.at };
}

/** The entries up to the byte `closer`, which is taken too. Each is read only when it is asked for. */
export function* entriesUpTo(lexer: FoamLexer, closer: number, depth = 0): Generator<Entry> {
  if (depth > LIMITS.nesting) lexer.refuse(malformed(`Dictionaries are nested more than ${LIMITS.nesting} deep.`));
  for (let byte = lexer.peek(); byte !== closer; byte = lexer.peek()) {
    if (byte === END) lexer.refuse(cutOff(`The file ends before a closing "${String.fromCharCode(closer)}".`));
    if (byte === SEMICOLON) lexer.at++;
    else yield readEntry(lexer, depth);
  }
  if (closer !== END) lexer.at++;
}

export function readEntries(lexer: FoamLexer, closer = END, depth = 0): Entry[] {
  return [...entriesUpTo(lexer, closer, depth)];
}

/** `N ( name { … } … )`, as of patches and zones. */
export function readNamedDictionaries(lexer: FoamLexer): Required<Entry>[] {
  if (lexer.peek() !== OPEN && lexer.count('the length of a list') === 0 && lexer.peek() !== OPEN) return [];
  lexer.expect(OPEN);
  return readEntries(lexer, CLOSE).map(({ entries, ...entry }) => ({
    ...entry,
    entries: entries ?? lexer.refuse(malformed(`"${entry.keyword}" is not followed by a dictionary.`), entry.start),
  }));
}

/** The last one counts. Letter case does not, since no two of the format's own keywords differ only in that. */
export function findEntry(entries: Entry[], keyword: string): Entry | undefined {
  return entries.findLast((entry) => entry.keyword.toLowerCase() === keyword.toLowerCase());
}

/** Moves the lexer to an entry's value, and tells whether there is such an entry. */
export function seekValue(lexer: FoamLexer, entries: Entry[], keyword: string): boolean {
  const entry = findEntry(entries, keyword);
  if (entry) lexer.at = entry.valueStart;
  return entry !== undefined;
}

/** The first word or string of an entry's value. */
export function wordOf(lexer: FoamLexer, entries: Entry[], keyword: string): string | undefined {
  return seekValue(lexer, entries, keyword) ? lexer.name() : undefined;
}

/** From the header's "arch", such as "LSB;label=32;scalar=64". */
function binaryOf(lexer: FoamLexer, arch: string): Binary {
  const bytesOf = (what: string): number | undefined => {
    const bits = new RegExp(`${what}=(\\d+)`, 'i').exec(arch)?.[1];
    if (bits === undefined || bits === '32' || bits === '64') return bits === undefined ? undefined : Number(bits) / 8;
    const remedy = 'Set writeFormat to ascii in system/controlDict, and run foamFormatConvert.';
    return lexer.refuse(malformed(`A ${what} of ${bits} bits cannot be read.`, remedy));
  };
  return { littleEndian: !/MSB/i.test(arch), labelBytes: bytesOf('label'), scalarBytes: bytesOf('scalar') };
}

/** Reads the header, if there is one. */
export function openFoamFile(source: Source): FoamFile {
  const lexer = new FoamLexer(source);
  lexer.peek();
  if (!lexer.accept('foamfile')) return { lexer, className: '' };
  lexer.expect(OPEN_BRACE);
  const header = readEntries(lexer, CLOSE_BRACE);
  const end = lexer.at;
  const [format, className, arch] = ['format', 'class', 'arch'].map((keyword) => wordOf(lexer, header, keyword) ?? '');
  if (format.toLowerCase() === 'binary') lexer.binary = binaryOf(lexer, arch);
  lexer.at = end;
  lexer.peek();
  return { lexer, className: className.toLowerCase() };
}
