/** What the names in a case's folder stand for. Importing this pulls in no reader. */

export function isTimeName(name: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(name);
}

/** One piece of a decomposed case. */
export function isProcessorName(name: string): boolean {
  return /^processor\d+$/.test(name);
}

/** All pieces of a decomposed case in one set of files. */
export function isCollatedName(name: string): boolean {
  return /^processors\d*(_\d+-\d+)?$/.test(name);
}

/** Copies that editors and OpenFOAM's own scripts leave, and hidden files. */
export function isBackupName(name: string): boolean {
  return /^\.|(~|\.(bak|old|save))(\.gz)?$/i.test(name);
}
