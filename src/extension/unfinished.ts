/**
 * Tells a file that is still being written. Most formats state their size, and their readers refuse a part. A part of an
 * OBJ or XYZ file is a valid file, so it is judged by how it ended before. A part that is read with a
 * warning is judged by whether it had that warning before.
 */
import { Refusal, type Warning } from '../geometry/runtime/problems';

const TAIL_BYTES = 4096;

const SIGNS: { holds(tail: string): boolean; lack: string }[] = [
  { holds: (tail) => tail !== '', lack: 'It is empty' },
  { holds: (tail) => /^[^\0]*\n$/.test(tail), lack: 'It ends within a line' },
  { holds: (tail) => /^f[ \t]+-?\d/m.test(tail), lack: 'It ends before its faces' },
];

/** Many programs write the count of a binary STL file last. */
const DOUBTS: Record<string, string | undefined> = {
  'wrong-count': 'The count in a file’s header is wrong',
  'missing-end': 'An STL file ends before "endsolid"',
};

export const UNFINISHED = 'unfinished-file';

function unfinished(lack: string, file?: string): Refusal {
  const reason = `${lack}, so it may be only half written.`;
  return new Refusal({ code: UNFINISHED, file, reason, remedy: 'It will be read again when it changes.' });
}

/** Throws a Refusal if a reader has a doubt that it did not have before. */
export function checkWarnings(before: Warning[], now: Warning[]): void {
  for (const { code } of now) {
    const doubt = DOUBTS[code];
    if (doubt && !before.some((old) => old.code === code)) throw unfinished(doubt);
  }
}

/** How each file ended when it was last taken. */
export class Endings {
  private readonly tails = new Map<string, string>();

  note(key: string, bytes: Uint8Array): void {
    this.tails.set(key, tailOf(bytes));
  }

  /** Throws a Refusal if the file has lost a sign of being whole. */
  check(key: string, name: string, bytes: Uint8Array): void {
    const [before, now] = [this.tails.get(key) ?? '', tailOf(bytes)];
    // A binary file may hold a line break anywhere, and is left to its reader.
    const signs = now.includes('\0') ? [] : SIGNS;
    const lost = signs.find(({ holds }) => holds(before) && !holds(now));
    if (lost) throw unfinished(lost.lack, name);
  }
}

function tailOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(-TAIL_BYTES)).toString('latin1');
}
