/** Words as a shell must be given them, so that they reach the command unchanged. */
import { UsageError } from '../geometry/runtime/problems';

export type Shell = 'posix' | 'powershell' | 'cmd';

/** zsh expands a leading "=". */
function posixWord(word: string): string {
  return /^(?!=)[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Commas make a list, "-a.b" is split, and what begins with a digit may be a number. Curly quotes are quotes too. */
function powerShellWord(word: string): string {
  return /^(--?[a-z][a-z-]*|[a-z_][\w./-]*|\d{1,9})$/i.test(word)
    ? word
    : `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

/** For the prompt. Quotes do not stop %NAME%, so "%" stands outside them, with a caret that spoils the name. */
function cmdWord(word: string): string {
  if (/["\r\n]/.test(word))
    throw new UsageError(`cmd cannot be given ${JSON.stringify(word)}, which holds a quote or a line break.`);
  if (/^[\w@+:./\\-]+$/.test(word)) return word;
  // A backslash before a quote would escape it.
  const quoted = word.split('%').map((piece) => `"${piece.replace(/\\+$/, '$&$&')}"`);
  return quoted.join('^%');
}

const QUOTERS = { posix: posixWord, powershell: powerShellWord, cmd: cmdWord };

export function shellLine(words: readonly string[], shell: Shell): string {
  return words.map(QUOTERS[shell]).join(' ');
}

/** Does nothing if the folder is there. Its name must not begin with "-". */
export function makeFolderLine(folder: string, shell: Shell): string {
  if (shell === 'posix') return `mkdir -p ${posixWord(folder)}`;
  if (shell === 'powershell') return `$null = New-Item -ItemType Directory -Force -Path ${powerShellWord(folder)}`;
  const word = cmdWord(folder.replaceAll('/', '\\'));
  return `if not exist ${word} mkdir ${word}`;
}
