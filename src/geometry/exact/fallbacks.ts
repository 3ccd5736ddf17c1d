/** How often this thread had to go past a floating-point filter, indexed by the constants below. */
export const fallbacks = new Float64Array(2);

/** Expansions or double-doubles were needed. */
export const EXTENDED_PRECISION = 0;
/** Big integers were needed. */
export const BIG_INTEGER = 1;
