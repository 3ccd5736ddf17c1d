/** The little of a blockMeshDict that tells how many cells its mesh will have. */
import { mapAxes, type Vec3 } from '../../../geometry/mesh/surface-mesh';
import { Refusal } from '../../../geometry/runtime/problems';
import { malformed } from '../../source';
import { singleByteText } from '../../text/encoding';
import type { Entry, FoamFile } from './dictionary';
import { Expander, entriesThrough } from './fields';
import { CLOSE, type FoamLexer, OPEN } from './lexer';

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

function readCounts(lexer: FoamLexer): Vec3 {
  const entries = entriesThrough(lexer, 'blocks');
  const { valueStart, end } = entries.at(-1) as Entry;
  const text = singleByteText(lexer.bytes.subarray(valueStart, end)).replace(COMMENT, ' ');
  if (text.match(/\bhex\b/g)?.length !== 1) lexer.refuse(malformed('It does not have exactly one block.'), valueStart);
  const macros = new Expander(lexer, entries);
  lexer.at = valueStart;
  lexer.expect(OPEN);
  // The shape's word may touch its bracket, and so be taken for part of a name.
  while (lexer.peek() !== OPEN && lexer.at < end) lexer.at++;
  while (!lexer.take(CLOSE) && lexer.at < end) lexer.at++;
  // A zone's name may come before the counts.
  if (/[a-z]/i.test(String.fromCharCode(lexer.peek()))) lexer.name();
  return macros.expanded(() => {
    lexer.expect(OPEN);
    return mapAxes(() => macros.expanded(() => lexer.label('a number of cells')));
  });
}

/** The numbers of cells of its single block. Throws a Refusal with `remedy` if only blockMesh itself can tell. */
export function blockCounts({ lexer }: FoamFile, remedy: string): Vec3 {
  try {
    return readCounts(lexer);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal({ ...error.details, code: 'missing-file', remedy });
  }
}
