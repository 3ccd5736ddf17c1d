/** Guesses what a misspelt word was meant to be. */

/** The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '');

/** The known word that is nearest, if any is near. Case, dashes and underscores count for nothing. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = plain(word);
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const other = plain(candidate);
    const allowed = Math.max(1, Math.floor(other.length / 3));
    const beginsAlike =
      Math.min(typed.length, other.length) >= 3 && (typed.startsWith(other) || other.startsWith(typed));
    const distance = Math.abs(typed.length - other.length) > allowed ? Infinity : editDistance(typed, other);
    const score = distance <= allowed ? distance : beginsAlike ? allowed + 0.5 : Infinity;
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}

/** A sentence that offers the nearest word, or else `otherwise`. */
export function didYouMean(word: string, known: readonly string[], otherwise: string): string {
  const guess = nearest(word, known);
  return guess === undefined ? otherwise : `Did you mean "${guess}"?`;
}

/** What other programs call our operations. */
const SYNONYMS = new Map([
  ['difference', 'subtract'],
  ['minus', 'subtract'],
  ['merge', 'union'],
  ['fuse', 'union'],
  ['common', 'intersect'],
  ['info', 'inspect'],
  ['check', 'inspect'],
  ['fix', 'repair'],
  ['voxelize', 'fractions'],
]);

export function nearestOperation(word: string, names: readonly string[]): string | undefined {
  return SYNONYMS.get(plain(word)) ?? nearest(word, names);
}
