const LONGEST_PATH_SHOWN = 200;

/** Many programs write a name as it is, so a "%" that starts no escape stands for itself. */
export function percentDecoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

export function shownPath(path: string): string {
  return path.slice(0, LONGEST_PATH_SHOWN).replace(/\p{C}/gu, '?');
}
