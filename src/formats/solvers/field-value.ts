import type { Scanner } from '../text/scanner';

const PLUS = 43;
const MINUS = 45;
const LETTER_A = 65;

/** The number here. Unlike a coordinate it may be "nan" or "inf", as a run that diverged writes them. */
export function fieldValue(scanner: Scanner): number {
  const sign = scanner.byteAt(scanner.at);
  const signLength = sign === PLUS || sign === MINUS ? 1 : 0;
  if (scanner.byteAt(scanner.at + signLength) >= LETTER_A) {
    scanner.at += signLength;
    if (scanner.accept('inf') || scanner.accept('infinity')) return sign === MINUS ? -Infinity : Infinity;
    if (scanner.acceptPrefix('nan(ind)') || scanner.accept('nan')) return Number.NaN;
    scanner.at -= signLength;
  }
  return scanner.number('a value');
}

/** The shortest text that C's number parser reads as this value. */
export function fieldValueText(value: number): string {
  if (Number.isFinite(value)) return String(value);
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}
