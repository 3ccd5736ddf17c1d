/** The text and the lists of OpenFOAM's files. */
import { PieceWriter } from '../../piece-writer';
import { fieldValueText } from '../field-value';

const LONGEST_WORD = 120;
const WORD = /^[\p{L}_][\p{L}\p{N}_.:%+-]*(\([\p{L}\p{N}_.,]*\))?$/u;

/** A name that OpenFOAM reads as one word. */
export function foamWord(name: string): string {
  if (WORD.test(name) && name.length <= LONGEST_WORD) return name;
  const word = Array.from(name.replace(/[^\p{L}\p{N}_.:%+-]/gu, '_'))
    .slice(0, LONGEST_WORD / 2)
    .join('');
  return WORD.test(word) ? word : `_${word}`;
}

/** Starts a file. `extra` has further lines for its header. */
export function startFile(className: string, object: string, binary: boolean, extra = ''): PieceWriter {
  const format = binary ? 'binary;\n    arch        "LSB;label=32;scalar=64"' : 'ascii';
  return new PieceWriter().utf8(
    `FoamFile\n{\n    version     2.0;\n    format      ${format};\n    class       ${className};\n${extra}    object      ${object};\n}\n\n`,
  );
}

/** An empty binary list has no brackets. */
function writeList(out: PieceWriter, count: number, binary: boolean, writeItem: (item: number) => void): PieceWriter {
  out.number(count).ascii('\n');
  if (binary && count === 0) return out;
  out.ascii(binary ? '(' : '(\n');
  for (let item = 0; item < count; item++) writeItem(item);
  return out.ascii(')\n');
}

export function writeLabels(out: PieceWriter, labels: ArrayLike<number>, binary: boolean): PieceWriter {
  return writeList(out, labels.length, binary, (i) =>
    binary ? out.uint32(labels[i]) : out.number(labels[i]).ascii('\n'),
  );
}

/** Scalars, or items of several components in brackets. */
export function writeScalars(out: PieceWriter, values: Float64Array, components: number, binary: boolean): PieceWriter {
  const [open, close] = components > 1 ? ['(', ')\n'] : ['', '\n'];
  return writeList(out, values.length / components, binary, (item) => {
    for (let k = 0; k < components; k++) {
      const value = values[components * item + k];
      if (binary) out.float64(value);
      else out.ascii(k === 0 ? open : ' ').ascii(fieldValueText(value));
    }
    if (!binary) out.ascii(close);
  });
}

/** `name { … }`, with a line for each entry. */
export function dictionaryText(name: string, entries: Record<string, string | number>): string {
  const lines = Object.entries(entries).map(([keyword, value]) => `        ${keyword.padEnd(15)} ${value};\n`);
  return `    ${name}\n    {\n${lines.join('')}    }\n`;
}
