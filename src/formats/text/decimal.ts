/** The double nearest to a decimal number, in the cases that need no long arithmetic. NaN says that this is not one. */

/** The powers of ten that are doubles. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const SPLITTER = 2 ** 27 + 1;
/** Far more than the two roundings in a correction. */
const MARGIN = 2 ** -40;

/** Below this, one more digit still gives an integer that a double holds. */
export const HEAD_LIMIT = 9e14;
const MOST_TAIL_DIGITS = 15;

/** a · b − product exactly, where `product` is a · b rounded (Dekker 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** digits · 10^exponent. Both factors are exact, so there is one rounding (Clinger 1990). */
export function shortDecimal(digits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22) return Number.NaN;
  return exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
}

/** (head · 10^tailDigits + tail) · 10^exponent: a quotient, corrected by its exact remainder. */
export function longDecimal(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits > MOST_TAIL_DIGITS || exponent < -22 || exponent > 0) return Number.NaN;
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits], high) + tail;
  const divisor = POWERS[-exponent];
  const quotient = high / divisor;
  const product = quotient * divisor;
  const correction = (high - product - productError(quotient, divisor, product) + low) / divisor;
  // Rounding is monotonic: if both ends of the correction's range give one double, so does the true value.
  const nearest = quotient + correction * (1 + MARGIN);
  return nearest === quotient + correction * (1 - MARGIN) ? nearest : Number.NaN;
}
